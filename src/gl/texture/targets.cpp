#include "gl/texture/targets.h"

namespace paneless::gl {
namespace {

constexpr EnumRow<TextureType> kTargets[] = {
    {GL_TEXTURE_2D, TextureType::texture_2d},
    {GL_TEXTURE_CUBE_MAP, TextureType::cube_map, es20 | OES_texture_cube_map},
    {GL_TEXTURE_3D, TextureType::texture_3d, es30 | OES_texture_3D},
    {GL_TEXTURE_2D_ARRAY, TextureType::array_2d, es30},
    {GL_TEXTURE_2D_MULTISAMPLE, TextureType::multisample_2d, es31},
    {GL_TEXTURE_EXTERNAL_OES, TextureType::external, OES_EGL_image_external},
};

GLint largest_size(const Limits& limits, TextureType type) {
  if (type == TextureType::cube_map) return limits.cube_map_texture_size;
  return type == TextureType::texture_3d ? limits.texture_3d_size : limits.texture_size;
}

}  // namespace

std::optional<Target> texture_target(Context& gl, GLenum target, TextureTypes allowed) {
  const auto* row = gl.look_up(kTargets, target, "texture target");
  if (!row) return {};
  if (!allowed.any(row->value))
    return gl.fail(GL_INVALID_ENUM, "this call does not take target 0x%04X", target);
  return Target{row->value};
}

std::optional<Target> image_target(Context& gl, GLenum target, TextureTypes allowed) {
  const GLenum face = target - GL_TEXTURE_CUBE_MAP_POSITIVE_X;
  if (face < 6 && allowed.any(TextureType::cube_map)) return Target{TextureType::cube_map, face};
  allowed.remove(TextureType::cube_map);
  return texture_target(gl, target, allowed);
}

Texture* bound_texture(Context& gl, GLenum target, TextureTypes allowed) {
  const auto found = texture_target(gl, target, allowed);
  return found ? gl.textures.bound(gl.textures.active_unit, found->type).get() : nullptr;
}

std::optional<TextureImage> bound_image(Context& gl, GLenum target, GLint level, TextureTypes allowed) {
  const auto found = image_target(gl, target, allowed);
  if (!found || !check_level(gl, found->type, level)) return {};
  return TextureImage{gl.textures.bound(gl.textures.active_unit, found->type).get(),
                      static_cast<uint32_t>(level), found->face};
}

std::optional<TextureImage> replaceable_image(Context& gl, GLenum target, GLint level, TextureTypes allowed) {
  const auto image = bound_image(gl, target, level, allowed);
  if (image && image->texture->is_immutable())
    return gl.fail(GL_INVALID_OPERATION, "the texture is immutable");
  return image;
}

bool check_level(Context& gl, TextureType type, GLint level) {
  if (level >= 0 && level < 31 && largest_size(gl.limits, type) >> level != 0) return true;
  return gl.fail(GL_INVALID_VALUE, "no texture of this type has a level %d", level);
}

std::optional<gpu::Extent> check_extent(Context& gl, TextureType type, uint32_t level, Size size,
                                        GLint border) {
  const GLint largest = largest_size(gl.limits, type) >> level;
  const GLint deepest = type == TextureType::array_2d ? gl.limits.array_texture_layers : largest;
  if (std::min({size.width, size.height, size.depth}) < 0)
    return gl.fail(GL_INVALID_VALUE, "the size is negative");
  if (size.width > largest || size.height > largest || size.depth > deepest) {
    return gl.fail(GL_INVALID_VALUE, "%d x %d x %d is too large for level %u", size.width, size.height,
                   size.depth, level);
  }
  if (type == TextureType::cube_map && size.width != size.height) {
    return gl.fail(GL_INVALID_VALUE, "the faces of a cube map must be square");
  }
  if (border != 0) return gl.fail(GL_INVALID_VALUE, "the border is not 0");
  return gpu::Extent{static_cast<uint32_t>(size.width), static_cast<uint32_t>(size.height),
                     static_cast<uint32_t>(size.depth)};
}

bool check_format_suits(Context& gl, TextureType type, const InternalFormat& format) {
  const bool is_depth = !format.info().is_color();
  if ((type == TextureType::texture_3d && (is_depth || format.info().is_compressed())) ||
      (type == TextureType::array_2d && format.name == GL_ETC1_RGB8_OES) ||
      (type == TextureType::cube_map && is_depth && !gl.has(es30))) {
    return gl.fail(GL_INVALID_OPERATION, "a texture of this type cannot have format 0x%04X", format.name);
  }
  return true;
}

std::optional<gpu::Region> check_region(Context& gl, const StoredImage& image, Offset offset, Size size) {
  if (std::min({offset.x, offset.y, offset.z, size.width, size.height, size.depth}) < 0) {
    return gl.fail(GL_INVALID_VALUE, "an offset or a size is negative");
  }
  if (!image.format) return gl.fail(GL_INVALID_OPERATION, "the image has not been specified");
  if (int64_t{offset.x} + size.width > image.extent.width ||
      int64_t{offset.y} + size.height > image.extent.height ||
      int64_t{offset.z} + size.depth > image.extent.depth) {
    return gl.fail(GL_INVALID_VALUE, "the region is outside the image of %u x %u x %u", image.extent.width,
                   image.extent.height, image.extent.depth);
  }
  return gpu::Region{image.layer(offset.z),
                     static_cast<uint32_t>(offset.x),
                     static_cast<uint32_t>(offset.y),
                     {static_cast<uint32_t>(size.width), static_cast<uint32_t>(size.height),
                      static_cast<uint32_t>(size.depth)}};
}

bool is_block_aligned(const StoredImage& image, const gpu::Region& region) {
  const auto aligned = [block = image.format->info().block](uint32_t start, uint32_t size, uint32_t edge) {
    return start % block == 0 && (size % block == 0 || start + size == edge);
  };
  return aligned(region.x, region.extent.width, image.extent.width) &&
         aligned(region.y, region.extent.height, image.extent.height);
}

}  // namespace paneless::gl
