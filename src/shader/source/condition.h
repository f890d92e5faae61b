#pragma once

#include "shader/source/token.h"

namespace paneless::shader {

// Evaluates the integer expression that `tokens` start with, and removes it. Macros are already expanded.
int32_t take_expression(std::span<const Token>& tokens, const Token& directive);

}  // namespace paneless::shader
