#pragma once

#include "shader/source/token.h"

namespace paneless::shader {

// Evaluates the integer expression that `tokens` start with, and removes it. Macros are already expanded.
// Unless it is `strict`, a name that is no macro counts as 0.
int32_t take_expression(std::span<const Token>& tokens, const Token& directive, bool strict = true);

}  // namespace paneless::shader
