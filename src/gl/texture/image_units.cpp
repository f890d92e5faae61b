// ES 3.1 §8.22
#include "gl/texture/image_units.h"

#include "gl/chapter.h"
#include "gl/texture/targets.h"
#include "gpu/transfer/copy.h"

namespace paneless::gl {
namespace {

constexpr GLenum kImageFormats[] = {GL_RGBA32F, GL_RGBA16F, GL_R32F,       GL_RGBA32UI, GL_RGBA16UI,
                                    GL_RGBA8UI, GL_R32UI,   GL_RGBA32I,    GL_RGBA16I,  GL_RGBA8I,
                                    GL_R32I,    GL_RGBA8,   GL_RGBA8_SNORM};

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
  if (!is_image_format(format))
    return gl.error(GL_INVALID_VALUE, "0x%04X is not a format of an image unit", format);
  if (texture && !texture->is_immutable())
    return gl.error(GL_INVALID_OPERATION, "texture %u is not immutable", name);

  if (texture && is_image_format(texture->image(0).requested)) texture->make_writable(gl);
  gl.textures.image_units[unit] = {std::move(texture), level, layered != GL_FALSE, layer, access, format};
  gl.touch(Dirty::textures);
}

// The view through which a shader sees the unit, unless the unit is invalid or does not suit the shader.
std::optional<gpu::ViewDesc> view_of(const ImageUnit& unit, TextureType wanted, gpu::Format layout) {
  const Texture* texture = unit.texture.get();
  if (!texture || texture->type == TextureType::multisample_2d) return {};
  const auto level = static_cast<uint32_t>(unit.level);
  const StoredImage& image = texture->image(level);
  if (level < texture->levels().first || level > texture->levels().last ||
      !is_image_format(image.requested) || image.format->info().bytes != gpu::info(layout).bytes) {
    return {};
  }
  gpu::ViewDesc view{.usage = gpu::ViewDesc::Usage::storage, .level = level, .format = layout};
  if (unit.layered || texture->type == TextureType::texture_2d) {
    view.type = texture->image_type();
    return texture->type == wanted ? std::optional(view) : std::nullopt;
  }
  view.layer = unit.layer;
  if (wanted != TextureType::texture_2d || view.layer >= image.extent.depth * texture->faces()) return {};
  return view;
}

gpu::Descriptor slice_copy(Context& gl, const ImageUnit& unit, gpu::Format layout) {
  gl.claim_objects();
  std::shared_ptr<gpu::Image>& copy = unit.texture->slice_copies[{unit.level, unit.layer}];
  if (!copy) {
    const gpu::Subresource& level = unit.texture->image(unit.level).picture;
    copy = gpu::Image::create(gl.device(),
                              {.format = level.format(), .extent = level.extent(), .writable = true});
  }
  return {copy, copy->view({.usage = gpu::ViewDesc::Usage::storage, .format = layout})};
}

bool is_bound(const gpu::Image* image, std::span<const gpu::StageBindings> stages) {
  for (const gpu::StageBindings& stage : stages) {
    for (const gpu::Descriptor& descriptor : stage.descriptors) {
      if (descriptor.image.get() == image) return true;
    }
  }
  return false;
}

constexpr EntryPoint kEntryPoints[] = {GL_ENTRY(BindImageTexture, es31)};

#define IMAGE_BINDING(name, value) \
  GL_INDEXED_STATE(GL_IMAGE_BINDING_##name, es31, gl.limits.image_units, value)
constexpr IndexedQuery kIndexedQueries[] = {
    IMAGE_BINDING(NAME, name_of(gl.textures.image_units[index].texture)),
    IMAGE_BINDING(LEVEL, gl.textures.image_units[index].level),
    IMAGE_BINDING(LAYERED, gl.textures.image_units[index].layered),
    IMAGE_BINDING(LAYER, gl.textures.image_units[index].layer),
    IMAGE_BINDING(ACCESS, gl.textures.image_units[index].access),
    IMAGE_BINDING(FORMAT, gl.textures.image_units[index].format),
};

}  // namespace

constinit const Chapter kImageUnitChapter{kEntryPoints, {}, kIndexedQueries};

bool is_image_format(GLenum name) {
  return std::find(std::begin(kImageFormats), std::end(kImageFormats), name) != std::end(kImageFormats);
}

void SliceCopies::fill(Context& gl, std::span<const gpu::StageBindings> stages) {
  for (const ImageUnit& unit : gl.textures.image_units) {
    if (!unit.texture) continue;
    const auto found = unit.texture->slice_copies.find({unit.level, unit.layer});
    if (found == unit.texture->slice_copies.end() || !found->second || !is_bound(found->second.get(), stages))
      continue;
    const Pair pair{unit.texture->image(unit.level).layer(unit.layer), {found->second}};
    gpu::copy_bits(gl.stream(), gpu::Region::of(pair.slice), gpu::Region::of(pair.copy));
    if (unit.access != GL_READ_ONLY) written_.push_back(pair);
  }
}

void SliceCopies::write_back(Context& gl) const {
  for (const Pair& pair : written_)
    gpu::copy_bits(gl.stream(), gpu::Region::of(pair.copy), gpu::Region::of(pair.slice));
}

gpu::Descriptor storage_image(Context& gl, GLuint unit, SamplerType type, GLenum format) {
  // The shader's format wins over the unit's: if they differ, the result is undefined anyway.
  const gpu::Format layout = sized_format(gl, format)->layout;
  const ImageUnit& binding = gl.textures.image_units[unit];
  if (const auto view = view_of(binding, type.texture, layout)) {
    const bool is_slice = binding.texture->type == TextureType::texture_3d && !binding.layered;
    if (is_slice && !gl.device().has(gpu::Capability::slice_views)) return slice_copy(gl, binding, layout);
    const std::shared_ptr<gpu::Image>& image = binding.texture->image(0).picture.image;
    return {image, image->view(*view)};
  }
  // A new image each time, so that nothing stored to it comes back.
  const Texture shape(0, type.texture);
  const auto blank = gpu::Image::create(gl.device(), {.format = layout,
                                                      .extent = {1, 1},
                                                      .type = shape.image_type(),
                                                      .layers = shape.faces(),
                                                      .writable = true});
  return {blank, blank->view(
                     {.usage = gpu::ViewDesc::Usage::storage, .type = shape.image_type(), .format = layout})};
}

}  // namespace paneless::gl
