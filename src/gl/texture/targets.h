// The checks that calls on textures share. Each failure records its error.
#pragma once

#include "gl/texture/texture.h"
#include "gpu/transfer/region.h"

namespace paneless::gl {

using TextureTypes = Flags<TextureType>;
// The targets of the calls that end in 2D and in 3D.
constexpr TextureTypes kFlatTypes = {TextureType::texture_2d, TextureType::cube_map};
constexpr TextureTypes kDeepTypes = {TextureType::texture_3d, TextureType::array_2d};

// A target that names a whole texture, or one face of one.
struct Target {
  TextureType type{};
  uint32_t face = 0;
};

// GL_TEXTURE_CUBE_MAP is a texture target, and its faces are image targets.
std::optional<Target> texture_target(Context& gl, GLenum target, TextureTypes allowed = TextureTypes::all());
std::optional<Target> image_target(Context& gl, GLenum target, TextureTypes allowed);
Texture* bound_texture(Context& gl, GLenum target, TextureTypes allowed = TextureTypes::all());

// One image of a texture, which need not be specified.
struct TextureImage {
  Texture* texture;
  uint32_t level;
  uint32_t face;

  const StoredImage& stored() const { return texture->image(level, face); }
};

std::optional<TextureImage> bound_image(Context& gl, GLenum target, GLint level, TextureTypes allowed);
// Likewise, for an image that is to be replaced.
std::optional<TextureImage> replaceable_image(Context& gl, GLenum target, GLint level, TextureTypes allowed);

// Sizes and offsets, as a program passes them.
struct Size {
  GLsizei width;
  GLsizei height;
  GLsizei depth = 1;
};
struct Offset {
  GLint x;
  GLint y;
  GLint z = 0;
};

bool check_level(Context& gl, TextureType type, GLint level);
// The extent of a new image at this level.
std::optional<gpu::Extent> check_extent(Context& gl, TextureType type, uint32_t level, Size size,
                                        GLint border = 0);
// Whether textures of this type can have the format.
bool check_format_suits(Context& gl, TextureType type, const InternalFormat& format);
// A box inside a specified image.
std::optional<gpu::Region> check_region(Context& gl, const StoredImage& image, Offset offset, Size size);
// Whether the region of a compressed image splits no block.
bool is_block_aligned(const StoredImage& image, const gpu::Region& region);

}  // namespace paneless::gl
