#pragma once

#include "shader/source/token.h"

namespace paneless::shader {

// Respells two forms that glslang does not take in GLSL ES 1.00: `float[2] x` becomes `float x[2]`, and a
// sequence loses its leading constants, so that `(1, 2)` is a constant expression.
void respell_version_100(Tokens& tokens);

}  // namespace paneless::shader
