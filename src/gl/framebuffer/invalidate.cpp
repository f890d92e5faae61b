// GL 4.6 §17.4.4
#include "gl/api/api_table.h"
#include "gl/framebuffer/buffers.h"

namespace paneless::gl {
namespace {

// The mask of the attachment points that have the name. Nothing, with the error, if it is not valid.
std::optional<uint32_t> points_of(Context& gl, const Framebuffer& framebuffer, GLenum name) {
  if (!framebuffer.is_default()) {
    const uint32_t points = attachment_points(gl, name);
    return points != 0 ? std::optional(points) : std::nullopt;
  }
  if (name == GL_COLOR) return 1;
  if (name == GL_DEPTH) return 1U << kDepthPoint;
  if (name == GL_STENCIL) return 1U << kStencilPoint;
  // One image stands for both the front and the back, and the other may still be wanted.
  if (gl.has(desktop) && name >= GL_FRONT_LEFT && name <= GL_BACK_RIGHT) return 0;
  return gl.fail(GL_INVALID_ENUM, "0x%04X is not a buffer of the default framebuffer", name);
}

// The contents become undefined, which keeping them satisfies too. A robust context always keeps them, as a
// tiling GPU might show what it drew last in their place.
void discard(Context& gl, SidedFramebuffer sided, uint32_t points, const gpu::Rect& area) {
  if (gl.options().robust_access) return;
  const Buffers buffers(gl, sided);
  const gpu::Rect whole = gpu::Rect::of(buffers.extent);
  if (buffers.status != GL_FRAMEBUFFER_COMPLETE || whole.empty() || intersect(area, whole) != whole) return;
  gpu::Attachments which{.depth = (points >> kDepthPoint & 1) != 0,
                         .stencil = (points >> kStencilPoint & 1) != 0};
  for (size_t i = 0; i < kMaxColorAttachments; ++i) {
    const StoredImage* image = buffers.draw_image(i);
    which.colors[i] = image && (points >> (image - buffers.images.data()) & 1);
  }
  gl.stream().discard(buffers.target(gl), which);
}

template <By by>
void InvalidateSubFramebuffer(Context& gl, GLuint id, GLsizei count, const GLenum* names, GLint x, GLint y,
                              GLsizei width, GLsizei height) {
  const SidedFramebuffer sided = find_framebuffer(gl, {by, id});
  if (!sided.framebuffer) return;
  if (std::min({count, width, height}) < 0)
    return gl.error(GL_INVALID_VALUE, "the count or the size is negative");
  uint32_t points = 0;
  for (GLsizei i = 0; names && i < count; ++i) {
    const std::optional<uint32_t> named = points_of(gl, *sided.framebuffer, names[i]);
    if (!named) return;
    points |= *named;
  }
  discard(gl, sided, points, {x, y, width, height});
}

template <By by>
void InvalidateFramebuffer(Context& gl, GLuint id, GLsizei count, const GLenum* names) {
  InvalidateSubFramebuffer<by>(gl, id, count, names, 0, 0, INT32_MAX, INT32_MAX);
}

void DiscardFramebufferEXT(Context& gl, GLenum target, GLsizei count, const GLenum* names) {
  if (target != GL_FRAMEBUFFER) return gl.error(GL_INVALID_ENUM, "0x%04X is not GL_FRAMEBUFFER", target);
  InvalidateFramebuffer<By::target>(gl, target, count, names);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_BOUND_AND_DIRECT_DRAW(InvalidateFramebuffer, InvalidateNamedFramebufferData, es30),
    GL_BOUND_AND_DIRECT_DRAW(InvalidateSubFramebuffer, InvalidateNamedFramebufferSubData, es30),
    GL_DRAW_ENTRY(DiscardFramebufferEXT, EXT_discard_framebuffer),
};

}  // namespace

const ApiTable kInvalidateApi{kEntryPoints};

}  // namespace paneless::gl
