#pragma once

#include "shader/source/token.h"

namespace paneless::shader {

// A built-in function of constants is a constant (GLSL ES 3.00 §4.3.3), but glslang cannot fold all of them
// and so refuses `const mat3 m = inverse(k);`. This takes the `const` off such declarations, and off those
// that build on them, which leaves the folding to the device's compiler. True if there is any such
// initializer, with or without `const`.
bool defer_unfoldable_constants(Tokens& tokens, uint32_t version);

}  // namespace paneless::shader
