#include "gl/texture/sampling.h"

#include "base/settings.h"
#include "gl/fixed/state.h"
#include "gl/legacy/hooks.h"
#include "gl/texture/border.h"
#include "gl/texture/targets.h"

namespace paneless::gl {
namespace {

using gpu::Component;

// Every device can sample images with this many samples.
constexpr uint32_t kBlankSamples = 4;

bool reads_stencil(const Texture& texture, const InternalFormat& format) {
  return format.info().stencil_bits != 0 && (texture.reads_stencil || format.info().depth_bits == 0);
}

// The conditions of ES 3.2 §8.17 that concern filtering.
bool can_filter(const Context& gl, const Texture& texture, const StoredImage& base,
                const SamplerState& state) {
  if (reads_stencil(texture, *base.format)) return false;
  // Desktop drivers take the nearest integer, and programs leave the default filter on.
  if (gl.has(desktop) && base.format->info().is_integer()) return true;
  // OES_depth_texture lets its formats be filtered as they are.
  return gl.has(base.format->filterable) ||
         (!base.format->info().is_color() && (state.desc.compare || base.is_unsized()));
}

// What a sampler of this type takes the format's bits for; none if it cannot read them. GL leaves the other
// sign undefined, and programs count on drivers to read it.
gpu::Format format_for(SamplerType type, gpu::Format format) {
  if (gpu::info(format).numeric == type.numeric) return format;
  return type.numeric == NumericType::floating ? gpu::Format::none : gpu::with_other_sign(format);
}

bool is_readable(const Context& gl, const Texture& texture, const SamplerState& state, SamplerType type) {
  if (!texture.has_levels_for(state)) return false;
  const StoredImage& base = texture.image(texture.levels().first);
  if (!kMultisampleTypes.any(texture.type) && state.filters() && !can_filter(gl, texture, base, state))
    return false;
  if (reads_stencil(texture, *base.format)) return type.numeric == NumericType::unsigned_integer;
  return format_for(type, base.format->layout) != gpu::Format::none &&
         (!type.shadow || base.bits(kDepthComponent) != 0);
}

// GL 4.6 compatibility table 15.1
gpu::Swizzle spreading_of(GLenum base, const InternalFormat& format) {
  using enum Component;
  switch (base) {
    case GL_ALPHA: return {zero, zero, zero, format.info().is_color() ? alpha : red};
    case GL_LUMINANCE: return {red, red, red, one};
    case GL_LUMINANCE_ALPHA: return {red, red, red, alpha};
    case GL_INTENSITY: return {red, red, red, red};
    // A pbuffer with alpha can be bound as a texture without.
    default: return {red, green, blue, base == GL_RGBA ? alpha : one};
  }
}

gpu::ViewDesc view_of(const Context& gl, const Texture& texture, LevelRange range,
                      const gpu::Subresource& picture, SamplerType type) {
  const StoredImage& base = texture.image(range.first);
  const gpu::Swizzle swizzle =
      spreading_of(type.shadow && gl.has(compat) ? GL_RED : base_format(gl, texture), *base.format);
  return {.usage = reads_stencil(texture, *base.format) ? gpu::ViewDesc::Usage::sampled_stencil
                                                        : gpu::ViewDesc::Usage::sampled,
          .type = info(texture.type).image_type,
          .layer = picture.layer,
          .layers = kArrayTypes.any(texture.type) ? base.extent.depth : texture.faces(),
          .level = picture.level,
          .levels = texture.count_gathered(range),
          .swizzle = compose(swizzle, texture.swizzle),
          .format = picture.alias};
}

bool is_seamless(const Context& gl) {
  return gl.render.seamless_cube_maps && gl.has(es30);
}

// Bit i is set if coordinate i can reach the border. With GL_CLAMP that takes a linear filter.
uint32_t bordered_coordinates(const SamplerState& state) {
  const bool is_linear = std::max(state.desc.mag_filter, state.desc.min_filter) == gpu::Filter::linear;
  uint32_t mask = 0;
  for (size_t i = 0; i < state.clamps.size(); ++i)
    mask |= uint32_t{state.desc.wrap[i] == gpu::Wrap::clamp_to_border && (is_linear || !state.clamps[i])}
            << i;
  return mask;
}

// A bit for each coordinate that is wrapped.
uint32_t coordinates_of(TextureType type) {
  const Offset sides = inside_border(type, 1);
  return sides.x | sides.y << 1 | sides.z << 2;
}

// Whether the picture with the border texels is read, which has one level and cannot repeat.
bool reads_border_texels(const Context& gl, const Texture& texture, const SamplerState& state,
                         SamplerType type) {
  const uint32_t coordinates = coordinates_of(texture.type);
  return (bordered_coordinates(state) & coordinates) == coordinates && !state.uses_mipmaps() &&
         !type.fetched && !kCubeTypes.any(texture.type) && gl.has(compat) &&
         texture.image(texture.levels().first).bordered.image;
}

// Not every device filters depths that are not compared, but a copy of them as colours can be.
constexpr gpu::Format kDepthsAsColors = gpu::Format::r32f;

bool filters_copy(const Context& gl, const Texture& texture, const SamplerState& state, SamplerType type) {
  const StoredImage& base = texture.image(texture.levels().first);
  const gpu::Adapter& adapter = gl.device().adapter();
  return base.bits(kDepthComponent) != 0 && !type.shadow && !type.fetched &&
         type.numeric == NumericType::floating && base.samples == 0 && state.filters() &&
         !gpu::is_filterable(adapter, base.picture.format()) && gpu::is_filterable(adapter, kDepthsAsColors);
}

// GL 4.6 §9.3.1 lets a draw sample the picture that it draws to.
bool is_in_feedback_loop(const Context& gl, const Texture::Sampled& sampled) {
  gpu::Image& image = *sampled.descriptor.image;
  const auto is_sampled = [&](uint32_t level) {
    const gpu::ViewDesc view = image.desc_of(sampled.descriptor.view);
    return level - view.level < (sampled.sampler.uses_mipmaps() ? view.levels : 1);
  };
  return std::ranges::any_of(attached_colors(gl), [&](const gpu::Subresource* picture) {
    return picture && picture->image.get() == &image && is_sampled(picture->level);
  });
}

// States that sample alike come out alike, and so share a sampler.
gpu::SamplerDesc sampler_of(Context& gl, const Texture& texture, const StoredImage& base,
                            const SamplerState& state, SamplerType type, const gpu::Swizzle& swizzle) {
  if (kMultisampleTypes.any(texture.type)) return {};
  gpu::SamplerDesc desc = state.desc;
  for (size_t i = 0; i < desc.wrap.size(); ++i) {
    // The border colour is not for an image that has border texels.
    if (desc.wrap[i] == gpu::Wrap::clamp_to_border &&
        (base.border != 0 || !(bordered_coordinates(state) >> i & 1)))
      desc.wrap[i] = gpu::Wrap::clamp_to_edge;
  }
  desc.compare = type.shadow;
  desc.seamless = !kCubeTypes.any(texture.type) || is_seamless(gl);
  if (desc.min_filter == gpu::Filter::linear) desc.anisotropy = static_cast<uint8_t>(state.anisotropy);
  const bool has_integers = type.numeric != NumericType::floating;
  if (has_integers && state.filters())
    gl.warn("texture %u holds integers, so its linear filter makes it incomplete; the nearest texel is read",
            texture.name);
  const gpu::Format filtered =
      filters_copy(gl, texture, state, type) ? kDepthsAsColors : base.picture.format();
  if (has_integers || (!type.shadow && !gpu::is_filterable(gl.device().adapter(), filtered))) {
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

// A blank of one channel reads as (0, 0, 0, 1).
const gpu::Descriptor& blank_texture(Context& gl, SamplerType type) {
  constexpr gpu::Format kByNumericType[] = {gpu::Format::r8, gpu::Format::r8i, gpu::Format::r8ui};
  const gpu::Format format =
      type.shadow ? gpu::Format::d16 : kByNumericType[static_cast<size_t>(type.numeric)];
  gpu::Descriptor& blank = gl.textures.blanks[{type.texture, format}];
  if (blank.image || blank.buffer.block) return blank;
  gpu::Descriptor made = blank_descriptor(gl, type.texture, format, gpu::ViewDesc::Usage::sampled);
  if (made.image)
    made.sampler = gl.device().samplers().get({.compare = type.shadow, .compare_op = gpu::CompareOp::never});
  return blank = std::move(made);
}

gpu::Descriptor describe(Context& gl, Texture& texture, const SamplerState& state, SamplerType type) {
  const LevelRange range = texture.levels();
  const InternalFormat& format = *texture.image(range.first).format;
  const bool changes_sign = format.info().is_color() && format.info().numeric != type.numeric;
  if (changes_sign) texture.make_writable(gl);
  texture.gather(gl, state.uses_mipmaps() ? range : LevelRange{range.first, range.first});
  const StoredImage& base = texture.image(range.first);
  const bool is_bordered = reads_border_texels(gl, texture, state, type);
  if (is_bordered) copy_into_border(gl, base);
  const gpu::Subresource& stored = is_bordered ? base.bordered : base.picture;
  gpu::Subresource picture = state.decodes_srgb || type.fetched ? stored : stored.without_srgb();
  if (changes_sign) {
    picture = picture.seen_as(format_for(type, picture.format()));
    if (!picture.image->can_be_seen_as(picture.format())) return blank_texture(gl, type);
  }
  gpu::ViewDesc view = view_of(gl, texture, range, picture, type);
  if (is_bordered) view.levels = 1;
  gpu::SamplerDesc sampler = sampler_of(gl, texture, base, state, type, view.swizzle);
  if (sampler.border_format != gpu::Format::none)
    sampler.border_format = filters_copy(gl, texture, state, type) ? kDepthsAsColors : picture.format();
  return {picture.image, picture.image->view(view), gl.device().samplers().get(sampler)};
}

// The buffer may have moved or been resized, so the texture keeps nothing of it.
const gpu::Descriptor& sampled_buffer(Context& gl, GLuint unit, SamplerType type) {
  const TexelBuffer& texels = gl.textures.bound(unit, TextureType::buffer)->buffer;
  gpu::BufferRange range = texels.range(gl, gpu::Access::read);
  if (!range.block || format_for(type, texels.format->layout) == gpu::Format::none)
    return blank_texture(gl, type);
  gpu::Descriptor& made = gl.textures.last_texels;
  made = texels.format->is_luminance_or_alpha()
             ? spread_texels(gl, texels)
             : gpu::Descriptor{.buffer = std::move(range), .texel_format = texels.format->layout};
  made.texel_format = format_for(type, made.texel_format);
  return made;
}

// Each texture holds on to its last sampler, and each batch to those that it uses.
void release_samplers(Context& gl) {
  gl.shared().textures.for_each([](Texture& texture) { texture.sampled.reset(); });
  gl.stream().finish();
  gl.device().samplers().trim();
}

// Null if it has to be brought up to date, and may not be now.
Texture* look_up_texture(Context& gl, GLuint unit, SamplerType type) {
  Texture& texture = *gl.textures.bound(unit, type.texture);
  std::optional<SamplerState> biased;
  if (gl.has(compat) && gl.fixed->units[unit].environment.lod_bias != 0) {
    biased = sampler_state(gl, unit, texture);
    biased->desc.lod_bias += gl.fixed->units[unit].environment.lod_bias;
  }
  const SamplerState& state = biased ? *biased : sampler_state(gl, unit, texture);
  const auto& last = texture.sampled;
  // An export moves an image's storage, and with it the views.
  if (!last || last->descriptor.image->handover || last->type != type || last->sampler != state ||
      last->for_es1 != gl.has(es11) || last->for_compat != gl.has(compat) ||
      last->is_seamless != is_seamless(gl)) {
    if (!gl.may_change_objects()) return nullptr;
    if (gl.device().samplers().is_crowded()) release_samplers(gl);
    const bool is_complete = is_readable(gl, texture, state, type);
    texture.sampled = {state,
                       type,
                       gl.has(es11),
                       gl.has(compat),
                       is_seamless(gl),
                       is_complete,
                       is_complete ? describe(gl, texture, state, type) : blank_texture(gl, type),
                       is_complete && filters_copy(gl, texture, state, type)};
  }
  return &texture;
}

}  // namespace

const SamplerState& sampler_state(const Context& gl, GLuint unit, const Texture& texture) {
  const Sampler* sampler = unit < gl.textures.units.size() ? gl.textures.units[unit].sampler.get() : nullptr;
  return sampler ? sampler->state : texture.sampler;
}

shader::Wrapping wrapping_of(Context& gl, GLuint unit, SamplerType type) {
  const Texture& texture = *gl.textures.bound(unit, type.texture);
  const SamplerState& state = sampler_state(gl, unit, texture);
  const uint32_t bordered = bordered_coordinates(state);
  if (bordered == 0 || (kCubeTypes | kMultisampleTypes | TextureType::buffer).any(texture.type)) return 0;
  shader::Wrapping wrapping = (state.clamps[0] | state.clamps[1] << 1 | state.clamps[2] << 2) & bordered &
                              coordinates_of(texture.type);
  if (wrapping != 0 && state.desc.mag_filter != state.desc.min_filter) wrapping |= shader::kHasNearestFilter;
  return wrapping | (reads_border_texels(gl, texture, state, type) ? shader::kHasBorderTexels : 0);
}

GLenum base_format(const Context& gl, const Texture& texture) {
  const StoredImage& base = texture.image(texture.levels().first);
  if (base.format->is_luminance_or_alpha()) return base.format->format;
  if (base.bits(kDepthComponent) != 0) {
    // OES_depth_texture reads depth as luminance.
    if (gl.has(es) && base.is_unsized()) return GL_LUMINANCE;
    return gl.has(compat) && !reads_stencil(texture, *base.format) ? texture.depth_mode : GL_RED;
  }
  return base.bits(3) != 0 ? GL_RGBA : base.bits(2) != 0 ? GL_RGB : base.bits(1) != 0 ? GL_RG : GL_RED;
}

gpu::Descriptor blank_descriptor(Context& gl, TextureType type, gpu::Format format,
                                 gpu::ViewDesc::Usage usage) {
  if (type == TextureType::buffer) {
    if (gl.device().has(gpu::Capability::null_descriptors)) return {.texel_format = format};
    const uint64_t size = gpu::info(format).bytes;
    const gpu::Buffer texel(gl.stream(), size, nullptr, gpu::Placement::upload, gpu::Buffer::Role::pinned);
    return {.buffer = texel.range(0, size), .texel_format = format};
  }
  const gpu::ImageDesc desc{.format = format,
                            .extent = {1, 1},
                            .type = info(type).image_type,
                            .layers = kCubeTypes.any(type) ? 6U : 1U,
                            .samples = kMultisampleTypes.any(type) ? kBlankSamples : 1,
                            .writable = usage == gpu::ViewDesc::Usage::storage};
  const auto image = gpu::Image::create(gl.device(), desc);
  return {image, image->view({.usage = usage, .type = desc.type, .layers = desc.layers})};
}

const gpu::Descriptor& sampled_texture(Context& gl, GLuint unit, SamplerType type) {
  if (type.texture == TextureType::buffer) return sampled_buffer(gl, unit, type);
  Texture* texture = look_up_texture(gl, unit, type);
  if (!texture) return blank_texture(gl, type);
  const gpu::Descriptor& own = texture->sampled->descriptor;
  if (texture->sampled->filters_copy)
    return gl.textures.last_texels = texture->sampled_copy.describe(gl, own, kDepthsAsColors);
  if (copies_feedback_loops(gl) && is_in_feedback_loop(gl, *texture->sampled))
    return gl.textures.last_texels = texture->sampled_copy.describe(gl, own, own.image->desc().format);
  return own;
}

const Texture* complete_texture(Context& gl, GLuint unit, SamplerType type) {
  const Texture* texture = look_up_texture(gl, unit, type);
  return texture && texture->sampled->is_complete ? texture : nullptr;
}

bool copies_feedback_loops(const Context& gl) {
  return gl.has(ARB_texture_barrier) &&
         (gl.device().has(gpu::Quirk::feedback_loops_corrupt) || settings().debug.discrete);
}

}  // namespace paneless::gl
