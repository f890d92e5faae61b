// What several sources of one stage declare under one name is one thing (GLSL 4.60 §4.2).
#pragma once

#include "shader/check/context.h"

namespace paneless::shader::glsl {

// These two give what an earlier source has declared, and fail if that disagrees. Otherwise they make a new
// one.
Variable* add_global(Context& context, const Token& at, const Variable& variable);
const Structure* add_structure(Context& context, const Structure& structure);

Function* add_function(Context& context, Function function);
// Null unless some source has declared it with just these types of parameters.
Function* find_function(const Context& context, std::string_view name, std::span<const Type> types);
std::vector<Type> types_of(std::span<const Parameter> parameters);

bool same_types(std::span<const Parameter> a, std::span<const Parameter> b);
// Whether both are arrays of one type, of which at least one has no size yet.
bool differ_in_open_size(const Type& a, const Type& b);
// Gives an open array its size. Fails if the code has indexed past that.
void settle_size(const Token& at, std::string_view name, const ArraySize& size, uint32_t length);

}  // namespace paneless::shader::glsl
