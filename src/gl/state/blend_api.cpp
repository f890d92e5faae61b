// Blending, logical operations and colour masks: GL 4.6 §17.3.6, §17.3.9 and §17.4.2.
#include "gl/api/api_table.h"
#include "gl/fixed/clamping.h"
#include "gl/state/pack_enums.h"

namespace paneless::gl {
namespace {

using gpu::AdvancedBlend;
using gpu::BlendFactor;
using gpu::BlendOp;

constexpr EnumRow<BlendOp> kBlendOps[] = {
    {GL_FUNC_ADD, BlendOp::add},
    {GL_FUNC_SUBTRACT, BlendOp::subtract},
    {GL_FUNC_REVERSE_SUBTRACT, BlendOp::reverse_subtract},
    {GL_MIN, BlendOp::min, es30 | EXT_blend_minmax},
    {GL_MAX, BlendOp::max, es30 | EXT_blend_minmax},
};

constexpr EnumRow<BlendFactor> kBlendFactors[] = {
    {GL_ZERO, BlendFactor::zero},
    {GL_ONE, BlendFactor::one},
    {GL_SRC_ALPHA, BlendFactor::src_alpha},
    {GL_ONE_MINUS_SRC_ALPHA, BlendFactor::one_minus_src_alpha},
    {GL_SRC_COLOR, BlendFactor::src_color},
    {GL_ONE_MINUS_SRC_COLOR, BlendFactor::one_minus_src_color},
    {GL_DST_ALPHA, BlendFactor::dst_alpha},
    {GL_ONE_MINUS_DST_ALPHA, BlendFactor::one_minus_dst_alpha},
    {GL_DST_COLOR, BlendFactor::dst_color},
    {GL_ONE_MINUS_DST_COLOR, BlendFactor::one_minus_dst_color},
    {GL_CONSTANT_ALPHA, BlendFactor::constant_alpha, es20},
    {GL_ONE_MINUS_CONSTANT_ALPHA, BlendFactor::one_minus_constant_alpha, es20},
    {GL_CONSTANT_COLOR, BlendFactor::constant_color, es20},
    {GL_ONE_MINUS_CONSTANT_COLOR, BlendFactor::one_minus_constant_color, es20},
    {GL_SRC_ALPHA_SATURATE, BlendFactor::src_alpha_saturate},
    {GL_SRC1_COLOR, BlendFactor::src1_color, dual_source_blending},
    {GL_ONE_MINUS_SRC1_COLOR, BlendFactor::one_minus_src1_color, dual_source_blending},
    {GL_SRC1_ALPHA, BlendFactor::src1_alpha, dual_source_blending},
    {GL_ONE_MINUS_SRC1_ALPHA, BlendFactor::one_minus_src1_alpha, dual_source_blending},
};

constexpr EnumRow<AdvancedBlend> kAdvancedBlends[] = {
    {GL_MULTIPLY, AdvancedBlend::multiply},
    {GL_SCREEN, AdvancedBlend::screen},
    {GL_OVERLAY, AdvancedBlend::overlay},
    {GL_DARKEN, AdvancedBlend::darken},
    {GL_LIGHTEN, AdvancedBlend::lighten},
    {GL_COLORDODGE, AdvancedBlend::color_dodge},
    {GL_COLORBURN, AdvancedBlend::color_burn},
    {GL_HARDLIGHT, AdvancedBlend::hard_light},
    {GL_SOFTLIGHT, AdvancedBlend::soft_light},
    {GL_DIFFERENCE, AdvancedBlend::difference},
    {GL_EXCLUSION, AdvancedBlend::exclusion},
    {GL_HSL_HUE, AdvancedBlend::hsl_hue},
    {GL_HSL_SATURATION, AdvancedBlend::hsl_saturation},
    {GL_HSL_COLOR, AdvancedBlend::hsl_color},
    {GL_HSL_LUMINOSITY, AdvancedBlend::hsl_luminosity},
};

// The draw buffers that a call changes.
struct Buffers {
  size_t first = 0;
  size_t count = kMaxColorAttachments;

