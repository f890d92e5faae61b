#pragma once

#include <span>

namespace paneless::gl {

class Context;

// What glGetStringi lists for GL_SPIR_V_EXTENSIONS.
std::span<const char* const> spirv_extension_names(const Context& gl);

}  // namespace paneless::gl
