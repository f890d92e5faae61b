// GL 4.6 §8.26
#include "gl/texture/image_units.h"

#include "gl/api/api_table.h"
#include "gl/texture/targets.h"
#include "gpu/transfer/copy.h"

namespace paneless::gl {
namespace {

constexpr GLenum kImageFormats[] = {GL_RGBA32F, GL_RGBA16F, GL_R32F,       GL_RGBA32UI, GL_RGBA16UI,
                                    GL_RGBA8UI, GL_R32UI,   GL_RGBA32I,    GL_RGBA16I,  GL_RGBA8I,
                                    GL_R32I,    GL_RGBA8,   GL_RGBA8_SNORM};
constexpr GLenum kDesktopImageFormats[] = {
    GL_RG32F,        GL_RG16F,      GL_R16F,      GL_R11F_G11F_B10F, GL_RGB10_A2UI, GL_RG32UI, GL_RG16UI,
    GL_RG8UI,        GL_R16UI,      GL_R8UI,      GL_RG32I,          GL_RG16I,      GL_RG8I,   GL_R16I,
    GL_R8I,          GL_RGBA16,     GL_RGB10_A2,  GL_RG16,           GL_RG8,        GL_R16,    GL_R8,
    GL_RGBA16_SNORM, GL_RG16_SNORM, GL_RG8_SNORM, GL_R16_SNORM,      GL_R8_SNORM};

const InternalFormat* format_at(const Texture& texture, uint32_t level) {
  return texture.type == TextureType::buffer ? texture.buffer.format : texture.image(level).format;
}

GLenum format_of(const Context& gl, const ImageUnit& unit) {
  if (unit.format != GL_NONE) return unit.format;
  return gl.has(es) ? GL_R32UI : GL_R8;
}

void bind(Context& gl, GLuint index, ImageUnit unit) {
  if (unit.texture) {
    const InternalFormat* format = format_at(*unit.texture, 0);
    if (!unit.texture->is_immutable() || is_image_format(gl, format->name)) unit.texture->make_writable(gl);
  }
  gl.textures.image_units[index] = std::move(unit);
  gl.touch(Dirty::textures);
}

void BindImageTexture(Context& gl, GLuint unit, GLuint name, GLint level, GLboolean layered, GLint layer,
                      GLenum access, GLenum format) {
  if (unit >= static_cast<GLuint>(gl.limits.image_units))
    return gl.error(GL_INVALID_VALUE, "there is no image unit %u", unit);
  auto texture = gl.shared().textures.share(name);
  if (name != 0 && !texture) return gl.error(GL_INVALID_VALUE, "%u is not a texture", name);
  if (level < 0 || layer < 0) return gl.error(GL_INVALID_VALUE, "the level or the layer is negative");
  if (access != GL_READ_ONLY && access != GL_WRITE_ONLY && access != GL_READ_WRITE) {
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a kind of access", access);
  }
  if (!is_image_format(gl, format))
    return gl.error(GL_INVALID_VALUE, "0x%04X is not a format of an image unit", format);
  if (texture && gl.has(es) && !texture->is_immutable() && texture->type != TextureType::buffer)
    return gl.error(GL_INVALID_OPERATION, "texture %u is not immutable", name);
  bind(gl, unit, {std::move(texture), level, layered != GL_FALSE, layer, access, format});
}

void BindImageTextures(Context& gl, GLuint first, GLsizei count, const GLuint* names) {
  bind_each(gl, first, count, names, gl.limits.image_units, [&](GLuint unit, GLuint name) {
    if (name == 0) return bind(gl, unit, {});
    const Texture* texture = find_texture(gl, {By::name, name});
    if (!texture) return;
    const InternalFormat* format = format_at(*texture, 0);
    const bool is_empty = texture->type != TextureType::buffer && !texture->image(0).has_pixels();
    if (!format || is_empty || !is_image_format(gl, format->name))
      return gl.error(GL_INVALID_OPERATION,
                      "level 0 of texture %u is empty, or has no format of an image unit", name);
    bind(gl, unit, {gl.shared().textures.share(name), 0, true, 0, GL_READ_WRITE, format->name});
  });
}

// Whether the unit is valid, and suits a shader's image of this type and layout.
bool is_usable(const Context& gl, const ImageUnit& unit, TextureType wanted, gpu::Format layout) {
  const Texture* texture = unit.texture.get();
  const auto level = static_cast<uint32_t>(unit.level);
  const InternalFormat* format = texture ? format_at(*texture, level) : nullptr;
  if (!format || !is_image_format(gl, format->name) || format->info().bytes != gpu::info(layout).bytes ||
      format->info().bytes != sized_format(gl, format_of(gl, unit))->info().bytes)
    return false;
  const bool is_whole = unit.layered && kLayeredTypes.any(texture->type);
  if (wanted != (is_whole ? texture->type : info(texture->type).layer_type)) return false;
  if (wanted == TextureType::buffer) return true;

  const LevelRange levels = texture->levels();
  if (level < levels.first || level > levels.last) return false;
  if (!texture->is_consistent(level == levels.first ? LevelRange{level, level} : levels)) return false;
  const StoredImage& image = texture->image(level);
  return image.samples <= static_cast<uint32_t>(gl.limits.image_samples) &&
         (is_whole || !kLayeredTypes.any(texture->type) ||
          static_cast<uint32_t>(unit.layer) < image.extent.depth * texture->faces());
}

gpu::Subresource picture_of(const ImageUnit& unit) {
  const bool has_one_layer = !unit.layered && kLayeredTypes.any(unit.texture->type);
  return unit.texture->whole_level(unit.level).layer(has_one_layer ? unit.layer : 0);
}

gpu::Descriptor slice_copy(Context& gl, const ImageUnit& unit, gpu::Format layout) {
  gl.textures.has_used_slice_copies = true;
  const gpu::Subresource slice = picture_of(unit);
  std::shared_ptr<gpu::Image>& copy = unit.texture->slice_copies[{unit.level, unit.layer}];
  if (!copy)
    copy = gpu::Image::create(gl.device(),
                              {.format = slice.format(), .extent = slice.extent(), .writable = true});
  return {copy, copy->view({.usage = gpu::ViewDesc::Usage::storage, .format = layout})};
}

// Nothing if the device cannot serve it.
std::optional<gpu::Descriptor> describe(Context& gl, const ImageUnit& unit, TextureType type,
                                        gpu::Format layout) {
  Texture& texture = *unit.texture;
  if (type == TextureType::buffer) {
    gpu::BufferRange range = texture.buffer.range(gl, gpu::Access::write);
    if (!range.block) return {};
    return gpu::Descriptor{.buffer = std::move(range), .texel_format = layout};
  }
  const gpu::Subresource picture = picture_of(unit);
  gpu::Image& image = *picture.image;
  const bool is_slice = image.desc().type == gpu::ImageType::volume && type != TextureType::texture_3d;
  if (!image.is_storable() || !image.can_be_seen_as(layout) ||
      (is_slice && !gl.device().has(gpu::Capability::slice_views))) {
    if (type != TextureType::texture_2d || !gpu::is_native(gl.device().adapter(), picture.format()) ||
        !gl.may_change_objects())
      return {};
    return slice_copy(gl, unit, layout);
  }
  const uint32_t layers = kArrayTypes.any(type)           ? texture.image(unit.level).extent.depth
                          : type == TextureType::cube_map ? 6
                                                          : 1;
  return gpu::Descriptor{picture.image, image.view({.usage = gpu::ViewDesc::Usage::storage,
                                                    .type = info(type).image_type,
                                                    .layer = picture.layer,
                                                    .layers = layers,
                                                    .level = picture.level,
                                                    .format = layout})};
}

bool is_bound(const gpu::Image* image, std::span<const gpu::StageBindings> stages) {
  for (const gpu::StageBindings& stage : stages) {
    for (const gpu::Descriptor& descriptor : stage.descriptors) {
      if (descriptor.image.get() == image) return true;
    }
  }
  return false;
}

constexpr EntryPoint kEntryPoints[] = {GL_ENTRY(BindImageTexture, es31),
                                       GL_ENTRY(BindImageTextures, ARB_multi_bind)};

#define IMAGE_BINDING(name, value) \
  GL_INDEXED_STATE(GL_IMAGE_BINDING_##name, es31, gl.limits.image_units, value)
constexpr IndexedQuery kIndexedQueries[] = {
    IMAGE_BINDING(NAME, name_of(gl.textures.image_units[index].texture)),
    IMAGE_BINDING(LEVEL, gl.textures.image_units[index].level),
    IMAGE_BINDING(LAYERED, gl.textures.image_units[index].layered),
    IMAGE_BINDING(LAYER, gl.textures.image_units[index].layer),
    IMAGE_BINDING(ACCESS, gl.textures.image_units[index].access),
    IMAGE_BINDING(FORMAT, format_of(gl, gl.textures.image_units[index])),
};

}  // namespace

constinit const ApiTable kImageUnitApi{kEntryPoints, {}, kIndexedQueries};

bool is_image_format(const Context& gl, GLenum name) {
  const auto is_in = [name](std::span<const GLenum> names) {
    return std::find(names.begin(), names.end(), name) != names.end();
  };
  return is_in(kImageFormats) ||
         (gl.has(ARB_shader_image_load_store | NV_image_formats) && is_in(kDesktopImageFormats));
}

void SliceCopies::fill(Context& gl, std::span<const gpu::StageBindings> stages) {
  for (const ImageUnit& unit : gl.textures.image_units) {
    if (!unit.texture) continue;
    const auto found = unit.texture->slice_copies.find({unit.level, unit.layer});
    if (found == unit.texture->slice_copies.end() || !found->second || !is_bound(found->second.get(), stages))
      continue;
    const Pair pair{picture_of(unit), {found->second}};
    gpu::copy_bits(gl.stream(), gpu::Region::of(pair.slice), gpu::Region::of(pair.copy));
    if (unit.access != GL_READ_ONLY) written_.push_back(pair);
  }
}

void SliceCopies::write_back(Context& gl) const {
  for (const Pair& pair : written_)
    gpu::copy_bits(gl.stream(), gpu::Region::of(pair.copy), gpu::Region::of(pair.slice));
}

gpu::Descriptor storage_image(Context& gl, GLuint unit, SamplerType type, GLenum format) {
  const ImageUnit& binding = gl.textures.image_units[unit];
  // The shader's format wins over the unit's: if they differ, the result is undefined anyway.
  gpu::Format layout = sized_format(gl, format != GL_NONE ? format : format_of(gl, binding))->layout;
  if (gpu::info(layout).numeric != type.numeric || !gpu::is_storable(gl.device().adapter(), layout)) {
    constexpr gpu::Format kByNumericType[] = {gpu::Format::rgba8, gpu::Format::rgba8i, gpu::Format::rgba8ui};
    layout = kByNumericType[static_cast<size_t>(type.numeric)];
  } else if (is_usable(gl, binding, type.texture, layout)) {
    if (auto descriptor = describe(gl, binding, type.texture, layout)) return std::move(*descriptor);
  }
  // A new one each time, so that nothing stored to it comes back.
  return blank_descriptor(gl, type.texture, layout, gpu::ViewDesc::Usage::storage);
}

}  // namespace paneless::gl
