#pragma once

#include <optional>
#include <vector>

#include "gl/context/context.h"
#include "gl/external/memory_object.h"
#include "gl/texture/buffer_texture.h"
#include "gl/texture/sampled_copy.h"
#include "gl/texture/sampler.h"
#include "gl/texture/sampling.h"
#include "gl/texture/stored_image.h"
#include "gl/texture/texture_types.h"

namespace paneless::gl {

class TextureLoan;

// Levels `first` to `last`, both included.
struct LevelRange {
  uint32_t first = 0;
  uint32_t last = 0;

  uint32_t count() const { return last - first + 1; }
};

// ES 3.1 §8. A program may specify levels in any order and size, while the device wants one image with a
// chain of levels. So a new level goes into a neighbour's chain if it fits there, and else into an image of
// its own; gather() brings them together when they are needed together.
class Texture : public Object {
 public:
  // The last result of sampled_texture().
  struct Sampled {
    SamplerState sampler;
    SamplerType type;
    // Contexts of several APIs can share a texture, and their rules differ.
    bool for_es1;
    bool for_compat;
    bool is_seamless;
    bool is_complete;
    gpu::Descriptor descriptor;
    bool filters_copy;  // Of its depths.
  };

  // What a view takes from the texture that was given the storage. Any other immutable texture is its own.
  struct Origin {
    uint32_t levels = 0;
    uint32_t first_level = 0;
    uint32_t first_layer = 0;
  };

  Texture(GLuint name, TextureType type);

  uint32_t faces() const { return type == TextureType::cube_map ? 6 : 1; }
  bool is_immutable() const { return stored_levels_ != 0; }
  // These two are 0 unless it is immutable. The slices of a 3D texture are one layer.
  uint32_t stored_levels() const { return stored_levels_; }
  uint32_t layers() const;
  const Origin& origin() const { return origin_; }
  Sharing sharing() const { return sharing_; }
  // Unspecified for any level that the texture lacks.
  const StoredImage& image(uint32_t level, uint32_t face = 0) const;
  std::span<const StoredImage> images() const { return images_; }
  bool has_levels_after(uint32_t level) const;

  // The effective base level, up to the last one that mipmapping would use (ES 3.1 §8.13.3).
  LevelRange levels() const;
  // Whether these levels are all there, on every face, as the first one implies (ES 3.1 §8.16).
  bool is_consistent(LevelRange range) const;
  // The levels that some base and maximum level would have sampled together with this one.
  LevelRange chain_around(uint32_t level) const;
  // Whether the levels that this sampler would use are consistent.
  bool has_levels_for(const SamplerState& state) const;
  // How many levels, from the first on, lie in order in one image.
  uint32_t count_gathered(LevelRange range) const;

  // Gives one image the format and the extent of `shape`. Its contents are then undefined.
  void specify(Context& gl, uint32_t level, uint32_t face, StoredImage shape);
  // Gives the texture immutable storage, whose first level has this shape.
  void allocate(Context& gl, uint32_t levels, StoredImage shape);
  // The same, in imported memory. False, with the error, if it cannot lie there.
  bool place(Context& gl, uint32_t levels, StoredImage shape, MemoryPlace where);
  // Makes a new texture a view, whose first image is `first`.
  void become_view(const Texture& original, const StoredImage& first, uint32_t levels, uint32_t first_level,
                   uint32_t first_layer);
  // Replaces all images by storage that comes from EGL, one entry for each level.
  void adopt(std::vector<StoredImage> levels);
  void make_immutable();
  // Moves consistent levels into one image, if they are not in one yet.
  void gather(Context& gl, LevelRange range);
  // A consistent level, with the faces of a cube map as layers.
  StoredImage whole_level(uint32_t level) const;
  // From now on shaders can store to its images, and views can take them, unless EGL has them.
  void make_writable(Context& gl);
  void generate_mipmaps(Context& gl);
  // After a change to the texels of a level (ES 1.1 §3.7.7).
  void update_mipmaps(Context& gl, uint32_t level);
  void mark_exported() { sharing_ = Sharing::exported; }

  // After a change to a parameter.
  void touch(Context& gl);
  // After a change to where the images are.
  void touch_storage(Context& gl);

  const TextureType type;
  bool is_proxy = false;  // Its images have shapes, and no pixels.
  TexelBuffer buffer;
  SamplerState sampler;
  gpu::Swizzle swizzle = gpu::kIdentitySwizzle;
  GLint base_level = 0;
  GLint max_level = 1000;
  bool reads_stencil = false;
  bool generates_mipmaps = false;
  GLenum depth_mode = GL_LUMINANCE;
  GLfloat priority = 1;
  gpu::Tiling tiling{};         // In imported memory.
  std::array<GLint, 4> crop{};  // OES_draw_texture

  const TextureLoan* loan = nullptr;
  std::optional<Sampled> sampled;
  SampledCopy sampled_copy;
  std::map<std::pair<GLint, GLint>, std::shared_ptr<gpu::Image>>
      slice_copies;  // By level and slice. See SliceCopies.

 private:
  gpu::Extent shrink(gpu::Extent extent, uint32_t levels) const;
  gpu::ImageDesc describe(const StoredImage& shape, uint32_t levels) const;
  bool fits(const gpu::Image& chain, uint32_t chain_level, const StoredImage& shape) const;
  gpu::Subresource find_place(Context& gl, uint32_t level, uint32_t face, const StoredImage& shape) const;
  void move_to(Context& gl, LevelRange range, const std::shared_ptr<gpu::Image>& chain, uint32_t chain_level);
  void gather_faces(Context& gl, uint32_t level);
  void take_chain(StoredImage first, uint32_t levels);
  void orphan(Context& gl, const StoredImage* dropped);

  std::vector<StoredImage> images_;  // The faces of level 0, then those of level 1, and so on.
  uint32_t stored_levels_ = 0;
  Origin origin_;
  bool is_writable_ = false;
  Sharing sharing_ = Sharing::none;
};

// How many levels lead from this extent down to one pixel.
uint32_t full_level_count(TextureType type, gpu::Extent extent);

}  // namespace paneless::gl
