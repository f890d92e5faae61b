// Fog and the alpha test: ES 1.1 §3.8 and §4.1.4.
#include "gl/chapter.h"
#include "gl/fixed/state.h"
#include "gl/parameter.h"

namespace paneless::gl {
namespace {

constexpr EnumRow<FogMode> kFogModes[] = {
    {GL_LINEAR, FogMode::linear}, {GL_EXP, FogMode::exp}, {GL_EXP2, FogMode::exp2}};

constexpr Parameter<Fog> kFogParameters[] = {
    {GL_FOG_MODE, fixed_function, ONE_OF(kFogModes, mode)},
    {GL_FOG_DENSITY, fixed_function, FIELD(density, kNotNegative)},
    {GL_FOG_START, fixed_function, FIELD(start)},
    {GL_FOG_END, fixed_function, FIELD(end)},
    {GL_FOG_COLOR, fixed_function, COLOR(color, assign_clamped_color)},
};

void set_fog(Context& gl, GLenum name, const Argument& argument) {
  if (set_parameter(gl, kFogParameters, gl.fixed->fog, name, argument))
    gl.touch(name == GL_FOG_MODE ? Dirty::fixed_key : Dirty::fixed_values);
}

void AlphaFunc(Context& gl, GLenum function, GLfloat reference) {
  const auto* compare = gl.look_up(kCompareFunctions, function, "comparison");
  if (!compare) return;
  gl.fixed->alpha_compare = compare->value;
  gl.fixed->alpha_reference = clamp_to_unit(reference);
  gl.touch({Dirty::fixed_key, Dirty::fixed_values});
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ES1_SETTERS(Fog, set_fog),
    GL_DRAW_ENTRY(AlphaFunc, fixed_function),
    GL_FIXED_ENTRIES_OF(AlphaFuncx, AlphaFunc),
};

#define PARAMETER(name, table, state) \
  GL_STATE(name, fixed_function, *get_parameter(gl, table, gl.fixed->state, name))
constexpr StateQuery kQueries[] = {
    PARAMETER(GL_FOG_MODE, kFogParameters, fog),
    PARAMETER(GL_FOG_DENSITY, kFogParameters, fog),
    PARAMETER(GL_FOG_START, kFogParameters, fog),
    PARAMETER(GL_FOG_END, kFogParameters, fog),
    PARAMETER(GL_FOG_COLOR, kFogParameters, fog),
    GL_STATE(GL_ALPHA_TEST_FUNC, fixed_function, enum_of(kCompareFunctions, gl.fixed->alpha_compare)),
    GL_STATE(GL_ALPHA_TEST_REF, fixed_function, StateValue::normalized(gl.fixed->alpha_reference)),
};
#undef PARAMETER

}  // namespace

constinit const Chapter kFixedRasterChapter{kEntryPoints, kQueries};

}  // namespace paneless::gl
