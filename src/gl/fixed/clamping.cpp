#include "gl/fixed/clamping.h"

#include "gl/fixed/state.h"
#include "gl/framebuffer/buffers.h"

namespace paneless::gl {

bool clamps(GLenum mode, const gpu::RenderTarget& target) {
  if (mode != GL_FIXED_ONLY) return mode == GL_TRUE;
  return std::ranges::all_of(target.colors, [](const gpu::Subresource& color) {
    return !color.image || gpu::info(color.format()).encoding() <= gpu::Encoding::snorm;
  });
}

Vec4 clamped(Vec4 color) {
  for (float& channel : color) channel = clamp_to_unit(channel);
  return color;
}

bool clamps_now(Context& gl, GLenum mode) {
  const Buffers buffers(gl, Side::draw);
  return clamps(mode, buffers.status == GL_FRAMEBUFFER_COMPLETE ? buffers.target(gl) : gpu::RenderTarget());
}

Vec4 as_queried(Context& gl, const Vec4& color) {
  return gl.fixed && color != clamped(color) && clamps_now(gl, gl.fixed->clamp_fragment_color)
             ? clamped(color)
             : color;
}

}  // namespace paneless::gl
