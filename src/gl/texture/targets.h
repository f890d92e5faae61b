// The checks that calls on textures share. Each failure records its error.
#pragma once

#include "gl/texture/naming.h"
#include "gl/texture/texture.h"
#include "gpu/transfer/region.h"

namespace paneless::gl {

// A target that names a whole texture, or one face of one.
struct Target {
  TextureType type{};
  uint32_t face = 0;
};

// GL_TEXTURE_CUBE_MAP is a texture target, and its faces are image targets.
std::optional<Target> texture_target(Context& gl, GLenum target, TextureTypes allowed = TextureTypes::all());
// Records no error.
std::optional<Target> match_image_target(const Context& gl, GLenum target, TextureTypes allowed);

Texture* find_texture(Context& gl, Naming naming, TextureTypes allowed = TextureTypes::all());
// Likewise, but it takes proxy targets too.
Texture* find_texture_or_proxy(Context& gl, Naming naming, TextureTypes allowed);

// Sizes and offsets, as a program passes them: the layers of a 1D array go along y.
struct Size {
  GLsizei width;
  GLsizei height = 1;
  GLsizei depth = 1;
};
struct Offset {
  GLint x = 0;
  GLint y = 0;
  GLint z = 0;
};

// One image of a texture, which need not be specified.
struct TextureImage {
  Texture* texture;
  uint32_t level;
  uint32_t face = 0;
  bool has_all_faces = false;  // Of a cube map that is picked by its name. They count as layers.

  const StoredImage& stored() const { return texture->image(level, face); }
  // These two take in its border, which starts at an offset below zero.
  Offset origin() const;
  Size size() const;
  // All of it, to be filled.
  gpu::Region whole() const;
  // After a change to the texels of whole(), or of a region that check_region() gave.
  void changed(Context& gl) const;
  // Whether its pixels are three-dimensional to a program.
  bool is_deep() const { return has_all_faces || kDeepTypes.any(texture->type); }
};

std::optional<TextureImage> find_image(Context& gl, Naming naming, GLint level, TextureTypes allowed);
// Likewise for the calls on a part of an image. By its name, a cube map goes with the calls that end in 3D.
std::optional<TextureImage> find_image_to_update(Context& gl, Naming naming, GLint level, TextureTypes types);
std::optional<TextureImage> find_image_or_proxy(Context& gl, Naming naming, GLint level,
                                                TextureTypes allowed);
// Likewise, for an image that is to be replaced.
std::optional<TextureImage> replaceable_image(Context& gl, GLenum target, GLint level, TextureTypes allowed);

// That of level 0.
Size largest_size(const Limits& limits, TextureType type);
bool is_within_limits(const Limits& limits, TextureType type, uint32_t level, gpu::Extent extent);
bool check_level(Context& gl, TextureType type, GLint level);
// How far inside its border an image starts. Only the compatibility profile has borders.
Offset inside_border(TextureType type, GLint border);
// The extent of a new image at this level, without its border. That of a proxy can be beyond the limits.
std::optional<gpu::Extent> check_extent(Context& gl, const Texture& texture, uint32_t level, Size size,
                                        GLint border = 0);
// Whether textures of this type can have the format.
bool suits(const Context& gl, TextureType type, const InternalFormat& format);
bool check_format_suits(Context& gl, TextureType type, const InternalFormat& format);

// A box inside a specified image. `outside` is the error for one that is not.
std::optional<gpu::Region> check_region(Context& gl, const StoredImage& image, Offset offset, Size size,
                                        GLenum outside = GL_INVALID_VALUE);
std::optional<gpu::Region> check_region(Context& gl, const TextureImage& image, Offset offset, Size size,
                                        GLenum outside = GL_INVALID_VALUE);
// Whether the region of a compressed image splits no block.
bool is_block_aligned(const gpu::Region& region);
// False, with the error, unless uncompressed pixels can be stored in the format, or in the region.
bool check_compressible(Context& gl, const InternalFormat& format);
bool check_compressible(Context& gl, const InternalFormat& format, const gpu::Region& region);

}  // namespace paneless::gl
