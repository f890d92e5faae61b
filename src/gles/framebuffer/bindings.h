#pragma once

#include <memory>

#include "gles/object.h"
#include "gpu/render_target.h"

namespace paneless::gles {

class Context;
class Framebuffer;

// The buffers of an EGL surface. After a change to them, EGL calls Context::set_drawables again.
struct Drawable {
  gpu::Extent extent;  // May be empty, and then there are no images.
  gpu::Format color_format{};
  gpu::Format depth_stencil_format{};
  uint32_t samples = 1;
  std::shared_ptr<gpu::Image> color;
  std::shared_ptr<gpu::Image> depth_stencil;
};

struct FramebufferBindings {
  Names<Framebuffer> objects;
  std::shared_ptr<const Drawable> draw_surface;
  std::shared_ptr<const Drawable> read_surface;
};

// What the draw framebuffer renders to, with colors[i] as draw buffer i selects it. Nothing, with the
// error, if it is incomplete.
std::optional<gpu::RenderTarget> draw_target(Context& gl);

}  // namespace paneless::gles
