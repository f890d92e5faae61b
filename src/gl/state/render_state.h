#pragma once

#include <algorithm>
#include <array>

#include "gl/api/enum_table.h"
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

struct ViewportState {
  std::array<GLfloat, 4> area{};  // x, y, width and height.
  std::array<GLdouble, 2> depth_range{0, 1};
  gpu::Rect scissor;
};

struct BlendState {
  gpu::BlendEquation color;
  gpu::BlendEquation alpha;
  gpu::AdvancedBlend advanced = gpu::AdvancedBlend::none;  // It replaces both.
};

// The state of GL 4.6 §13 to §17. Clear values are with the framebuffer.
struct RenderState {
  bool is_multisampling(const gpu::RenderTarget& target) const { return multisample && target.samples > 1; }
  bool smooths_lines(const gpu::RenderTarget& target) const {
    return line_smooth && !is_multisampling(target);
  }

  // What the scissor leaves of an area that is cleared or blitted.
  gpu::Rect scissored(const gpu::Rect& area) const {
    return scissor_tests & 1 ? intersect(area, viewports[0].scissor) : area;
  }

  // The switches of glEnable.
  uint32_t blending = 0;       // A bit for each draw buffer.
  uint32_t scissor_tests = 0;  // A bit for each viewport.
  std::array<bool, kMaxClipDistances> clip_distances{};
  bool color_logic_op = false;
  bool cull_face = false;
  bool depth_clamp = false;
  bool depth_test = false;
  bool dither = true;
  bool line_smooth = false;
  bool multisample = true;
  std::array<bool, 3> polygon_offset{};  // By gpu::PolygonMode.
  bool polygon_smooth = false;
  bool primitive_restart = false;
  bool primitive_restart_fixed_index = false;
  bool rasterizer_discard = false;
  bool sample_alpha_to_coverage = false;
  bool sample_alpha_to_one = false;
  bool sample_coverage = false;
  bool sample_mask = false;
  bool shades_samples = false;
  bool stencil_test = false;
  // OpenGL ES has no switch for these. In desktop GL they start off.
  bool framebuffer_srgb = true;
  bool program_point_size = true;
  bool seamless_cube_maps = true;

  GLuint restart_index = 0;
  uint32_t patch_vertices = 3;
  std::array<GLfloat, 4> outer_levels{1, 1, 1, 1};
  std::array<GLfloat, 2> inner_levels{1, 1};
  std::array<GLfloat, 8> bounding_box{-1, -1, -1, 1, 1, 1, 1, 1};  // A hint, which Vulkan has no use for.
  bool first_vertex_provokes = false;
  bool origin_is_upper_left = false;
  bool depth_is_zero_to_one = false;
  std::array<ViewportState, kMaxViewports> viewports;

  GLfloat point_size = 1;
  GLfloat point_fade_threshold = 1;  // Only stored, as fading is optional.
  bool point_origin_is_lower_left = false;
  gpu::PolygonMode polygon_mode = gpu::PolygonMode::fill;
  gpu::PolygonMode back_polygon_mode =
      gpu::PolygonMode::fill;  // Only the compatibility profile lets it differ.
  GLfloat line_width = 1;
  gpu::CullMode cull_mode = gpu::CullMode::back;
  bool front_is_clockwise = false;
  GLfloat polygon_offset_factor = 0;
  GLfloat polygon_offset_units = 0;
  GLfloat polygon_offset_clamp = 0;
  GLfloat min_sample_shading = 0;
  GLenum mipmap_hint = GL_DONT_CARE;
  GLenum derivative_hint = GL_DONT_CARE;
  GLenum fog_hint = GL_DONT_CARE;
  GLenum line_smooth_hint = GL_DONT_CARE;
  GLenum perspective_hint = GL_DONT_CARE;
  GLenum point_smooth_hint = GL_DONT_CARE;
  GLenum polygon_smooth_hint = GL_DONT_CARE;
  GLenum compression_hint = GL_DONT_CARE;

  GLfloat sample_coverage_value = 1;
  bool sample_coverage_invert = false;
  GLbitfield sample_mask_value = ~0U;
  StencilState stencil_front;
  StencilState stencil_back;
  gpu::CompareOp depth_compare = gpu::CompareOp::less;
  bool depth_mask = true;
  std::array<BlendState, kMaxColorAttachments> blends;
  std::array<GLfloat, 4> blend_constant{};
  gpu::LogicOp logic_op = gpu::LogicOp::copy;
  std::array<uint8_t, kMaxColorAttachments> color_masks{15, 15, 15, 15, 15, 15, 15, 15};  // Red is bit 0.
};

}  // namespace paneless::gl
