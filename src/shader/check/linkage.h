// What several sources of one stage declare under one name is one thing (GLSL 4.60 §4.2).
#pragma once

#include "shader/check/context.h"

namespace paneless::shader::glsl {

// Each gives what an earlier source has declared, and fails if that disagrees. Otherwise it makes a new one.
Variable* add_global(Context& context, const Token& at, const Variable& variable);
const Structure* add_structure(Context& context, const Structure& structure);
// Null if no earlier source has a function of this name with these parameters.
Function* find_linked_function(const Context& context, const Function& function);

bool same_types(std::span<const Parameter> a, std::span<const Parameter> b);
// Whether both are arrays of one type, of which at least one has no size yet.
bool differ_in_open_size(const Type& a, const Type& b);
// Gives an open array its size. Fails if the code has indexed past that.
void settle_size(const Token& at, std::string_view name, const ArraySize& size, uint32_t length);

}  // namespace paneless::shader::glsl
