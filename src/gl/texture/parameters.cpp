// The parameters of textures and samplers: GL 4.6 §8.2, §8.10 and §8.11.
#include "gl/api/api_table.h"
#include "gl/api/parameter.h"
#include "gl/fixed/clamping.h"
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
constexpr EnumRow<std::pair<Wrap, bool>> kWraps[] = {
    {GL_REPEAT, {Wrap::repeat, false}},
    {GL_MIRRORED_REPEAT, {Wrap::mirrored_repeat, false}, es20 | OES_texture_mirrored_repeat},
    {GL_CLAMP_TO_EDGE, {Wrap::clamp_to_edge, false}},
    {GL_CLAMP_TO_BORDER, {Wrap::clamp_to_border, false}, border_colors},
    {GL_MIRROR_CLAMP_TO_EDGE, {Wrap::mirror_clamp_to_edge, false}, ARB_texture_mirror_clamp_to_edge},
    {GL_CLAMP, {Wrap::clamp_to_border, true}, compat},
};
constexpr EnumRow<GLenum> kDepthModes[] = {
    {GL_LUMINANCE, GL_LUMINANCE}, {GL_INTENSITY, GL_INTENSITY}, {GL_ALPHA, GL_ALPHA}, {GL_RED, GL_RED}};
constexpr EnumRow<bool> kDecodings[] = {{GL_DECODE_EXT, true}, {GL_SKIP_DECODE_EXT, false}};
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
  if (argument.integer() != 0 && kSingleLevelTypes.any(texture.type)) {
    return gl.fail(GL_INVALID_OPERATION, "a texture of this type has only level 0");
  }
  texture.base_level = argument.integer();
  gl.touch_shared(Dirty::framebuffer);
  return true;
}

bool set_swizzle(Context& gl, Texture& texture, const Argument& argument) {
  std::array<GLint, 4> names{};
  if (!assign(gl, argument, names)) return false;
  gpu::Swizzle swizzle{};
  for (size_t c = 0; c < 4; ++c) {
    if (!assign(gl, Argument(Numbers::integers, &names[c], false), swizzle[c], kComponents)) return false;
  }
  texture.swizzle = swizzle;
  return true;
}

StateValue get_swizzle(const Texture& texture) {
  std::vector<Symbol> names;
  for (const Component component : texture.swizzle) names.push_back(enum_of(kComponents, component));
  return names;
}

constexpr EnumRow<gpu::Tiling> kTilings[] = {{GL_OPTIMAL_TILING_EXT, gpu::Tiling::optimal},
                                             {GL_LINEAR_TILING_EXT, gpu::Tiling::linear}};

bool set_tiling(Context& gl, Texture& texture, const Argument& argument) {
  if (texture.is_immutable()) return gl.fail(GL_INVALID_OPERATION, "the texture is immutable");
  return assign(gl, argument, texture.tiling, kTilings);
}

bool set_priority(Context& /*gl*/, Texture& texture, const Argument& argument) {
  texture.priority = clamp_to_unit(argument.channel(0));
  return true;
}

#define WRAP(i)                                                   \
  GETTER(enum_of(kWraps, {state.desc.wrap[i], state.clamps[i]})), \
      SETTER(assign(gl, argument, std::tie(state.desc.wrap[i], state.clamps[i]), kWraps))

constexpr Parameter<SamplerState> kSamplerParameters[] = {
    {GL_TEXTURE_MIN_FILTER, any_api,
     GETTER(enum_of(kMinFilters, {state.desc.min_filter, state.desc.mip_filter})),
     SETTER(assign(gl, argument, std::tie(state.desc.min_filter, state.desc.mip_filter), kMinFilters))},
    {GL_TEXTURE_MAG_FILTER, any_api, ONE_OF(kMagFilters, desc.mag_filter)},
    {GL_TEXTURE_WRAP_S, any_api, WRAP(0)},
    {GL_TEXTURE_WRAP_T, any_api, WRAP(1)},
    {GL_TEXTURE_WRAP_R, es30 | OES_texture_3D, WRAP(2)},
    {GL_TEXTURE_MIN_LOD, es30, FIELD(desc.min_lod)},
    {GL_TEXTURE_MAX_LOD, es30, FIELD(desc.max_lod)},
    {GL_TEXTURE_LOD_BIAS, desktop, FIELD(desc.lod_bias)},
    {GL_TEXTURE_SRGB_DECODE_EXT, EXT_texture_sRGB_decode, ONE_OF(kDecodings, decodes_srgb)},
    {GL_TEXTURE_COMPARE_MODE, es30 | EXT_shadow_samplers, ONE_OF(kCompareModes, desc.compare)},
    {GL_TEXTURE_COMPARE_FUNC, es30 | EXT_shadow_samplers, ONE_OF(kCompareFunctions, desc.compare_op)},
    {GL_TEXTURE_MAX_ANISOTROPY_EXT, EXT_texture_filter_anisotropic, GETTER(state.anisotropy), set_anisotropy},
    {GL_TEXTURE_BORDER_COLOR, border_colors,
     GETTER(StateValue::normalized(std::bit_cast<std::array<GLfloat, 4>>(state.desc.border))), set_border},
};