  template <class State>
  std::span<State> of(Context& gl, std::array<State, kMaxColorAttachments>& states) const {
    gl.touch(Dirty::output);
    return std::span(states).subspan(first, count);
  }
};

template <auto set, class... Arguments>
void ForAll(Context& gl, Arguments... arguments) {
  set(gl, Buffers{}, arguments...);
}

template <auto set, class... Arguments>
void ForOne(Context& gl, GLuint index, Arguments... arguments) {
  if (index >= static_cast<GLuint>(gl.limits.draw_buffers))
    return gl.error(GL_INVALID_VALUE, "draw buffer %u is not below %d", index, gl.limits.draw_buffers);
  set(gl, Buffers{index, 1}, arguments...);
}

void set_equations(Context& gl, Buffers buffers, GLenum color, GLenum alpha) {
  const auto ops = pack_enums(gl, kBlendOps, "blend equation", color, alpha);
  if (!ops) return;
  for (BlendState& blend : buffers.of(gl, gl.render.blends)) {
    blend.color.op = (*ops)[0];
    blend.alpha.op = (*ops)[1];
    blend.advanced = AdvancedBlend::none;
  }
}

void set_equation(Context& gl, Buffers buffers, GLenum equation) {
  const auto* row = std::ranges::find(kAdvancedBlends, equation, &EnumRow<AdvancedBlend>::name);
  if (row == std::end(kAdvancedBlends) || !gl.has(KHR_blend_equation_advanced))
    return set_equations(gl, buffers, equation, equation);
  for (BlendState& blend : buffers.of(gl, gl.render.blends)) blend.advanced = row->value;
}

void set_separate_factors(Context& gl, Buffers buffers, GLenum source, GLenum destination,
                          GLenum source_alpha, GLenum destination_alpha) {
  const auto factors =
      pack_enums(gl, kBlendFactors, "blend factor", source, destination, source_alpha, destination_alpha);
  if (!factors) return;
  if (!gl.has(es30 | EXT_blend_func_extended) &&
      (destination == GL_SRC_ALPHA_SATURATE || destination_alpha == GL_SRC_ALPHA_SATURATE)) {
    return gl.error(GL_INVALID_ENUM, "GL_SRC_ALPHA_SATURATE is a source factor only");
  }
  // ES 1.1 §4.1.7
  if (gl.has(es11) && (source == GL_SRC_COLOR || source == GL_ONE_MINUS_SRC_COLOR ||
                       destination == GL_DST_COLOR || destination == GL_ONE_MINUS_DST_COLOR)) {
    return gl.error(GL_INVALID_ENUM, "a colour cannot be its own factor");
  }
  for (BlendState& blend : buffers.of(gl, gl.render.blends)) {
    blend.color = {(*factors)[0], (*factors)[1], blend.color.op};
    blend.alpha = {(*factors)[2], (*factors)[3], blend.alpha.op};
  }
}

void set_factors(Context& gl, Buffers buffers, GLenum source, GLenum destination) {
  set_separate_factors(gl, buffers, source, destination, source, destination);
}

void set_mask(Context& gl, Buffers buffers, GLboolean red, GLboolean green, GLboolean blue, GLboolean alpha) {
  std::ranges::fill(buffers.of(gl, gl.render.color_masks),
                    (red ? 1 : 0) | (green ? 2 : 0) | (blue ? 4 : 0) | (alpha ? 8 : 0));
}

// Not clamped here: floating-point attachments use it as it is (EXT_color_buffer_half_float).
void BlendColor(Context& gl, GLfloat red, GLfloat green, GLfloat blue, GLfloat alpha) {
  gl.render.blend_constant = {red, green, blue, alpha};
  gl.touch(Dirty::output);
}

// GL counts the operations as Vulkan does.
void LogicOp(Context& gl, GLenum operation) {
  if (operation < GL_CLEAR || operation > GL_SET)
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a valid logical operation", operation);
  gl.render.logic_op = static_cast<gpu::LogicOp>(operation - GL_CLEAR);
  gl.touch({Dirty::output, Dirty::fixed_key});
}

// A draw with an advanced equation sees all earlier draws in any case.
void BlendBarrier(Context& /*gl*/) {}

Symbol equation_of(const BlendState& blend, const gpu::BlendEquation& half) {
  return blend.advanced == AdvancedBlend::none ? enum_of(kBlendOps, half.op)
                                               : enum_of(kAdvancedBlends, blend.advanced);
}

std::array<bool, 4> channels_of(uint8_t mask) {
  return {(mask & 1) != 0, (mask & 2) != 0, (mask & 4) != 0, (mask & 8) != 0};
}

constexpr Features kIndexedEquations = OES_draw_buffers_indexed | ARB_draw_buffers_blend;

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY(BlendBarrier, KHR_blend_equation_advanced),
    GL_DRAW_ENTRY(BlendColor, es20),
    GL_DRAW_ENTRY_AS(BlendEquation, ForAll<set_equation>, es20),
    GL_DRAW_ENTRY_AS(BlendEquationOES, ForAll<set_equation>, OES_blend_subtract),
    GL_DRAW_ENTRY_AS(BlendEquationSeparate, ForAll<set_equations>, es20),
    GL_DRAW_ENTRY_AS(BlendEquationSeparateOES, ForAll<set_equations>, OES_blend_equation_separate),
    GL_DRAW_ENTRY_AS(BlendEquationSeparatei, ForOne<set_equations>, kIndexedEquations),
    GL_DRAW_ENTRY_AS(BlendEquationi, ForOne<set_equation>, kIndexedEquations),
    GL_DRAW_ENTRY_AS(BlendFunc, ForAll<set_factors>, any_api),
    GL_DRAW_ENTRY_AS(BlendFuncSeparate, ForAll<set_separate_factors>, es20),
    GL_DRAW_ENTRY_AS(BlendFuncSeparateOES, ForAll<set_separate_factors>, OES_blend_func_separate),
    GL_DRAW_ENTRY_AS(BlendFuncSeparatei, ForOne<set_separate_factors>, kIndexedEquations),
    GL_DRAW_ENTRY_AS(BlendFunci, ForOne<set_factors>, kIndexedEquations),
    GL_DRAW_ENTRY_AS(ColorMask, ForAll<set_mask>, any_api),
    GL_DRAW_ENTRY_AS(ColorMaski, ForOne<set_mask>, indexed_blending),
    GL_DRAW_ENTRY(LogicOp, es11 | desktop),
};

// ROW makes a query of draw buffer `index`.
#define BLEND_STATE(ROW, index)                                                                             \
  ROW(GL_BLEND_DST_ALPHA, es20 | OES_blend_func_separate,                                                   \
      enum_of(kBlendFactors, gl.render.blends[index].alpha.destination)),                                   \
      ROW(GL_BLEND_DST_RGB, es20 | OES_blend_func_separate,                                                 \
          enum_of(kBlendFactors, gl.render.blends[index].color.destination)),                               \
      ROW(GL_BLEND_SRC_ALPHA, es20 | OES_blend_func_separate,                                               \
          enum_of(kBlendFactors, gl.render.blends[index].alpha.source)),                                    \
      ROW(GL_BLEND_SRC_RGB, es20 | OES_blend_func_separate,                                                 \
          enum_of(kBlendFactors, gl.render.blends[index].color.source)),                                    \
      ROW(GL_BLEND_DST, es11 | desktop, enum_of(kBlendFactors, gl.render.blends[index].color.destination)), \
      ROW(GL_BLEND_SRC, es11 | desktop, enum_of(kBlendFactors, gl.render.blends[index].color.source)),      \
      ROW(GL_BLEND_EQUATION_ALPHA, es20 | OES_blend_equation_separate,                                      \
          equation_of(gl.render.blends[index], gl.render.blends[index].alpha)),                             \
      ROW(GL_BLEND_EQUATION_RGB, es20 | OES_blend_equation_separate,                                        \
          equation_of(gl.render.blends[index], gl.render.blends[index].color)),                             \
      ROW(GL_COLOR_WRITEMASK, any_api, channels_of(gl.render.color_masks[index]))
#define INDEXED(name, features, ...) \
  GL_INDEXED_STATE(name, indexed_blending, gl.limits.draw_buffers, __VA_ARGS__)
constexpr StateQuery kQueries[] = {
    BLEND_STATE(GL_STATE, 0),
    GL_STATE(GL_BLEND_COLOR, es20, StateValue::normalized(as_queried(gl, gl.render.blend_constant))),
    GL_STATE(GL_LOGIC_OP_MODE, es11 | desktop, Symbol{GL_CLEAR + static_cast<GLenum>(gl.render.logic_op)}),
};
constexpr IndexedQuery kIndexedQueries[] = {BLEND_STATE(INDEXED, index)};
#undef INDEXED
#undef BLEND_STATE

}  // namespace

const ApiTable kBlendApi{kEntryPoints, kQueries, kIndexedQueries};

}  // namespace paneless::gl
