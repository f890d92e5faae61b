// The stencil test, the depth test, blending and write masks: ES 3.1 §15.1 and §15.2.2.
#include "gl/chapter.h"

namespace paneless::gl {
namespace {

using gpu::BlendFactor;
using gpu::BlendOp;

constexpr EnumRow<gpu::StencilOp> kStencilOps[] = {
    {GL_KEEP, gpu::StencilOp::keep},
    {GL_ZERO, gpu::StencilOp::zero},
    {GL_REPLACE, gpu::StencilOp::replace},
    {GL_INCR, gpu::StencilOp::increment},
    {GL_DECR, gpu::StencilOp::decrement},
    {GL_INVERT, gpu::StencilOp::invert},
    {GL_INCR_WRAP, gpu::StencilOp::increment_wrap},
    {GL_DECR_WRAP, gpu::StencilOp::decrement_wrap},
};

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
};

// Packs all of the enums, or none, with one error.
template <class Value, size_t rows, class... Names>
std::optional<std::array<Value, sizeof...(Names)>> pack(Context& gl, const EnumRow<Value> (&table)[rows],
                                                        const char* what, Names... names) {
  std::array<Value, sizeof...(Names)> values{};
  size_t packed = 0;
  for (GLenum name : {names...}) {
    const auto* row = gl.look_up(table, name, what);
    if (!row) return std::nullopt;
    values[packed++] = row->value;
  }
  return values;
}

template <class Change>
void change_stencil(Context& gl, GLenum face, Change change) {
  if (!gl.look_up(kFaces, face, "face")) return;
  if (face != GL_BACK) change(gl.render.stencil_front);
  if (face != GL_FRONT) change(gl.render.stencil_back);
  gl.touch(Dirty::depth_stencil);
}

void StencilFuncSeparate(Context& gl, GLenum face, GLenum function, GLint reference, GLuint mask) {
  const auto* compare = gl.look_up(kCompareFunctions, function, "comparison");
  if (!compare) return;
  change_stencil(gl, face, [&](StencilState& stencil) {
    stencil.compare = compare->value;
    stencil.reference = reference;
    stencil.compare_mask = mask;
  });
}

void StencilFunc(Context& gl, GLenum function, GLint reference, GLuint mask) {
  StencilFuncSeparate(gl, GL_FRONT_AND_BACK, function, reference, mask);
}

void StencilOpSeparate(Context& gl, GLenum face, GLenum on_fail, GLenum on_depth_fail, GLenum on_pass) {
  const auto ops = pack(gl, kStencilOps, "stencil operation", on_fail, on_depth_fail, on_pass);
  if (!ops) return;
  change_stencil(gl, face, [&](StencilState& stencil) {
    stencil.on_fail = (*ops)[0];
    stencil.on_depth_fail = (*ops)[1];
    stencil.on_pass = (*ops)[2];
  });
}

void StencilOp(Context& gl, GLenum on_fail, GLenum on_depth_fail, GLenum on_pass) {
  StencilOpSeparate(gl, GL_FRONT_AND_BACK, on_fail, on_depth_fail, on_pass);
}

void StencilMaskSeparate(Context& gl, GLenum face, GLuint mask) {
  change_stencil(gl, face, [&](StencilState& stencil) { stencil.write_mask = mask; });
}

void StencilMask(Context& gl, GLuint mask) {
  StencilMaskSeparate(gl, GL_FRONT_AND_BACK, mask);
}

void DepthFunc(Context& gl, GLenum function) {
  const auto* compare = gl.look_up(kCompareFunctions, function, "comparison");
  if (!compare) return;
  gl.render.depth_compare = compare->value;
  gl.touch(Dirty::depth_stencil);
}

void DepthMask(Context& gl, GLboolean write) {
  gl.render.depth_mask = write;
  gl.touch(Dirty::depth_stencil);
}

void BlendEquationSeparate(Context& gl, GLenum color, GLenum alpha) {
  const auto ops = pack(gl, kBlendOps, "blend equation", color, alpha);
  if (!ops) return;
  gl.render.blend_color.op = (*ops)[0];
  gl.render.blend_alpha.op = (*ops)[1];
  gl.touch(Dirty::output);
}

void BlendEquation(Context& gl, GLenum equation) {
  BlendEquationSeparate(gl, equation, equation);
}

void BlendFuncSeparate(Context& gl, GLenum source, GLenum destination, GLenum source_alpha,
                       GLenum destination_alpha) {
  const auto factors =
      pack(gl, kBlendFactors, "blend factor", source, destination, source_alpha, destination_alpha);
  if (!factors) return;
  if (!gl.has(es30) && (destination == GL_SRC_ALPHA_SATURATE || destination_alpha == GL_SRC_ALPHA_SATURATE)) {
    return gl.error(GL_INVALID_ENUM, "GL_SRC_ALPHA_SATURATE is a source factor only");
  }
  // ES 1.1 §4.1.7
  if (gl.has(es11) && (source == GL_SRC_COLOR || source == GL_ONE_MINUS_SRC_COLOR ||
                       destination == GL_DST_COLOR || destination == GL_ONE_MINUS_DST_COLOR)) {
    return gl.error(GL_INVALID_ENUM, "a colour cannot be its own factor");
  }
  gl.render.blend_color.source = (*factors)[0];
  gl.render.blend_color.destination = (*factors)[1];
  gl.render.blend_alpha.source = (*factors)[2];
  gl.render.blend_alpha.destination = (*factors)[3];
  gl.touch(Dirty::output);
}

void BlendFunc(Context& gl, GLenum source, GLenum destination) {
  BlendFuncSeparate(gl, source, destination, source, destination);
}

// Not clamped here: floating-point attachments use it as it is (EXT_color_buffer_half_float).
void BlendColor(Context& gl, GLfloat red, GLfloat green, GLfloat blue, GLfloat alpha) {
  gl.render.blend_constant = {red, green, blue, alpha};
  gl.touch(Dirty::output);
}

// ES 1.1 §4.1.9. GL counts the operations as Vulkan does.
void LogicOp(Context& gl, GLenum operation) {
  if (operation < GL_CLEAR || operation > GL_SET)
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a valid logical operation", operation);
  gl.render.logic_op = static_cast<gpu::LogicOp>(operation - GL_CLEAR);
  gl.touch({Dirty::output, Dirty::fixed_key});
}

void ColorMask(Context& gl, GLboolean red, GLboolean green, GLboolean blue, GLboolean alpha) {
  gl.render.color_masks.fill((red ? 1 : 0) | (green ? 2 : 0) | (blue ? 4 : 0) | (alpha ? 8 : 0));
  gl.touch(Dirty::output);
}

std::array<bool, 4> channels_of(uint8_t mask) {
  return {(mask & 1) != 0, (mask & 2) != 0, (mask & 4) != 0, (mask & 8) != 0};
}

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY(BlendColor, es20),
    GL_DRAW_ENTRY(BlendEquation, es20),
    GL_DRAW_ENTRY_AS(BlendEquationOES, BlendEquation, OES_blend_subtract),
    GL_DRAW_ENTRY(BlendEquationSeparate, es20),
    GL_DRAW_ENTRY_AS(BlendEquationSeparateOES, BlendEquationSeparate, OES_blend_equation_separate),
    GL_DRAW_ENTRY(BlendFunc, any_api),
    GL_DRAW_ENTRY(BlendFuncSeparate, es20),
    GL_DRAW_ENTRY_AS(BlendFuncSeparateOES, BlendFuncSeparate, OES_blend_func_separate),
    GL_DRAW_ENTRY(ColorMask, any_api),
    GL_DRAW_ENTRY(DepthFunc, any_api),
    GL_DRAW_ENTRY(DepthMask, any_api),
    GL_DRAW_ENTRY(LogicOp, es11),
    GL_DRAW_ENTRY(StencilFunc, any_api),
    GL_DRAW_ENTRY(StencilFuncSeparate, es20),
    GL_DRAW_ENTRY(StencilMask, any_api),
    GL_DRAW_ENTRY(StencilMaskSeparate, es20),
    GL_DRAW_ENTRY(StencilOp, any_api),
    GL_DRAW_ENTRY(StencilOpSeparate, es20),
};

