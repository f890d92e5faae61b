#pragma once

#include "shader/source/token.h"

namespace paneless::shader {

// Throws Error for code that would take glslang too deep, and for what glslang allows and GLSL ES does not.
void check_tokens(const Tokens& tokens);

}  // namespace paneless::shader
