// GL 4.6 §17.4.3
#include "gl/api/api_table.h"
#include "gl/fixed/clamping.h"
#include "gl/framebuffer/buffers.h"
#include "gl/legacy/hooks.h"
#include "gpu/transfer/masked_clear.h"

namespace paneless::gl {
namespace {

// A colour that is not of a buffer's kind is undefined. Programs count on drivers to give the buffer its
// bits.
void clear(Context& gl, SidedFramebuffer sided, gpu::ClearValues values) {
  const Buffers buffers(gl, sided);
  const RenderState& render = gl.render;
  if (!buffers.check_complete(gl) || render.rasterizer_discard || gl.draws.is_suppressed(gl)) return;
  const gpu::Rect area = render.scissored(gpu::Rect::of(buffers.extent));
  if (area.empty()) return;

  if (!render.depth_mask) values.depth.reset();
  if (values.stencil) *values.stencil &= 0xff;
  for (uint32_t layer = 0; layer < buffers.most_layers;) {
    const gpu::RenderTarget target = buffers.target(gl, layer);
    gpu::clear_masked(gl.stream(), target, values, area,
                      {render.color_masks, static_cast<uint8_t>(render.stencil_front.write_mask)});
    layer += target.layers;
  }
}

void Clear(Context& gl, GLbitfield mask) {
  if (gl.has(compat)) mask &= ~GL_ACCUM_BUFFER_BIT;  // No framebuffer has one.
  if (mask & ~(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT)) {
    return gl.error(GL_INVALID_VALUE, "the mask 0x%X has bits that name no buffer", mask);
  }
  gpu::ClearValues values;
  if (mask & GL_COLOR_BUFFER_BIT)
    values.colors.fill(std::bit_cast<gpu::ClearColor>(gl.framebuffers.clear_color));
  if (mask & GL_DEPTH_BUFFER_BIT) values.depth = gl.framebuffers.clear_depth;
  if (mask & GL_STENCIL_BUFFER_BIT) values.stencil = gl.framebuffers.clear_stencil;
  if (gl.legacy && is_reporting(gl)) return;
  clear(gl, bound_framebuffer(gl, Side::draw), values);
}

void ClearColor(Context& gl, GLfloat red, GLfloat green, GLfloat blue, GLfloat alpha) {
  gl.framebuffers.clear_color = {red, green, blue, alpha};
}

template <class Integer>
void ClearColorI(Context& gl, Integer red, Integer green, Integer blue, Integer alpha) {
  gl.framebuffers.clear_color = std::bit_cast<std::array<GLfloat, 4>>(std::array{red, green, blue, alpha});
}

void ClearDepthf(Context& gl, GLfloat depth) {
  gl.framebuffers.clear_depth = clamp_to_unit(depth);
}

void ClearDepth(Context& gl, GLdouble depth) {
  ClearDepthf(gl, static_cast<GLfloat>(depth));
}

void ClearStencil(Context& gl, GLint stencil) {
  gl.framebuffers.clear_stencil = stencil;
}

// `other` is the one buffer besides GL_COLOR that the call takes.
bool check_buffer(Context& gl, GLenum buffer, GLenum other, GLint index, const void* value) {
  if (buffer != GL_COLOR && buffer != other)
    return gl.fail(GL_INVALID_ENUM, "this call cannot clear buffer 0x%04X", buffer);
  if (index < 0 || index >= (buffer == GL_COLOR ? gl.limits.draw_buffers : 1))
    return gl.fail(GL_INVALID_VALUE, "there is no draw buffer %d", index);
  if (!value) return gl.fail(GL_INVALID_VALUE, "the value is null");
  return true;
}

void clear_color(Context& gl, SidedFramebuffer sided, GLint index, const void* color) {
  gpu::ClearValues values;
  values.colors[index] = load_unaligned<gpu::ClearColor>(color);
  clear(gl, sided, values);
}

void ClearBufferfv(Context& gl, SidedFramebuffer sided, GLenum buffer, GLint index, const GLfloat* value) {
  if (!check_buffer(gl, buffer, GL_DEPTH, index, value)) return;
  if (buffer == GL_DEPTH) return clear(gl, sided, {.depth = clamp_to_unit(*value)});
  clear_color(gl, sided, index, value);
}

void ClearBufferiv(Context& gl, SidedFramebuffer sided, GLenum buffer, GLint index, const GLint* value) {
  if (!check_buffer(gl, buffer, GL_STENCIL, index, value)) return;
  if (buffer == GL_STENCIL) return clear(gl, sided, {.stencil = *value});
  clear_color(gl, sided, index, value);
}

void ClearBufferuiv(Context& gl, SidedFramebuffer sided, GLenum buffer, GLint index, const GLuint* value) {
  if (check_buffer(gl, buffer, GL_COLOR, index, value)) clear_color(gl, sided, index, value);
}

void ClearBufferfi(Context& gl, SidedFramebuffer sided, GLenum buffer, GLint index, GLfloat depth,
                   GLint stencil) {
  if (buffer != GL_DEPTH_STENCIL)
    return gl.error(GL_INVALID_ENUM, "this call cannot clear buffer 0x%04X", buffer);
  if (index != 0) return gl.error(GL_INVALID_VALUE, "there is no draw buffer %d", index);
  clear(gl, sided, {.depth = clamp_to_unit(depth), .stencil = stencil});
}

constexpr EntryPoint kEntryPoints[] = {
    GL_FIXED_ENTRIES_OF(ClearColorx, ClearColor),
    GL_FIXED_ENTRIES_OF(ClearDepthx, ClearDepthf),
    GL_DRAW_ENTRY_AS(ClearDepthfOES, ClearDepthf, OES_single_precision),
    GL_DRAW_ENTRY(Clear, any_api),
    GL_DRAW_ENTRY(ClearColor, any_api),
    GL_DRAW_ENTRY_AS(ClearColorIiEXT, ClearColorI<GLint>, EXT_texture_integer),
    GL_DRAW_ENTRY_AS(ClearColorIuiEXT, ClearColorI<GLuint>, EXT_texture_integer),
    GL_DRAW_ENTRY(ClearDepth, desktop),
    GL_DRAW_ENTRY(ClearDepthf, any_api),
    GL_DRAW_ENTRY(ClearStencil, any_api),
    GL_BOUND_AND_NAMED_FRAMEBUFFER(ClearBufferfv, Side::draw, ClearNamedFramebufferfv, es30),
    GL_BOUND_AND_NAMED_FRAMEBUFFER(ClearBufferiv, Side::draw, ClearNamedFramebufferiv, es30),
    GL_BOUND_AND_NAMED_FRAMEBUFFER(ClearBufferuiv, Side::draw, ClearNamedFramebufferuiv, es30),
    GL_BOUND_AND_NAMED_FRAMEBUFFER(ClearBufferfi, Side::draw, ClearNamedFramebufferfi, es30),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_COLOR_CLEAR_VALUE, any_api,
             StateValue::normalized(as_queried(gl, gl.framebuffers.clear_color))),
    GL_STATE(GL_DEPTH_CLEAR_VALUE, any_api, StateValue::normalized(gl.framebuffers.clear_depth)),
    GL_STATE(GL_STENCIL_CLEAR_VALUE, any_api, gl.framebuffers.clear_stencil),
};

}  // namespace

constinit const ApiTable kClearApi{kEntryPoints, kQueries};

}  // namespace paneless::gl