#define STENCIL_STATE(prefix, features, face)                                                           \
  GL_STATE(prefix##_FAIL, features, enum_of(kStencilOps, gl.render.face.on_fail)),                      \
      GL_STATE(prefix##_FUNC, features, enum_of(kCompareFunctions, gl.render.face.compare)),            \
      GL_STATE(prefix##_PASS_DEPTH_FAIL, features, enum_of(kStencilOps, gl.render.face.on_depth_fail)), \
      GL_STATE(prefix##_PASS_DEPTH_PASS, features, enum_of(kStencilOps, gl.render.face.on_pass)),       \
      GL_STATE(prefix##_REF, features, gl.render.face.clamped_reference()),                             \
      GL_STATE(prefix##_VALUE_MASK, features, gl.render.face.compare_mask),                             \
      GL_STATE(prefix##_WRITEMASK, features, gl.render.face.write_mask)

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_BLEND_COLOR, es20, StateValue::normalized(gl.render.blend_constant)),
    GL_STATE(GL_BLEND_DST_ALPHA, es20 | OES_blend_func_separate,
             enum_of(kBlendFactors, gl.render.blend_alpha.destination)),
    GL_STATE(GL_BLEND_DST_RGB, es20 | OES_blend_func_separate,
             enum_of(kBlendFactors, gl.render.blend_color.destination)),
    GL_STATE(GL_BLEND_EQUATION_ALPHA, es20 | OES_blend_equation_separate,
             enum_of(kBlendOps, gl.render.blend_alpha.op)),
    GL_STATE(GL_BLEND_EQUATION_RGB, es20 | OES_blend_equation_separate,
             enum_of(kBlendOps, gl.render.blend_color.op)),
    GL_STATE(GL_BLEND_SRC_ALPHA, es20 | OES_blend_func_separate,
             enum_of(kBlendFactors, gl.render.blend_alpha.source)),
    GL_STATE(GL_BLEND_SRC_RGB, es20 | OES_blend_func_separate,
             enum_of(kBlendFactors, gl.render.blend_color.source)),
    GL_STATE(GL_BLEND_DST, es11, enum_of(kBlendFactors, gl.render.blend_color.destination)),
    GL_STATE(GL_BLEND_SRC, es11, enum_of(kBlendFactors, gl.render.blend_color.source)),
    GL_STATE(GL_LOGIC_OP_MODE, es11, Symbol{GL_CLEAR + static_cast<GLenum>(gl.render.logic_op)}),
    GL_STATE(GL_COLOR_WRITEMASK, any_api, channels_of(gl.render.color_masks[0])),
    GL_STATE(GL_DEPTH_FUNC, any_api, enum_of(kCompareFunctions, gl.render.depth_compare)),
    GL_STATE(GL_DEPTH_WRITEMASK, any_api, gl.render.depth_mask),
    STENCIL_STATE(GL_STENCIL, any_api, stencil_front),
    STENCIL_STATE(GL_STENCIL_BACK, es20, stencil_back),
};

#undef STENCIL_STATE

}  // namespace

const Chapter kFragmentChapter{kEntryPoints, kQueries};

}  // namespace paneless::gl
