#include "gl/texture/sampling.h"

#include "gl/texture/texture.h"

namespace paneless::gl {
namespace {

using gpu::Component;

// Every device can sample images with this many samples.
constexpr uint32_t kBlankSamples = 4;

bool reads_stencil(const Texture& texture, const InternalFormat& format) {
  return format.info().stencil_bits != 0 && (texture.reads_stencil || format.info().depth_bits == 0);
}

// The conditions of ES 3.1 §8.16 that concern filtering.
bool can_filter(const Context& gl, const Texture& texture, const StoredImage& base,
                const SamplerState& state) {
  if (base.format->info().is_color()) return gl.has(base.format->filterable);
  // OES_depth_texture lets its formats be filtered as they are.
  return !reads_stencil(texture, *base.format) && (state.desc.compare || base.is_unsized());
}

bool is_readable(const Context& gl, const Texture& texture, const SamplerState& state, SamplerType type) {
  if (!texture.has_levels_for(state)) return false;
  const StoredImage& base = texture.image(texture.levels().first);
  if (texture.type != TextureType::multisample_2d && state.filters() && !can_filter(gl, texture, base, state))
    return false;
  if (reads_stencil(texture, *base.format)) return type.numeric == NumericType::unsigned_integer;
  return type.numeric == base.format->info().numeric && (!type.shadow || base.bits(kDepthComponent) != 0);
}

gpu::ViewDesc view_of(const Texture& texture, LevelRange range) {
  const StoredImage& base = texture.image(range.first);
  gpu::Swizzle swizzle = gpu::kIdentitySwizzle;
  // A pbuffer with alpha can be bound as a texture without.
  if (base.bits(3) == 0) swizzle[3] = Component::one;
  // OES_depth_texture reads depth as luminance.
  if (base.bits(kDepthComponent) != 0 && base.is_unsized()) swizzle[1] = swizzle[2] = Component::red;
  return {.usage = reads_stencil(texture, *base.format) ? gpu::ViewDesc::Usage::sampled_stencil
                                                        : gpu::ViewDesc::Usage::sampled,
          .type = texture.image_type(),
          .layer = base.picture.layer,
          .level = base.picture.level,
          .levels = texture.count_gathered(range),
          .swizzle = compose(swizzle, texture.swizzle)};
}

// States that sample alike come out alike, and so share a sampler.
gpu::SamplerDesc sampler_of(Context& gl, const Texture& texture, const StoredImage& base,
                            const SamplerState& state, SamplerType type, const gpu::Swizzle& swizzle) {
  if (texture.type == TextureType::multisample_2d) return {};
  gpu::SamplerDesc desc = state.desc;
  desc.compare = type.shadow;
  desc.seamless = texture.type != TextureType::cube_map || gl.has(es30);
  if (desc.min_filter == gpu::Filter::linear) desc.anisotropy = static_cast<uint8_t>(state.anisotropy);
  if (!type.shadow && !gpu::is_filterable(gl.device().adapter(), base.picture.format())) {
    desc.min_filter = desc.mag_filter = gpu::Filter::nearest;
    desc.anisotropy = 1;
    if (state.uses_mipmaps()) desc.mip_filter = gpu::MipFilter::nearest;
  }
  if (std::find(desc.wrap.begin(), desc.wrap.end(), gpu::Wrap::clamp_to_border) != desc.wrap.end()) {
    desc.border_format = base.picture.format();
    desc.border_swizzle = swizzle;
    desc.border_is_stencil = reads_stencil(texture, *base.format);
  } else {
    desc.border = {};
  }
  return desc;
}

// A blank image of one channel reads as (0, 0, 0, 1).
gpu::Descriptor blank_texture(Context& gl, const Texture& texture, SamplerType type) {
  constexpr gpu::Format kByNumericType[] = {gpu::Format::r8, gpu::Format::r8i, gpu::Format::r8ui};
  const gpu::Format format =
      type.shadow ? gpu::Format::d16 : kByNumericType[static_cast<size_t>(type.numeric)];
  gpu::Descriptor& blank = gl.textures.blanks[{texture.type, format}];
  if (blank.image) return blank;

  const bool multisampled = texture.type == TextureType::multisample_2d;
  const auto image = gpu::Image::create(gl.device(), {.format = format,
                                                      .extent = {1, 1},
                                                      .type = texture.image_type(),
                                                      .layers = texture.faces(),
                                                      .samples = multisampled ? kBlankSamples : 1});
  blank = {image, image->view({.type = texture.image_type()}),
           gl.device().samplers().get({.compare = type.shadow, .compare_op = gpu::CompareOp::never})};
  return blank;
}

gpu::Descriptor describe(Context& gl, Texture& texture, const SamplerState& state, SamplerType type) {
  const LevelRange range = texture.levels();
  texture.gather(gl, state.uses_mipmaps() ? range : LevelRange{range.first, range.first});
  const StoredImage& base = texture.image(range.first);
  const gpu::ViewDesc view = view_of(texture, range);
  return {base.picture.image, base.picture.image->view(view),
          gl.device().samplers().get(sampler_of(gl, texture, base, state, type, view.swizzle))};
}

const Texture& look_up_texture(Context& gl, GLuint unit, SamplerType type) {
  Texture& texture = *gl.textures.bound(unit, type.texture);
  const Sampler* sampler = gl.textures.units[unit].sampler.get();
  const SamplerState& state = sampler ? sampler->state : texture.sampler;
  const auto& last = texture.sampled;
  // An export moves an image's storage, and with it the views.
  if (!last || last->descriptor.image->handover || last->type != type || last->sampler != state ||
      last->for_es1 != gl.has(es11)) {
    gl.claim_objects();
    const bool is_complete = is_readable(gl, texture, state, type);
    texture.sampled = {state, type, gl.has(es11), is_complete,
                       is_complete ? describe(gl, texture, state, type) : blank_texture(gl, texture, type)};
  }
  return texture;
}

}  // namespace

const gpu::Descriptor& sampled_texture(Context& gl, GLuint unit, SamplerType type) {
  return look_up_texture(gl, unit, type).sampled->descriptor;
}

const Texture* complete_texture(Context& gl, GLuint unit, SamplerType type) {
  const Texture& texture = look_up_texture(gl, unit, type);
  return texture.sampled->is_complete ? &texture : nullptr;
}

}  // namespace paneless::gl
