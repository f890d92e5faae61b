// Line stipples, fog and the alpha test: GL 2.1 §3.4.2, §3.10 and §4.1.4.
#include "gl/api/api_table.h"
#include "gl/api/parameter.h"
#include "gl/fixed/clamping.h"
#include "gl/fixed/state.h"

namespace paneless::gl {
namespace {

constexpr EnumRow<FogMode> kFogModes[] = {
    {GL_LINEAR, FogMode::linear}, {GL_EXP, FogMode::exp}, {GL_EXP2, FogMode::exp2}};

constexpr EnumRow<bool> kFogSources[] = {{GL_FRAGMENT_DEPTH, false}, {GL_FOG_COORD, true}};

constexpr Parameter<Fog> kFogParameters[] = {
    {GL_FOG_MODE, fixed_function, ONE_OF(kFogModes, mode)},
    {GL_FOG_DENSITY, fixed_function, FIELD(density, kNotNegative)},
    {GL_FOG_START, fixed_function, FIELD(start)},
    {GL_FOG_END, fixed_function, FIELD(end)},
    {GL_FOG_COLOR, fixed_function, COLOR(color, assign_color)},
    {GL_FOG_INDEX, compat, FIELD(index)},
    {GL_FOG_COORD_SRC, compat, ONE_OF(kFogSources, reads_coordinate)},
};

void set_fog(Context& gl, GLenum name, const Argument& argument) {
  if (set_parameter(gl, kFogParameters, gl.fixed->fog, name, argument))
    gl.touch(name == GL_FOG_MODE || name == GL_FOG_COORD_SRC ? Dirty::fixed_key : Dirty::fixed_values);
}

void AlphaFunc(Context& gl, GLenum function, GLfloat reference) {
  const auto* compare = gl.look_up(kCompareFunctions, function, "comparison");
  if (!compare) return;
  gl.fixed->alpha_test.compare = compare->value;
  gl.fixed->alpha_test.reference = reference;
  gl.touch({Dirty::fixed_key, Dirty::fixed_values});
}

void SetLineStipple(Context& gl, GLint factor, GLushort pattern) {
  gl.fixed->line_stipple.factor = std::clamp(factor, 1, 256);
  gl.fixed->line_stipple.pattern = pattern;
  gl.touch(Dirty::raster);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ES1_SETTERS(Fog, set_fog),
    GL_INTEGER_SETTERS(Fog, set_fog, compat),
    GL_DRAW_ENTRY_AS(LineStipple, SetLineStipple, compat),
    GL_DRAW_ENTRY(AlphaFunc, fixed_function),
    GL_FIXED_ENTRIES_OF(AlphaFuncx, AlphaFunc),
};

#define FOG(name, features) GL_STATE(name, features, *get_parameter(gl, kFogParameters, gl.fixed->fog, name))
constexpr StateQuery kQueries[] = {
    GL_STATE(GL_LINE_STIPPLE_PATTERN, compat, gl.fixed->line_stipple.pattern),
    GL_STATE(GL_LINE_STIPPLE_REPEAT, compat, gl.fixed->line_stipple.factor),
    FOG(GL_FOG_MODE, fixed_function),
    FOG(GL_FOG_DENSITY, fixed_function),
    FOG(GL_FOG_START, fixed_function),
    FOG(GL_FOG_END, fixed_function),
    FOG(GL_FOG_INDEX, compat),
    FOG(GL_FOG_COORD_SRC, compat),
    GL_STATE(GL_FOG_COLOR, fixed_function, StateValue::normalized(as_queried(gl, gl.fixed->fog.color))),
    GL_STATE(GL_ALPHA_TEST_FUNC, fixed_function, enum_of(kCompareFunctions, gl.fixed->alpha_test.compare)),
    GL_STATE(GL_ALPHA_TEST_REF, fixed_function,
             StateValue::normalized(as_queried(gl, {gl.fixed->alpha_test.reference})[0])),
    GL_STATE(GL_RGBA_FLOAT_MODE_ARB, ARB_color_buffer_float, !clamps_now(gl, GL_FIXED_ONLY)),
    GL_STATE(GL_CLAMP_FRAGMENT_COLOR, compat, Symbol{gl.fixed->clamp_fragment_color}),
};
#undef FOG

}  // namespace

constinit const ApiTable kFixedRasterApi{kEntryPoints, kQueries};

}  // namespace paneless::gl
