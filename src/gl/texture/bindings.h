#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <memory>

#include "gl/limits.h"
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
  GLenum format = GL_R32UI;
};

// ES 3.1 tables 8.1 and 16.1
struct PixelStore {
  GLint alignment = 4;
  GLint row_length = 0;
  GLint image_height = 0;
  GLint skip_pixels = 0;
  GLint skip_rows = 0;
  GLint skip_images = 0;
};

struct TextureBindings {
  // Never null: a default texture is made at first need.
  const std::shared_ptr<Texture>& bound(GLuint unit, TextureType type);

  GLuint active_unit = 0;
  std::array<TextureUnit, kMaxTextureUnits> units;
  std::array<std::shared_ptr<Texture>, kTextureTypeCount> defaults;
  std::array<ImageUnit, kMaxImageUnits> image_units;
  PixelStore pack;
  PixelStore unpack;
  // What samplers read in place of an incomplete texture.
  std::map<std::pair<TextureType, gpu::Format>, gpu::Descriptor> blanks;
};

}  // namespace paneless::gl
