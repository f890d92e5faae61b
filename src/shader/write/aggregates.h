// Copying and comparing values of any type. Long arrays get a loop, so the code does not grow with their
// size.
#pragma once

#include "shader/write/code.h"

namespace paneless::shader::glsl {

// Whether it is better kept in a place than handled as one value.
bool is_long(const Type& type);

// GLSL leaves a variable undefined until it is set, and programs count on zero. A long one would be too slow.
bool starts_as_zero(const Type& type);

void copy(Code& code, const Type& type, const Place& to, const Place& from);
Value are_equal(Code& code, const Type& type, Value a, Value b);
Value are_equal(Code& code, const Type& type, const Place& a, const Place& b);

}  // namespace paneless::shader::glsl
