// The parameters of textures and samplers: ES 3.1 §8.2, §8.9 and §8.10.
#include "gl/chapter.h"
#include "gl/parameter.h"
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
    {GL_MIRRORED_REPEAT, Wrap::mirrored_repeat, es20 | OES_texture_mirrored_repeat},
    {GL_CLAMP_TO_EDGE, Wrap::clamp_to_edge},
    {GL_CLAMP_TO_BORDER, Wrap::clamp_to_border, EXT_texture_border_clamp},
};
constexpr EnumRow<bool> kCompareModes[] = {{GL_NONE, false}, {GL_COMPARE_REF_TO_TEXTURE, true}};
constexpr EnumRow<bool> kDepthStencilModes[] = {{GL_DEPTH_COMPONENT, false}, {GL_STENCIL_INDEX, true}};
constexpr EnumRow<Component> kComponents[] = {
    {GL_RED, Component::red},     {GL_GREEN, Component::green}, {GL_BLUE, Component::blue},
    {GL_ALPHA, Component::alpha}, {GL_ZERO, Component::zero},   {GL_ONE, Component::one},
};

bool set_anisotropy(Context& gl, SamplerState& state, const Argument& argument) {
  if (!(argument.real() >= 1)) return gl.fail(GL_INVALID_VALUE, "the anisotropy is below 1");
  state.anisotropy = std::min(argument.real(), gl.limits.texture_anisotropy);
  return true;
}

bool set_border(Context& gl, SamplerState& state, const Argument& argument) {
  std::array<GLfloat, 4> color{};
  if (!assign_color(gl, argument, color)) return false;
  state.desc.border = std::bit_cast<std::array<uint32_t, 4>>(color);
  return true;
}

bool set_max_level(Context& gl, Texture& texture, const Argument& argument) {
  if (argument.integer() < 0) return gl.fail(GL_INVALID_VALUE, "the level is negative");
  texture.max_level = argument.integer();
  gl.touch_shared(Dirty::framebuffer);
  return true;
}

bool set_base_level(Context& gl, Texture& texture, const Argument& argument) {
  if (argument.integer() < 0) return gl.fail(GL_INVALID_VALUE, "the level is negative");
  if (argument.integer() != 0 &&
      (texture.type == TextureType::multisample_2d || texture.type == TextureType::external)) {
    return gl.fail(GL_INVALID_OPERATION, "a texture of this type has only level 0");
  }
  texture.base_level = argument.integer();
  gl.touch_shared(Dirty::framebuffer);
  return true;
}

constexpr Parameter<SamplerState> kSamplerParameters[] = {
    {GL_TEXTURE_MIN_FILTER, any_api,
     GETTER(enum_of(kMinFilters, {state.desc.min_filter, state.desc.mip_filter})),
     SETTER(assign(gl, argument, std::tie(state.desc.min_filter, state.desc.mip_filter), kMinFilters))},
    {GL_TEXTURE_MAG_FILTER, any_api, ONE_OF(kMagFilters, desc.mag_filter)},
    {GL_TEXTURE_WRAP_S, any_api, ONE_OF(kWraps, desc.wrap[0])},
    {GL_TEXTURE_WRAP_T, any_api, ONE_OF(kWraps, desc.wrap[1])},
    {GL_TEXTURE_WRAP_R, es30 | OES_texture_3D, ONE_OF(kWraps, desc.wrap[2])},
    {GL_TEXTURE_MIN_LOD, es30, FIELD(desc.min_lod)},
    {GL_TEXTURE_MAX_LOD, es30, FIELD(desc.max_lod)},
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
    {GL_IMAGE_FORMAT_COMPATIBILITY_TYPE, es31, GETTER(GL_IMAGE_FORMAT_COMPATIBILITY_BY_SIZE)},
    {GL_REQUIRED_TEXTURE_IMAGE_UNITS_OES, OES_EGL_image_external, GETTER(1)},
    {GL_GENERATE_MIPMAP, es11, FIELD(generates_mipmaps)},
    {GL_TEXTURE_CROP_RECT_OES, OES_draw_texture, FIELD(crop)},
};

