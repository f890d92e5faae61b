#include "gl/texture/targets.h"

#include "gl/texture/border.h"

namespace paneless::gl {
namespace {

std::optional<TextureType> match(const Context& gl, GLenum TextureTypeInfo::*column, GLenum target,
                                 TextureTypes allowed) {
  for (size_t i = 0; i < kTextureTypeCount && target != GL_NONE; ++i) {
    const auto type = static_cast<TextureType>(i);
    if (info(type).*column == target && gl.has(info(type).needs) && allowed.any(type)) return type;
  }
  return {};
}

Failure refuse_target(Context& gl, GLenum target) {
  return gl.fail(GL_INVALID_ENUM, "0x%04X is not a texture target that this call takes", target);
}

// Null, with no error, unless the target is that of a proxy.
Texture* match_proxy(Context& gl, Naming naming, TextureTypes allowed) {
  if (naming.by == By::name || !gl.has(desktop)) return nullptr;
  const auto type = match(gl, &TextureTypeInfo::proxy, naming.id, allowed);
  if (!type) return nullptr;
  std::shared_ptr<Texture>& proxy = gl.textures.proxies[static_cast<size_t>(*type)];
  if (!proxy) {
    proxy = std::make_shared<Texture>(0, *type);
    proxy->is_proxy = true;
  }
  return proxy.get();
}

std::optional<TextureImage> image_of(Context& gl, Texture& texture, GLint level, uint32_t face,
                                     bool has_all_faces) {
  if (!check_level(gl, texture.type, level)) return {};
  return TextureImage{&texture, static_cast<uint32_t>(level), face, has_all_faces};
}

// Between the order of a program and that of the storage, either way.
Size reordered(TextureType type, Size size) {
  return type == TextureType::array_1d ? Size{size.width, size.depth, size.height} : size;
}

gpu::Extent extent_of(Size size) {
  return {static_cast<uint32_t>(size.width), static_cast<uint32_t>(size.height),
          static_cast<uint32_t>(size.depth)};
}

}  // namespace

std::optional<Target> texture_target(Context& gl, GLenum target, TextureTypes allowed) {
  if (const auto type = match(gl, &TextureTypeInfo::name, target, allowed)) return Target{*type};
  return refuse_target(gl, target);
}

std::optional<Target> match_image_target(const Context& gl, GLenum target, TextureTypes allowed) {
  const GLenum face = target - GL_TEXTURE_CUBE_MAP_POSITIVE_X;
  if (face < 6 && allowed.any(TextureType::cube_map)) return Target{TextureType::cube_map, face};
  allowed.remove(TextureType::cube_map);
  const auto type = match(gl, &TextureTypeInfo::name, target, allowed);
  return type ? std::optional(Target{*type}) : std::nullopt;
}

Texture* find_texture(Context& gl, Naming naming, TextureTypes allowed) {
  if (naming.by == By::target) {
    const auto found = texture_target(gl, naming.id, allowed);
    return found ? gl.textures.bound(gl.textures.active_unit, found->type).get() : nullptr;
  }
  Texture* texture = gl.shared().textures.find(naming.id);
  if (!texture) return gl.fail(GL_INVALID_OPERATION, "%u is not a texture", naming.id);
  if (allowed.any(texture->type)) return texture;
  return gl.fail(GL_INVALID_OPERATION, "this call does not take a texture of target 0x%04X",
                 info(texture->type).name);
}

Texture* find_texture_or_proxy(Context& gl, Naming naming, TextureTypes allowed) {
  Texture* proxy = match_proxy(gl, naming, allowed);
  return proxy ? proxy : find_texture(gl, naming, allowed);
}

Offset TextureImage::origin() const {
  return has_all_faces ? Offset() : inside_border(texture->type, -static_cast<GLint>(stored().border));
}

gpu::Region TextureImage::whole() const {
  const StoredImage image = with_border(texture->type, stored());
  return {image.picture, 0, 0, image.has_pixels() ? image.extent : stored().extent};
}

void TextureImage::changed(Context& gl) const {
  if (!has_all_faces) copy_out_of_border(gl, stored());
  texture->update_mipmaps(gl, level);
}

Size TextureImage::size() const {
  const gpu::Extent extent = has_all_faces ? stored().extent : with_border(texture->type, stored()).extent;
  return reordered(texture->type, {static_cast<GLsizei>(extent.width), static_cast<GLsizei>(extent.height),
                                   static_cast<GLsizei>(extent.depth * (has_all_faces ? 6 : 1))});
}

std::optional<TextureImage> find_image(Context& gl, Naming naming, GLint level, TextureTypes allowed) {
  if (naming.by == By::name) {
    Texture* texture = find_texture(gl, naming, allowed);
    return texture ? image_of(gl, *texture, level, 0, texture->faces() > 1) : std::nullopt;
  }
  const auto found = match_image_target(gl, naming.id, allowed);
  if (!found) return refuse_target(gl, naming.id);
  return image_of(gl, *gl.textures.bound(gl.textures.active_unit, found->type), level, found->face, false);
}

std::optional<TextureImage> find_image_to_update(Context& gl, Naming naming, GLint level,
                                                 TextureTypes types) {
  if (naming.by == By::name && types == kDeepTypes) {
    types |= TextureType::cube_map;
  } else if (naming.by == By::name) {
    types.remove(TextureType::cube_map);
  }
  return find_image(gl, naming, level, types);
}

std::optional<TextureImage> find_image_or_proxy(Context& gl, Naming naming, GLint level,
                                                TextureTypes allowed) {
  Texture* proxy = match_proxy(gl, naming, allowed);
  return proxy ? image_of(gl, *proxy, level, 0, false) : find_image(gl, naming, level, allowed);
}

std::optional<TextureImage> replaceable_image(Context& gl, GLenum target, GLint level, TextureTypes allowed) {
  const auto image = find_image_or_proxy(gl, {By::target, target}, level, allowed);
  if (image && image->texture->is_immutable())
    return gl.fail(GL_INVALID_OPERATION, "the texture is immutable");
  return image;
}

Size largest_size(const Limits& limits, TextureType type) {
  if (type == TextureType::buffer) return {limits.texture_buffer_size};
  if (type == TextureType::texture_3d)
    return {limits.texture_3d_size, limits.texture_3d_size, limits.texture_3d_size};
  const GLint side = kCubeTypes.any(type) ? limits.cube_map_texture_size : limits.texture_size;
  const bool is_line = info(type).layer_type == TextureType::texture_1d;
  return reordered(type, {side, is_line ? 1 : side, kArrayTypes.any(type) ? limits.array_texture_layers : 1});
}

bool is_within_limits(const Limits& limits, TextureType type, uint32_t level, gpu::Extent extent) {
  const gpu::Extent largest = extent_of(reordered(type, largest_size(limits, type)));
  return std::max(extent.width, extent.height) <= largest.width >> level &&
         extent.depth <= largest.depth >> (type == TextureType::texture_3d ? level : 0);
}

bool check_level(Context& gl, TextureType type, GLint level) {
  const GLint levels =
      kSingleLevelTypes.any(type) ? 1 : std::bit_width<GLuint>(largest_size(gl.limits, type).width);
  if (level >= 0 && level < levels) return true;
  return gl.fail(GL_INVALID_VALUE, "no texture of this type has a level %d", level);
}

Offset inside_border(TextureType type, GLint border) {
  return {border, info(type).layer_type == TextureType::texture_1d ? 0 : border,
          type == TextureType::texture_3d ? border : 0};
}

std::optional<gpu::Extent> check_extent(Context& gl, const Texture& texture, uint32_t level, Size size,
                                        GLint border) {
  if (border != 0 && (border != 1 || !gl.has(compat) || texture.type == TextureType::rectangle))
    return gl.fail(GL_INVALID_VALUE, "the texture cannot have a border of %d", border);
  const Offset inside = inside_border(texture.type, border);
  if (size.width < 2 * inside.x || size.height < 2 * inside.y || size.depth < 2 * inside.z)
    return gl.fail(GL_INVALID_VALUE, "the size is negative");
  size = {size.width - 2 * inside.x, size.height - 2 * inside.y, size.depth - 2 * inside.z};
  const gpu::Extent extent = extent_of(reordered(texture.type, size));
  if (!texture.is_proxy && !is_within_limits(gl.limits, texture.type, level, extent)) {
    return gl.fail(GL_INVALID_VALUE, "%d x %d x %d is too large for level %u", size.width, size.height,
                   size.depth, level);
  }
  if (kCubeTypes.any(texture.type) && size.width != size.height)
    return gl.fail(GL_INVALID_VALUE, "the faces of a cube map must be square");
  if (texture.type == TextureType::cube_map_array && size.depth % 6 != 0)
    return gl.fail(GL_INVALID_VALUE, "%d layers are not a whole number of cubes", size.depth);
  return extent;
}

bool suits(const Context& gl, TextureType type, const InternalFormat& format) {
  const gpu::FormatInfo& layout = format.info();
  if (!layout.is_color())
    return type != TextureType::texture_3d && (type != TextureType::cube_map || gl.has(es30));
  if (!layout.is_compressed() || type == TextureType::texture_2d || type == TextureType::cube_map)
    return true;
  if (type == TextureType::texture_3d && layout.compression == gpu::Compression::astc)
    return gl.has(KHR_texture_compression_astc_sliced_3d);
  if (type == TextureType::texture_3d)
    return format.name >= GL_COMPRESSED_RGBA_BPTC_UNORM &&
           format.name <= GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT;
  return kDeepTypes.any(type) && format.name != GL_ETC1_RGB8_OES;
}

bool check_format_suits(Context& gl, TextureType type, const InternalFormat& format) {
  if (suits(gl, type, format)) return true;
  // GL has no compressed format of one dimension.
  return gl.fail(type == TextureType::texture_1d ? GL_INVALID_ENUM : GL_INVALID_OPERATION,
                 "a texture of this type cannot have format 0x%04X", format.name);
}

std::optional<gpu::Region> check_region(Context& gl, const StoredImage& image, Offset offset, Size size,
                                        GLenum outside) {
  if (std::min({size.width, size.height, size.depth}) < 0)
    return gl.fail(GL_INVALID_VALUE, "the size is negative");
  if (std::min({offset.x, offset.y, offset.z}) < 0) return gl.fail(outside, "the offset is negative");
  if (!image.format) return gl.fail(GL_INVALID_OPERATION, "the image has not been specified");
  if (int64_t{offset.x} + size.width > image.extent.width ||
      int64_t{offset.y} + size.height > image.extent.height ||
      int64_t{offset.z} + size.depth > image.extent.depth) {
    return gl.fail(outside, "the region is outside the image of %u x %u x %u", image.extent.width,
                   image.extent.height, image.extent.depth);
  }
  return gpu::Region{image.layer(offset.z), static_cast<uint32_t>(offset.x), static_cast<uint32_t>(offset.y),
                     extent_of(size)};
}

std::optional<gpu::Region> check_region(Context& gl, const TextureImage& image, Offset offset, Size size,
                                        GLenum outside) {
  Texture& texture = *image.texture;
  if (texture.type == TextureType::array_1d) std::swap(offset.y, offset.z);
  if (!image.has_all_faces) {
    const Offset origin = image.origin();
    const auto from = [](GLint start, GLint at) { return std::min(at, INT32_MAX + start) - start; };
    copy_into_border(gl, image.stored());
    auto region = check_region(gl, with_border(texture.type, image.stored()),
                               {from(origin.x, offset.x), from(origin.y, offset.y), from(origin.z, offset.z)},
                               reordered(texture.type, size), outside);
    // An image that is all border has no storage.
    if (region && image.stored().border != 0 && !image.stored().has_pixels()) region->extent = {0, 0, 0};
    return region;
  }
  if (!texture.is_consistent({image.level, image.level}))
    return gl.fail(GL_INVALID_OPERATION, "the faces of the cube map differ or are missing");
  return check_region(gl, texture.whole_level(image.level), offset, size, outside);
}

bool is_block_aligned(const gpu::Region& region) {
  if (!region.first.image) return true;
  const auto aligned = [](uint32_t block, uint32_t start, uint32_t size, uint32_t edge) {
    return start % block == 0 && (size % block == 0 || start + size == edge);
  };
  const gpu::FormatInfo& layout = gpu::info(region.first.format());
  const gpu::Extent whole = region.first.extent();
  return aligned(layout.block_width, region.x, region.extent.width, whole.width) &&
         aligned(layout.block_height, region.y, region.extent.height, whole.height);
}

bool check_compressible(Context& gl, const InternalFormat& format) {
  if (format.takes_pixels()) return true;
  return gl.fail(GL_INVALID_OPERATION, "pixels cannot be compressed to format 0x%04X", format.name);
}

bool check_compressible(Context& gl, const InternalFormat& format, const gpu::Region& region) {
  return check_compressible(gl, format) &&
         (is_block_aligned(region) || gl.fail(GL_INVALID_OPERATION, "the region splits a block"));
}

}  // namespace paneless::gl
