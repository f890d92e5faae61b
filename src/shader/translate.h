#pragma once

#include "shader/source/preprocessor.h"

namespace paneless::shader {

struct Translation {
  std::vector<uint32_t> spirv;  // As for OpenGL, not yet for Vulkan. Empty if there is a `link_error`.
  std::string warnings;
  std::string link_error;
};

// Has glslang parse and translate a preprocessed shader. Throws Error if it does not compile.
Translation translate(const Environment& environment, Stage stage, const Preprocessor& source);

}  // namespace paneless::shader
