#pragma once

#include <cstdint>

#include "gles/limits.h"

namespace paneless::gles {

enum class TextureType : uint8_t { texture_2d, cube_map, texture_3d, array_2d, multisample_2d, external };

struct TextureBindings {};

}  // namespace paneless::gles
