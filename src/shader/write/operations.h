// The instructions for one node of the tree, given the values of its operands.
#pragma once

#include "shader/write/code.h"

namespace paneless::shader::glsl {

using Values = std::span<const Value>;

// constructors.cpp
Value convert(Code& code, Value value, const Type& from, Scalar to);
Value write_constructor(Code& code, const Expression& node, Values operands);

// operations.cpp
// Whether it takes a pointer for its first operand, and no value.
bool works_in_place(const Operation& operation);
// `operands` leave out the `out` arguments. An operation of the form `pair` gives a structure.
Value write_operation(Code& code, const Expression& node, Values operands);

// textures.cpp
Value write_texture_function(Code& code, const Expression& node, Values operands);

}  // namespace paneless::shader::glsl