#undef WRAP

constexpr Parameter<Texture> kTextureParameters[] = {
    {GL_TEXTURE_BASE_LEVEL, es30, GETTER(state.base_level), set_base_level},
    {GL_TEXTURE_MAX_LEVEL, es30, GETTER(state.max_level), set_max_level},
    {GL_TEXTURE_SWIZZLE_R, es30, ONE_OF(kComponents, swizzle[0])},
    {GL_TEXTURE_SWIZZLE_G, es30, ONE_OF(kComponents, swizzle[1])},
    {GL_TEXTURE_SWIZZLE_B, es30, ONE_OF(kComponents, swizzle[2])},
    {GL_TEXTURE_SWIZZLE_A, es30, ONE_OF(kComponents, swizzle[3])},
    {GL_TEXTURE_SWIZZLE_RGBA, desktop, get_swizzle, set_swizzle},
    {GL_DEPTH_STENCIL_TEXTURE_MODE, es31 | desktop, ONE_OF(kDepthStencilModes, reads_stencil)},
    {GL_TEXTURE_IMMUTABLE_FORMAT, es30 | EXT_texture_storage, GETTER(state.is_immutable())},
    {GL_TEXTURE_IMMUTABLE_LEVELS, es30, GETTER(state.origin().levels)},
    {GL_TEXTURE_VIEW_MIN_LEVEL, ARB_texture_view, GETTER(state.origin().first_level)},
    {GL_TEXTURE_VIEW_NUM_LEVELS, ARB_texture_view, GETTER(state.stored_levels())},
    {GL_TEXTURE_VIEW_MIN_LAYER, ARB_texture_view, GETTER(state.origin().first_layer)},
    {GL_TEXTURE_VIEW_NUM_LAYERS, ARB_texture_view, GETTER(state.layers())},
    {GL_TEXTURE_TARGET, ARB_direct_state_access, GETTER(info(state.type).name)},
    {GL_IMAGE_FORMAT_COMPATIBILITY_TYPE, es31, GETTER(GL_IMAGE_FORMAT_COMPATIBILITY_BY_SIZE)},
    {GL_REQUIRED_TEXTURE_IMAGE_UNITS_OES, OES_EGL_image_external, GETTER(1)},
    {GL_TEXTURE_TILING_EXT, EXT_memory_object, GETTER(enum_of(kTilings, state.tiling)), set_tiling},
    {GL_GENERATE_MIPMAP, fixed_function, FIELD(generates_mipmaps)},
    {GL_TEXTURE_CROP_RECT_OES, OES_draw_texture, FIELD(crop)},
    {GL_DEPTH_TEXTURE_MODE, compat, ONE_OF(kDepthModes, depth_mode)},
    {GL_TEXTURE_PRIORITY, compat, GETTER(StateValue::normalized(state.priority)), set_priority},
    {GL_TEXTURE_RESIDENT, compat, GETTER(true)},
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

void set_sampling(Context& gl, Naming naming, Texture& texture, GLenum name, const Argument& argument) {
  if (kMultisampleTypes.any(texture.type))
    return gl.error(naming.wrong_kind(), "a multisample texture has no sampler state");
  SamplerState state = texture.sampler;
  if (!set_parameter(gl, kSamplerParameters, state, name, argument) || state == texture.sampler) return;
  const auto clamps = [&](Wrap wrap) {
    return wrap == Wrap::clamp_to_edge ||
           (wrap == Wrap::clamp_to_border && texture.type == TextureType::rectangle);
  };
  const auto wraps = std::span(state.desc.wrap).first(texture.type == TextureType::rectangle ? 3 : 2);
  if (kSingleLevelTypes.any(texture.type) && (state.uses_mipmaps() || !std::ranges::all_of(wraps, clamps)))
    return gl.error(GL_INVALID_ENUM, "a texture of this type has no mipmaps, and does not wrap in this way");
  texture.sampler = state;
  texture.touch(gl);
}

template <By by>
void set_texture_parameter(Context& gl, GLuint id, GLenum name, const Argument& argument) {
  Texture* texture = find_texture(gl, {by, id}, ~TextureTypes(TextureType::buffer));
  if (!texture) return;
  if (is_sampler_parameter(name)) return set_sampling(gl, {by, id}, *texture, name, argument);
  if (set_parameter(gl, kTextureParameters, *texture, name, argument)) texture->touch(gl);
}

template <Numbers numbers, class Number>
void get_sampling(Context& gl, const SamplerState& state, GLenum name, Number* out) {
  const auto value = get_parameter(gl, kSamplerParameters, state, name);
  if (!value || !out) return;
  if (numbers == Numbers::pure_integers && name == GL_TEXTURE_BORDER_COLOR)
    return store_unaligned(out, state.desc.border);
  if (name == GL_TEXTURE_BORDER_COLOR && gl.has(compat))
    return write_value<numbers>(
        StateValue::normalized(as_queried(gl, std::bit_cast<Vec4>(state.desc.border))), out);
  write_value<numbers>(*value, out);
}

template <Numbers numbers, class Number>
void GetSamplerParameter(Context& gl, GLuint sampler_name, GLenum name, Number* out) {
  if (const Sampler* sampler = find_sampler(gl, sampler_name))
    get_sampling<numbers>(gl, sampler->state, name, out);
}

template <Numbers numbers, By by = By::target, class Number>
void GetTexParameter(Context& gl, GLuint id, GLenum name, Number* out) {
  const Texture* texture = find_texture(gl, {by, id}, ~TextureTypes(TextureType::buffer));
  if (!texture) return;
  if (is_sampler_parameter(name)) return get_sampling<numbers>(gl, texture->sampler, name, out);
  if (const auto value = get_parameter(gl, kTextureParameters, *texture, name))
    write_value<numbers>(*value, out);
}

template <Numbers numbers, class Number>
void GetTextureParameter(Context& gl, GLuint texture_name, GLenum name, Number* out) {
  GetTexParameter<numbers, By::name>(gl, texture_name, name, out);
}

#define VECTOR_CALLS(Kind, suffix, set, numbers, features)                   \
  GL_ENTRY_AS(Kind##Parameter##suffix, (SetVector<set, numbers>), features), \
      GL_ENTRY_AS(Get##Kind##Parameter##suffix, (Get##Kind##Parameter<numbers>), features)
// The ten calls of one kind of object.
#define PARAMETER_CALLS(Kind, set, features, integer_features)                    \
  GL_ENTRY_AS(Kind##Parameteri, (SetScalar<set, Numbers::integers>), features),   \
      GL_ENTRY_AS(Kind##Parameterf, (SetScalar<set, Numbers::floats>), features), \
      VECTOR_CALLS(Kind, iv, set, Numbers::integers, features),                   \
      VECTOR_CALLS(Kind, fv, set, Numbers::floats, features),                     \
      VECTOR_CALLS(Kind, Iiv, set, Numbers::pure_integers, integer_features),     \
      VECTOR_CALLS(Kind, Iuiv, set, Numbers::pure_integers, integer_features)

constexpr auto kSetBound = set_texture_parameter<By::target>;

constexpr EntryPoint kEntryPoints[] = {
    PARAMETER_CALLS(Tex, kSetBound, any_api, border_colors),
    PARAMETER_CALLS(Texture, set_texture_parameter<By::name>, ARB_direct_state_access,
                    ARB_direct_state_access),
    PARAMETER_CALLS(Sampler, set_sampler_parameter, es30, border_colors),
    GL_ENTRY_AS(TexParameterx, (SetScalar<kSetBound, Numbers::fixed_point>), es11),
    GL_ENTRY_AS(TexParameterxOES, (SetScalar<kSetBound, Numbers::fixed_point>), OES_fixed_point),
    VECTOR_CALLS(Tex, xv, kSetBound, Numbers::fixed_point, es11),
    VECTOR_CALLS(Tex, xvOES, kSetBound, Numbers::fixed_point, OES_fixed_point),
};

}  // namespace

constinit const ApiTable kTextureParameterApi{kEntryPoints};

}  // namespace paneless::gl
