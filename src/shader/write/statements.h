#pragma once

#include "shader/write/definitions.h"

namespace paneless::shader::glsl {

// Adds a function to the module.
void write_function(Definitions& definitions, const Function& function);

}  // namespace paneless::shader::glsl
