#pragma once

#include <memory>

#include "gl/context/object.h"
#include "gpu/program/render_target.h"

namespace paneless::gl {

class Context;
class Framebuffer;
class Renderbuffer;

// The buffers of an EGL surface. After a change to them, EGL calls Context::set_drawables again.
struct Drawable {
  gpu::Extent extent;  // May be empty, and then there are no images.
  gpu::Format color_format{};
  gpu::Format depth_stencil_format{};
  uint32_t samples = 1;
  std::shared_ptr<gpu::Image> color;
  std::shared_ptr<gpu::Image> depth_stencil;
  uint32_t color_level = 0;
  bool is_double_buffered = false;
};

struct FramebufferBindings {
  FramebufferBindings();

  Names<Framebuffer> objects;                        // See framebuffer_names().
  std::shared_ptr<Framebuffer> default_framebuffer;  // Has name 0 and no attachments: the surfaces stand in.
  std::shared_ptr<Framebuffer> draw;                 // Never null.
  std::shared_ptr<Framebuffer> read;                 // Never null.
  std::shared_ptr<Renderbuffer> renderbuffer;
  std::shared_ptr<const Drawable> draw_surface;
  std::shared_ptr<const Drawable> read_surface;

  std::array<GLfloat, 4> clear_color{};
  GLfloat clear_depth = 1;
  GLint clear_stencil = 0;
  GLenum clamp_read_color = GL_FIXED_ONLY;
};

// The table that has the name: the context's own, unless EXT_framebuffer_object has given it to the share
// group.
Names<Framebuffer>& framebuffer_names(Context& gl, GLuint name);

// What the draw framebuffer renders to, with colors[i] as draw buffer i selects it. Nothing, with the
// error, if it is incomplete.
std::optional<gpu::RenderTarget> draw_target(Context& gl);
// The levels of textures at the colour points of the draw framebuffer; null for the other points.
std::array<const gpu::Subresource*, kMaxColorAttachments> attached_colors(const Context& gl);

}  // namespace paneless::gl
