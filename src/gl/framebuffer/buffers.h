#pragma once

#include "gl/api/state_value.h"
#include "gl/framebuffer/framebuffer.h"
#include "gl/texture/pixel_formats.h"

namespace paneless::gl {

// What a framebuffer comes to right now: its attachments' images, or its surface's (ES 3.1 §9.4).
class Buffers {
 public:
  Buffers(Context& gl, SidedFramebuffer sided);
  Buffers(Context& gl, Side side) : Buffers(gl, bound_framebuffer(gl, side)) {}

  // False, with the error, if the framebuffer is incomplete.
  bool check_complete(Context& gl) const;
  const char* problem() const { return problem_; }  // Why it is incomplete.
  // These are null if the buffer is GL_NONE or selects nothing.
  const StoredImage* read_image() const { return selected(framebuffer.read_buffer); }
  const StoredImage* draw_image(size_t index) const;
  // What a complete framebuffer renders to. Attachments can differ in their layers: this has those that reach
  // `first_layer`, from there up to where one of them ends.
  gpu::RenderTarget target(const Context& gl, uint32_t first_layer = 0) const;

  const Framebuffer& framebuffer;
  // By attachment point. Those of a surface without pixels have a format all the same.
  std::array<StoredImage, kPointCount> images;
  GLenum status = GL_FRAMEBUFFER_COMPLETE;
  // Only these need a complete framebuffer.
  gpu::Extent extent;
  uint32_t samples = 0;
  uint32_t most_layers = 1;

 private:
  const StoredImage* selected(GLenum name) const;
  void check_layers();
  void take_surface(const Drawable* surface);
  void take_attachments(Context& gl, Side side);
  void take_defaults(Context& gl);
  void refuse(GLenum new_status, const char* problem);

  const char* problem_ = "";
};

// The source of glReadPixels and glCopyTexImage2D; else nothing, with the error.
std::optional<StoredImage> readable_buffer(Context& gl, PixelKind kind);
// GL_IMPLEMENTATION_COLOR_READ_FORMAT or _TYPE. Has no value, with the error, if there is nothing to read.
StateValue preferred_read_pair(Context& gl, const Buffers& buffers, GLenum name);
// As draws, clears and blits see it.
inline gpu::Subresource as_color_buffer(const Context& gl, const gpu::Subresource& picture) {
  return gl.render.framebuffer_srgb ? picture : picture.without_srgb();
}

}  // namespace paneless::gl
