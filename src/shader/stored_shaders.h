// glslang's output on disk, so that a later process need not start glslang at all.
#pragma once

#include "shader/shader.h"

namespace paneless::shader {

// `key` holds all that the compile depends on in one build. Null if the shader is not there.
std::shared_ptr<const Shader> load_stored_shader(std::string_view key);
void store_shader(std::string_view key, const Shader& shader);

}  // namespace paneless::shader
