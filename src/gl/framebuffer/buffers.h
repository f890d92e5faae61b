#pragma once

#include "gl/framebuffer/framebuffer.h"

namespace paneless::gl {

// What a bound framebuffer comes to right now: its attachments' images, or its surface's (ES 3.1 §9.4).
class Buffers {
 public:
  Buffers(Context& gl, Side side);

  // False, with the error, if the framebuffer is incomplete.
  bool check_complete(Context& gl) const;
  // Null if the read buffer is GL_NONE or selects nothing.
  const StoredImage* read_image() const;

  const Framebuffer& framebuffer;
  // By attachment point. Those of a surface without pixels have a format all the same.
  std::array<StoredImage, kPointCount> images;
  GLenum status = GL_FRAMEBUFFER_COMPLETE;
  // Only these two need a complete framebuffer.
  gpu::Extent extent;
  uint32_t samples = 0;

 private:
  void take_surface(const Drawable* surface);
  void take_attachments(Context& gl);
  void take_defaults(Context& gl);
  void refuse(GLenum new_status, const char* problem);

  const char* problem_ = "";
};

// The source of glReadPixels and glCopyTexImage2D; else nothing, with the error.
std::optional<StoredImage> readable_color_buffer(Context& gl);

}  // namespace paneless::gl
