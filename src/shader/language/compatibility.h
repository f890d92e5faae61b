// The built-in variables that only the compatibility profile has (GLSL 4.60 §7.1.7, §7.2, §7.4.1).
#pragma once

#include "shader/language/built_in_variables.h"

namespace paneless::shader::glsl {

constexpr uint32_t kMaxLights = 8;

std::span<const BuiltInVariable> find_compatibility_variable(std::string_view name);
const Structure* find_compatibility_structure(std::string_view name);

}  // namespace paneless::shader::glsl
