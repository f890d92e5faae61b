// Texture environments: ES 1.1 §3.7.12.
#include "gl/api/api_table.h"
#include "gl/api/parameter.h"
#include "gl/fixed/clamping.h"
#include "gl/fixed/state.h"

namespace paneless::gl {
namespace {

using Mode = Environment::Mode;
using Function = Combiner::Function;
using Source = Combiner::Source;
using Operand = Combiner::Operand;

constexpr EnumRow<Mode> kModes[] = {
    {GL_MODULATE, Mode::modulate}, {GL_REPLACE, Mode::replace}, {GL_DECAL, Mode::decal},
    {GL_BLEND, Mode::blend},       {GL_ADD, Mode::add},         {GL_COMBINE, Mode::combine},
};

#define COMMON_FUNCTIONS                                                                       \
  {GL_REPLACE, Function::replace}, {GL_MODULATE, Function::modulate}, {GL_ADD, Function::add}, \
      {GL_ADD_SIGNED, Function::add_signed}, {GL_INTERPOLATE, Function::interpolate}, {        \
    GL_SUBTRACT, Function::subtract                                                            \
  }
constexpr EnumRow<Function> kAlphaFunctions[] = {COMMON_FUNCTIONS};
constexpr EnumRow<Function> kRgbFunctions[] = {
    COMMON_FUNCTIONS,
    {GL_DOT3_RGB, Function::dot3_rgb},
    {GL_DOT3_RGBA, Function::dot3_rgba},
    {GL_DOT3_RGB_EXT, Function::unscaled_dot3_rgb, EXT_texture_env_dot3},
    {GL_DOT3_RGBA_EXT, Function::unscaled_dot3_rgba, EXT_texture_env_dot3}};
#undef COMMON_FUNCTIONS

constexpr EnumRow<Source> kSources[] = {{GL_TEXTURE, Source::texture},
                                        {GL_CONSTANT, Source::constant},
                                        {GL_PRIMARY_COLOR, Source::primary_color},
                                        {GL_PREVIOUS, Source::previous}};

constexpr EnumRow<Operand> kAlphaOperands[] = {{GL_SRC_ALPHA, Operand::alpha},
                                               {GL_ONE_MINUS_SRC_ALPHA, Operand::one_minus_alpha}};
constexpr EnumRow<Operand> kRgbOperands[] = {{GL_SRC_COLOR, Operand::color},
                                             {GL_ONE_MINUS_SRC_COLOR, Operand::one_minus_color},
                                             kAlphaOperands[0],
                                             kAlphaOperands[1]};

constexpr auto kUnit0 = static_cast<GLenum>(Source::unit0);

Symbol name_of(Source source) {
  return source < Source::unit0 ? enum_of(kSources, source)
                                : Symbol{GL_TEXTURE0 + static_cast<GLenum>(source) - kUnit0};
}

bool assign_source(Context& gl, const Argument& argument, Source& source) {
  const GLenum unit = argument.symbol() - GL_TEXTURE0;
  if (unit >= static_cast<GLenum>(gl.limits.fixed_texture_units))
    return assign(gl, argument, source, kSources);
  source = static_cast<Source>(kUnit0 + unit);
  return true;
}

bool assign_scale(Context& gl, const Argument& argument, uint8_t& scale) {
  const GLfloat value = argument.real();
  if (value != 1 && value != 2 && value != 4) return gl.fail(GL_INVALID_VALUE, "%g is not 1, 2 or 4", value);
  scale = static_cast<uint8_t>(value);
  return true;
}

#define SCALE(part) GETTER(state.part.scale), SETTER(assign_scale(gl, argument, state.part.scale))
#define SOURCE(part, i) \
  GETTER(name_of(state.part.sources[i])), SETTER(assign_source(gl, argument, state.part.sources[i]))
constexpr Parameter<Environment> kParameters[] = {
    {GL_TEXTURE_ENV_MODE, fixed_function, ONE_OF(kModes, mode)},
    {GL_TEXTURE_ENV_COLOR, fixed_function, COLOR(color, assign_color)},
    {GL_COMBINE_RGB, fixed_function, ONE_OF(kRgbFunctions, rgb.function)},
    {GL_SRC0_RGB, fixed_function, SOURCE(rgb, 0)},
    {GL_SRC1_RGB, fixed_function, SOURCE(rgb, 1)},
    {GL_SRC2_RGB, fixed_function, SOURCE(rgb, 2)},
    {GL_OPERAND0_RGB, fixed_function, ONE_OF(kRgbOperands, rgb.operands[0])},
    {GL_OPERAND1_RGB, fixed_function, ONE_OF(kRgbOperands, rgb.operands[1])},
    {GL_OPERAND2_RGB, fixed_function, ONE_OF(kRgbOperands, rgb.operands[2])},
    {GL_RGB_SCALE, fixed_function, SCALE(rgb)},
    {GL_COMBINE_ALPHA, fixed_function, ONE_OF(kAlphaFunctions, alpha.function)},
    {GL_SRC0_ALPHA, fixed_function, SOURCE(alpha, 0)},
    {GL_SRC1_ALPHA, fixed_function, SOURCE(alpha, 1)},
    {GL_SRC2_ALPHA, fixed_function, SOURCE(alpha, 2)},
    {GL_OPERAND0_ALPHA, fixed_function, ONE_OF(kAlphaOperands, alpha.operands[0])},
    {GL_OPERAND1_ALPHA, fixed_function, ONE_OF(kAlphaOperands, alpha.operands[1])},
    {GL_OPERAND2_ALPHA, fixed_function, ONE_OF(kAlphaOperands, alpha.operands[2])},
    {GL_ALPHA_SCALE, fixed_function, SCALE(alpha)},
};
#undef SOURCE
#undef SCALE

constexpr Parameter<Environment> kFilterParameters[] = {{GL_TEXTURE_LOD_BIAS, compat, FIELD(lod_bias)}};
constexpr Parameter<bool> kSpriteParameters[] = {
    {GL_COORD_REPLACE, OES_point_sprite | compat, GETTER(state), SETTER(assign(gl, argument, state))}};

constexpr EnumRow<Dirty> kTargets[] = {{GL_TEXTURE_ENV, Dirty::fixed_key},
                                       {GL_POINT_SPRITE, Dirty::fixed_key},
                                       {GL_TEXTURE_FILTER_CONTROL, Dirty::textures, compat}};

const EnumRow<Dirty>* find_target(Context& gl, GLenum name) {
  if (name == GL_POINT_SPRITE && !check_active_unit(gl)) return nullptr;
  return gl.look_up(kTargets, name, "texture environment");
}

bool& coord_replace(Context& gl) {
  return gl.fixed->points.coord_replace[gl.textures.active_unit];
}

void set_environment(Context& gl, GLenum target, GLenum name, const Argument& argument) {
  const auto* row = find_target(gl, target);
  if (!row) return;
  Environment& environment = active_unit(gl).environment;
  if (target == GL_TEXTURE_ENV    ? set_parameter(gl, kParameters, environment, name, argument)
      : target == GL_POINT_SPRITE ? set_parameter(gl, kSpriteParameters, coord_replace(gl), name, argument)
                                  : set_parameter(gl, kFilterParameters, environment, name, argument))
    gl.touch(name == GL_TEXTURE_ENV_COLOR ? Dirty::fixed_values : row->value);
}

std::optional<StateValue> get_environment(Context& gl, GLenum target, GLenum name) {
  if (!find_target(gl, target)) return std::nullopt;
  Environment environment = active_unit(gl).environment;
  environment.color = as_queried(gl, environment.color);
  return target == GL_TEXTURE_ENV    ? get_parameter(gl, kParameters, environment, name)
         : target == GL_POINT_SPRITE ? get_parameter(gl, kSpriteParameters, coord_replace(gl), name)
                                     : get_parameter(gl, kFilterParameters, environment, name);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ES1_SETTERS(TexEnv, set_environment),
    GL_INTEGER_SETTERS(TexEnv, set_environment, fixed_function),
    GL_ES1_GETTERS(TexEnv, get_environment),
    GL_INTEGER_GETTER(TexEnv, get_environment, fixed_function),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_MAX_TEXTURE_UNITS, fixed_function, gl.limits.fixed_texture_units),
    GL_STATE(GL_MAX_TEXTURE_COORDS, compat, kMaxFixedUnits),
};

}  // namespace

constinit const ApiTable kEnvironmentApi{kEntryPoints, kQueries};

}  // namespace paneless::gl
