#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <vector>

#include "gl/context/limits.h"
#include "gpu/program/draw_state.h"

namespace paneless::gl {

class Sampler;
class Texture;

enum class TextureType : uint8_t {
  texture_2d,
  cube_map,
  texture_3d,
  array_2d,
  multisample_2d,
  external,
  texture_1d,
  array_1d,
  rectangle,
  buffer,
  cube_map_array,
  multisample_2d_array,
};
constexpr size_t kTextureTypeCount = 12;

struct TextureUnit {
  std::array<std::shared_ptr<Texture>, kTextureTypeCount> textures;  // Null stands for the default texture.
  std::shared_ptr<Sampler> sampler;
};

struct ImageUnit {
  std::shared_ptr<Texture> texture;
  GLint level = 0;
  bool layered = false;
  GLint layer = 0;
  GLenum access = GL_READ_ONLY;
  GLenum format = GL_NONE;  // None for the initial one, which depends on the API.
};

// GL 4.6 tables 8.1 and 18.1
struct PixelStore {
  GLint alignment = 4;
  GLint row_length = 0;
  GLint image_height = 0;
  GLint skip_pixels = 0;
  GLint skip_rows = 0;
  GLint skip_images = 0;
  GLint swap_bytes = GL_FALSE;
  GLint lsb_first = GL_FALSE;
  GLint block_width = 0;
  GLint block_height = 0;
  GLint block_depth = 0;
  GLint block_size = 0;
};

struct TextureBindings {
  TextureBindings() { units.reserve(kMaxTextureUnits); }

  TextureUnit& unit(GLuint index) {
    if (index >= units.size()) units.resize(index + 1);
    return units[index];
  }
  // Never null: a default texture is made at first need.
  const std::shared_ptr<Texture>& bound(GLuint unit, TextureType type);

  GLuint active_unit = 0;
  GLuint selected_units = 1;  // No later one has ever been the active unit.
  std::vector<TextureUnit>
      units;  // Up to the last that was used, as most programs need few. They never move.
  std::array<std::shared_ptr<Texture>, kTextureTypeCount> defaults;
  std::array<std::shared_ptr<Texture>, kTextureTypeCount> proxies;  // Made at first need.
  std::array<ImageUnit, kMaxImageUnits> image_units;
  bool has_used_slice_copies = false;
  bool has_volatile_texels = false;  // The next draw must copy them again. See spread_texels().
  PixelStore pack;
  PixelStore unpack;
  gpu::Descriptor last_texels;  // What sampled_texture() last returned for a buffer texture or a copy.
  // What samplers read in place of an incomplete texture.
  std::map<std::pair<TextureType, gpu::Format>, gpu::Descriptor> blanks;
};

}  // namespace paneless::gl
