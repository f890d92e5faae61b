// The parameters of textures and samplers: ES 3.1 §8.2, §8.9 and §8.10.
#include <cmath>

#include "gl/chapter.h"
#include "gl/texture/targets.h"

namespace paneless::gl {
namespace {

using gpu::Component;
using gpu::Filter;
using gpu::MipFilter;
using gpu::Wrap;

constexpr EnumRow<Filter> kMagFilters[] = {{GL_NEAREST, Filter::nearest}, {GL_LINEAR, Filter::linear}};
constexpr EnumRow<std::pair<Filter, MipFilter>> kMinFilters[] = {
    {GL_NEAREST, {Filter::nearest, MipFilter::none}},
    {GL_LINEAR, {Filter::linear, MipFilter::none}},
    {GL_NEAREST_MIPMAP_NEAREST, {Filter::nearest, MipFilter::nearest}},
    {GL_LINEAR_MIPMAP_NEAREST, {Filter::linear, MipFilter::nearest}},
    {GL_NEAREST_MIPMAP_LINEAR, {Filter::nearest, MipFilter::linear}},
    {GL_LINEAR_MIPMAP_LINEAR, {Filter::linear, MipFilter::linear}},
};
constexpr EnumRow<Wrap> kWraps[] = {
    {GL_REPEAT, Wrap::repeat},
    {GL_MIRRORED_REPEAT, Wrap::mirrored_repeat},
    {GL_CLAMP_TO_EDGE, Wrap::clamp_to_edge},
    {GL_CLAMP_TO_BORDER, Wrap::clamp_to_border, EXT_texture_border_clamp},
};
constexpr EnumRow<bool> kCompareModes[] = {{GL_NONE, false}, {GL_COMPARE_REF_TO_TEXTURE, true}};
constexpr EnumRow<bool> kDepthStencilModes[] = {{GL_DEPTH_COMPONENT, false}, {GL_STENCIL_INDEX, true}};
constexpr EnumRow<Component> kComponents[] = {
    {GL_RED, Component::red},     {GL_GREEN, Component::green}, {GL_BLUE, Component::blue},
    {GL_ALPHA, Component::alpha}, {GL_ZERO, Component::zero},   {GL_ONE, Component::one},
};

// How a call passes its values. Only the border colour tells the last two apart.
enum class Form : uint8_t { scalar, vector, pure_integers };

// A new value, in each of the types that a parameter may want.
struct Argument {
  GLint integer = 0;
  GLfloat real = 0;
  std::optional<std::array<uint32_t, 4>> color;
};

template <Form form, class Number>
Argument argument_of(GLenum name, const Number* values) {
  Argument argument{.real = static_cast<GLfloat>(*values)};
  const double rounded = std::round(static_cast<double>(*values));
  if (!std::isnan(rounded))
    argument.integer = static_cast<GLint>(std::clamp<double>(rounded, INT32_MIN, INT32_MAX));
  if (form == Form::scalar || name != GL_TEXTURE_BORDER_COLOR) return argument;

  argument.color = load_unaligned<std::array<uint32_t, 4>>(values);
  if (form == Form::vector && std::is_integral_v<Number>) {
    for (uint32_t& channel : *argument.color) {
      channel = std::bit_cast<uint32_t>(
          static_cast<GLfloat>(std::max(static_cast<GLint>(channel) / double{INT32_MAX}, -1.0)));
    }
  }
  return argument;
}

// A row has no setter if it is read-only. A setter returns false, with the error, if it refuses the value.
template <class State>
struct Parameter {
  GLenum name;
  Features needs;
  StateValue (*get)(const State& state);
  bool (*set)(Context& gl, State& state, const Argument& argument) = nullptr;
};

template <class Value, size_t count>
bool assign(Context& gl, const EnumRow<Value> (&table)[count], const Argument& argument, auto&& field) {
  const auto* row = gl.look_up(table, argument.integer, "value for this parameter");
  if (row) field = row->value;
  return row != nullptr;
}

#define GETTER(...) [](const auto& state) -> StateValue { return __VA_ARGS__; }
#define SETTER(...) \
  []([[maybe_unused]] Context& gl, auto& state, const Argument& argument) -> bool { return __VA_ARGS__; }
#define ONE_OF(table, field) \
  GETTER(enum_of(table, state.field)), SETTER(assign(gl, table, argument, state.field))
#define REAL(field) GETTER(state.field), SETTER(state.field = argument.real, true)

bool set_anisotropy(Context& gl, SamplerState& state, const Argument& argument) {
  if (!(argument.real >= 1)) return gl.fail(GL_INVALID_VALUE, "the anisotropy is below 1");
  state.anisotropy = std::min(argument.real, gl.limits.texture_anisotropy);
  return true;
}

bool set_border(Context& gl, SamplerState& state, const Argument& argument) {
  if (!argument.color) return gl.fail(GL_INVALID_ENUM, "the border colour takes four values");
  state.desc.border = *argument.color;
  return true;
}

bool set_max_level(Context& gl, Texture& texture, const Argument& argument) {
  if (argument.integer < 0) return gl.fail(GL_INVALID_VALUE, "the level is negative");
  texture.max_level = argument.integer;
  gl.touch_shared(Dirty::framebuffer);
  return true;
}

bool set_base_level(Context& gl, Texture& texture, const Argument& argument) {
  if (argument.integer < 0) return gl.fail(GL_INVALID_VALUE, "the level is negative");
  if (argument.integer != 0 &&
      (texture.type == TextureType::multisample_2d || texture.type == TextureType::external)) {
    return gl.fail(GL_INVALID_OPERATION, "a texture of this type has only level 0");
  }
  texture.base_level = argument.integer;
  gl.touch_shared(Dirty::framebuffer);
  return true;
}

constexpr Parameter<SamplerState> kSamplerParameters[] = {
    {GL_TEXTURE_MIN_FILTER, es20,
     GETTER(enum_of(kMinFilters, {state.desc.min_filter, state.desc.mip_filter})),
     SETTER(assign(gl, kMinFilters, argument, std::tie(state.desc.min_filter, state.desc.mip_filter)))},
    {GL_TEXTURE_MAG_FILTER, es20, ONE_OF(kMagFilters, desc.mag_filter)},
    {GL_TEXTURE_WRAP_S, es20, ONE_OF(kWraps, desc.wrap[0])},
    {GL_TEXTURE_WRAP_T, es20, ONE_OF(kWraps, desc.wrap[1])},
    {GL_TEXTURE_WRAP_R, es30 | OES_texture_3D, ONE_OF(kWraps, desc.wrap[2])},
    {GL_TEXTURE_MIN_LOD, es30, REAL(desc.min_lod)},
    {GL_TEXTURE_MAX_LOD, es30, REAL(desc.max_lod)},
    {GL_TEXTURE_COMPARE_MODE, es30, ONE_OF(kCompareModes, desc.compare)},
    {GL_TEXTURE_COMPARE_FUNC, es30, ONE_OF(kCompareFunctions, desc.compare_op)},
    {GL_TEXTURE_MAX_ANISOTROPY_EXT, EXT_texture_filter_anisotropic, GETTER(state.anisotropy), set_anisotropy},
    {GL_TEXTURE_BORDER_COLOR, EXT_texture_border_clamp,
     GETTER(StateValue::normalized(std::bit_cast<std::array<GLfloat, 4>>(state.desc.border))), set_border},
};

constexpr Parameter<Texture> kTextureParameters[] = {
    {GL_TEXTURE_BASE_LEVEL, es30, GETTER(state.base_level), set_base_level},
    {GL_TEXTURE_MAX_LEVEL, es30, GETTER(state.max_level), set_max_level},
    {GL_TEXTURE_SWIZZLE_R, es30, ONE_OF(kComponents, swizzle[0])},
    {GL_TEXTURE_SWIZZLE_G, es30, ONE_OF(kComponents, swizzle[1])},
    {GL_TEXTURE_SWIZZLE_B, es30, ONE_OF(kComponents, swizzle[2])},
    {GL_TEXTURE_SWIZZLE_A, es30, ONE_OF(kComponents, swizzle[3])},
    {GL_DEPTH_STENCIL_TEXTURE_MODE, es31, ONE_OF(kDepthStencilModes, reads_stencil)},
    {GL_TEXTURE_IMMUTABLE_FORMAT, es30, GETTER(state.is_immutable())},
    {GL_TEXTURE_IMMUTABLE_LEVELS, es30, GETTER(state.immutable_levels())},
    {GL_IMAGE_FORMAT_COMPATIBILITY_TYPE, es31,
     [](const Texture&) -> StateValue { return GL_IMAGE_FORMAT_COMPATIBILITY_BY_SIZE; }},
    {GL_REQUIRED_TEXTURE_IMAGE_UNITS_OES, OES_EGL_image_external,
     [](const Texture&) -> StateValue { return 1; }},
};

#undef GETTER
#undef SETTER
#undef ONE_OF
#undef REAL

bool is_sampler_parameter(GLenum name) {
  return std::any_of(std::begin(kSamplerParameters), std::end(kSamplerParameters),
                     [name](const auto& row) { return row.name == name; });
}

void set_sampler_parameter(Context& gl, GLuint sampler_name, GLenum name, const Argument& argument) {
  Sampler* sampler = find_sampler(gl, sampler_name);
  const auto* row = sampler ? gl.look_up(kSamplerParameters, name, "sampler parameter") : nullptr;
  if (row && row->set(gl, sampler->state, argument)) gl.touch_shared(Dirty::textures);
}

void set_sampling(Context& gl, Texture& texture, GLenum name, const Argument& argument) {
  if (texture.type == TextureType::multisample_2d) {
    return gl.error(GL_INVALID_ENUM, "a multisample texture has no sampler state");
  }
  SamplerState state = texture.sampler;
  const auto* row = gl.look_up(kSamplerParameters, name, "texture parameter");
  if (!row || !row->set(gl, state, argument) || state == texture.sampler) return;
  const bool clamps = state.desc.wrap[0] == Wrap::clamp_to_edge && state.desc.wrap[1] == Wrap::clamp_to_edge;
  if (texture.type == TextureType::external && (state.uses_mipmaps() || !clamps)) {
    return gl.error(GL_INVALID_ENUM, "an external texture has no mipmaps, and clamps to its edge");
  }
  texture.sampler = state;
  texture.touch(gl);
}

void set_texture_parameter(Context& gl, GLenum target, GLenum name, const Argument& argument) {
  Texture* texture = bound_texture(gl, target);
  if (!texture) return;
  if (is_sampler_parameter(name)) return set_sampling(gl, *texture, name, argument);
  const auto* row = gl.look_up(kTextureParameters, name, "texture parameter");
  if (!row) return;
  if (!row->set) return gl.error(GL_INVALID_ENUM, "parameter 0x%04X is read-only", name);
  if (row->set(gl, *texture, argument)) texture->touch(gl);
}

// `set` takes a texture's target or a sampler's name.
template <auto set, Form form, class Number>
void SetVector(Context& gl, GLuint object, GLenum name, const Number* values) {
  if (!values) return gl.error(GL_INVALID_VALUE, "the values are null");
  set(gl, object, name, argument_of<form>(name, values));
}

template <auto set, class Number>
void SetScalar(Context& gl, GLuint object, GLenum name, Number value) {
  set(gl, object, name, argument_of<Form::scalar>(name, &value));
}

template <Form form, class Number>
void get_sampling(Context& gl, const SamplerState& state, GLenum name, Number* out) {
  const auto* row = gl.look_up(kSamplerParameters, name, "sampler parameter");
  if (!row || !out) return;
  if (form == Form::pure_integers && name == GL_TEXTURE_BORDER_COLOR)
    return store_unaligned(out, state.desc.border);
  row->get(state).write_to(out);
}

template <Form form, class Number>
void GetSamplerParameter(Context& gl, GLuint sampler_name, GLenum name, Number* out) {
  if (const Sampler* sampler = find_sampler(gl, sampler_name))
    get_sampling<form>(gl, sampler->state, name, out);
}

template <Form form, class Number>
void GetTexParameter(Context& gl, GLenum target, GLenum name, Number* out) {
  const Texture* texture = bound_texture(gl, target);
  if (!texture) return;
  if (is_sampler_parameter(name)) return get_sampling<form>(gl, texture->sampler, name, out);
  if (const auto* row = gl.look_up(kTextureParameters, name, "texture parameter"))
    row->get(*texture).write_to(out);
}

// The ten calls of one kind of object.
#define PARAMETER_CALLS(Kind, set, features)                                                        \
  GL_ENTRY_AS(Kind##Parameteri, (SetScalar<set, GLint>), features),                                 \
      GL_ENTRY_AS(Kind##Parameterf, (SetScalar<set, GLfloat>), features),                           \
      GL_ENTRY_AS(Kind##Parameteriv, (SetVector<set, Form::vector, GLint>), features),              \
      GL_ENTRY_AS(Kind##Parameterfv, (SetVector<set, Form::vector, GLfloat>), features),            \
      GL_ENTRY_AS(Kind##ParameterIivEXT, (SetVector<set, Form::pure_integers, GLint>),              \
                  EXT_texture_border_clamp),                                                        \
      GL_ENTRY_AS(Kind##ParameterIuivEXT, (SetVector<set, Form::pure_integers, GLuint>),            \
                  EXT_texture_border_clamp),                                                        \
      GL_ENTRY_AS(Get##Kind##Parameteriv, (Get##Kind##Parameter<Form::vector, GLint>), features),   \
      GL_ENTRY_AS(Get##Kind##Parameterfv, (Get##Kind##Parameter<Form::vector, GLfloat>), features), \
      GL_ENTRY_AS(Get##Kind##ParameterIivEXT, (Get##Kind##Parameter<Form::pure_integers, GLint>),   \
                  EXT_texture_border_clamp),                                                        \
      GL_ENTRY_AS(Get##Kind##ParameterIuivEXT, (Get##Kind##Parameter<Form::pure_integers, GLuint>), \
                  EXT_texture_border_clamp)

constexpr EntryPoint kEntryPoints[] = {
    PARAMETER_CALLS(Tex, set_texture_parameter, es20),
    PARAMETER_CALLS(Sampler, set_sampler_parameter, es30),
};

}  // namespace

constinit const Chapter kTextureParameterChapter{kEntryPoints};

}  // namespace paneless::gl