bool is_sampler_parameter(GLenum name) {
  return std::any_of(std::begin(kSamplerParameters), std::end(kSamplerParameters),
                     [name](const auto& row) { return row.name == name; });
}

void set_sampler_parameter(Context& gl, GLuint sampler_name, GLenum name, const Argument& argument) {
  Sampler* sampler = find_sampler(gl, sampler_name);
  if (sampler && set_parameter(gl, kSamplerParameters, sampler->state, name, argument))
    gl.touch_shared(Dirty::textures);
}

void set_sampling(Context& gl, Texture& texture, GLenum name, const Argument& argument) {
  if (texture.type == TextureType::multisample_2d) {
    return gl.error(GL_INVALID_ENUM, "a multisample texture has no sampler state");
  }
  SamplerState state = texture.sampler;
  if (!set_parameter(gl, kSamplerParameters, state, name, argument) || state == texture.sampler) return;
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
  if (set_parameter(gl, kTextureParameters, *texture, name, argument)) texture->touch(gl);
}

template <Numbers numbers, class Number>
void get_sampling(Context& gl, const SamplerState& state, GLenum name, Number* out) {
  const auto value = get_parameter(gl, kSamplerParameters, state, name);
  if (!value || !out) return;
  if (numbers == Numbers::pure_integers && name == GL_TEXTURE_BORDER_COLOR)
    return store_unaligned(out, state.desc.border);
  write_value<numbers>(*value, out);
}

template <Numbers numbers, class Number>
void GetSamplerParameter(Context& gl, GLuint sampler_name, GLenum name, Number* out) {
  if (const Sampler* sampler = find_sampler(gl, sampler_name))
    get_sampling<numbers>(gl, sampler->state, name, out);
}

template <Numbers numbers, class Number>
void GetTexParameter(Context& gl, GLenum target, GLenum name, Number* out) {
  const Texture* texture = bound_texture(gl, target);
  if (!texture) return;
  if (is_sampler_parameter(name)) return get_sampling<numbers>(gl, texture->sampler, name, out);
  if (const auto value = get_parameter(gl, kTextureParameters, *texture, name))
    write_value<numbers>(*value, out);
}

#define VECTOR_CALLS(Kind, suffix, set, numbers, features)                   \
  GL_ENTRY_AS(Kind##Parameter##suffix, (SetVector<set, numbers>), features), \
      GL_ENTRY_AS(Get##Kind##Parameter##suffix, Get##Kind##Parameter<numbers>, features)
// The ten calls of one kind of object.
#define PARAMETER_CALLS(Kind, set, features)                                             \
  GL_ENTRY_AS(Kind##Parameteri, (SetScalar<set, Numbers::integers>), features),          \
      GL_ENTRY_AS(Kind##Parameterf, (SetScalar<set, Numbers::floats>), features),        \
      VECTOR_CALLS(Kind, iv, set, Numbers::integers, features),                          \
      VECTOR_CALLS(Kind, fv, set, Numbers::floats, features),                            \
      VECTOR_CALLS(Kind, IivEXT, set, Numbers::pure_integers, EXT_texture_border_clamp), \
      VECTOR_CALLS(Kind, IuivEXT, set, Numbers::pure_integers, EXT_texture_border_clamp)

constexpr EntryPoint kEntryPoints[] = {
    PARAMETER_CALLS(Tex, set_texture_parameter, any_api),
    PARAMETER_CALLS(Sampler, set_sampler_parameter, es30),
    GL_ENTRY_AS(TexParameterx, (SetScalar<set_texture_parameter, Numbers::fixed_point>), es11),
    GL_ENTRY_AS(TexParameterxOES, (SetScalar<set_texture_parameter, Numbers::fixed_point>), OES_fixed_point),
    VECTOR_CALLS(Tex, xv, set_texture_parameter, Numbers::fixed_point, es11),
    VECTOR_CALLS(Tex, xvOES, set_texture_parameter, Numbers::fixed_point, OES_fixed_point),
};

}  // namespace

constinit const Chapter kTextureParameterChapter{kEntryPoints};

}  // namespace paneless::gl
