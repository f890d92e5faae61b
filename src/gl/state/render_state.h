#pragma once

#include <algorithm>
#include <array>

#include "gl/enum_table.h"
#include "gpu/program/draw_state.h"

namespace paneless::gl {

inline constexpr EnumRow<gpu::CompareOp> kCompareFunctions[] = {
    {GL_NEVER, gpu::CompareOp::never},          {GL_LESS, gpu::CompareOp::less},
    {GL_EQUAL, gpu::CompareOp::equal},          {GL_LEQUAL, gpu::CompareOp::less_equal},
    {GL_GREATER, gpu::CompareOp::greater},      {GL_NOTEQUAL, gpu::CompareOp::not_equal},
    {GL_GEQUAL, gpu::CompareOp::greater_equal}, {GL_ALWAYS, gpu::CompareOp::always},
};

inline constexpr EnumRow<gpu::CullMode> kFaces[] = {{GL_FRONT, gpu::CullMode::front},
                                                    {GL_BACK, gpu::CullMode::back},
                                                    {GL_FRONT_AND_BACK, gpu::CullMode::both}};

// Turns NaN into 0, which std::clamp would let through.
inline GLfloat clamp_to_unit(GLfloat value) {
  return value > 0 ? std::min(value, 1.0F) : 0;
}

struct StencilState {
  gpu::CompareOp compare = gpu::CompareOp::always;
  gpu::StencilOp on_fail = gpu::StencilOp::keep;
  gpu::StencilOp on_depth_fail = gpu::StencilOp::keep;
  gpu::StencilOp on_pass = gpu::StencilOp::keep;
  GLint reference = 0;
  GLuint compare_mask = ~0U;
  GLuint write_mask = ~0U;

  // Every stencil buffer has 8 bits.
  uint8_t clamped_reference() const { return std::clamp(reference, 0, 0xff); }
};

// The state of ES 3.1 §12 to §15, and what other APIs add to it. Clear values are with the framebuffer.
struct RenderState {
  bool is_multisampling(const gpu::RenderTarget& target) const { return multisample && target.samples > 1; }
  bool smooths_lines(const gpu::RenderTarget& target) const {
    return line_smooth && !is_multisampling(target);
  }

  // What the scissor leaves of an area that is cleared or blitted.
  gpu::Rect scissored(const gpu::Rect& area) const { return scissor_test ? intersect(area, scissor) : area; }

  // The switches of glEnable.
  bool blend = false;
  bool color_logic_op = false;
  bool cull_face = false;
  bool depth_test = false;
  bool dither = true;
  bool framebuffer_srgb = true;  // OpenGL ES has no switch. In desktop GL it starts off, as does the next.
  bool seamless_cube_maps = true;
  bool line_smooth = false;
  bool multisample = true;
  bool polygon_offset_fill = false;
  bool primitive_restart = false;
  bool rasterizer_discard = false;
  bool sample_alpha_to_coverage = false;
  bool sample_alpha_to_one = false;
  bool sample_coverage = false;
  bool sample_mask = false;
  bool scissor_test = false;
  bool stencil_test = false;

  gpu::Rect viewport;
  std::array<GLfloat, 2> depth_range{0, 1};
  GLfloat line_width = 1;
  gpu::CullMode cull_mode = gpu::CullMode::back;
  bool front_is_clockwise = false;
  GLfloat polygon_offset_factor = 0;
  GLfloat polygon_offset_units = 0;
  GLenum mipmap_hint = GL_DONT_CARE;
  GLenum derivative_hint = GL_DONT_CARE;
  GLenum fog_hint = GL_DONT_CARE;
  GLenum line_smooth_hint = GL_DONT_CARE;
  GLenum perspective_hint = GL_DONT_CARE;
  GLenum point_smooth_hint = GL_DONT_CARE;

  gpu::Rect scissor;
  GLfloat sample_coverage_value = 1;
  bool sample_coverage_invert = false;
  GLbitfield sample_mask_value = ~0U;
  StencilState stencil_front;
  StencilState stencil_back;
  gpu::CompareOp depth_compare = gpu::CompareOp::less;
  bool depth_mask = true;
  gpu::BlendEquation blend_color;
  gpu::BlendEquation blend_alpha;
  std::array<GLfloat, 4> blend_constant{};
  gpu::LogicOp logic_op = gpu::LogicOp::copy;
  std::array<uint8_t, kMaxColorAttachments> color_masks{15, 15, 15, 15, 15, 15, 15, 15};  // Red is bit 0.
  uint32_t patch_vertices = 3;
};

}  // namespace paneless::gl
