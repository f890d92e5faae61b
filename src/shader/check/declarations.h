// The checks of declarations (GLSL ES 3.10 §4.3 to §4.9, §6.1).
#pragma once

#include "shader/check/types.h"

namespace paneless::shader::glsl {

// variables.cpp
// Gives what must run at the declaration's place, or null.
Node declare_variable(Context& context, Declarator declarator, Node initializer);
// A declaration with a type and no name, as in `struct S { ... };`.
void declare_nothing(Context& context, const Declarator& declarator);
// `invariant name;`
void requalify(Context& context, const Qualifiers& qualifiers, const Token& name);
// `layout(...) uniform;` and its like.
void declare_defaults(Context& context, const Token& at, const Qualifiers& qualifiers);

// interface.cpp: the rules of each storage, for a variable that has its type and its precision.
void check_input_or_output(Context& context, const Declarator& declarator, const Variable& variable);
void check_uniform(Context& context, const Declarator& declarator, Variable& variable);
// Fails unless an array of `type` fits below `limit` from its binding on.
void check_binding(const Token& at, const Layout& layout, const Type& type, uint32_t limit);

// blocks.cpp
struct BlockDeclaration {
  const Qualifiers* qualifiers;
  const Token* name;
  std::span<const Declarator> members;
  const Token* instance = nullptr;
  std::vector<uint32_t> lengths;
};
void declare_block(Context& context, const BlockDeclaration& block);
// `written`, with the defaults for what it leaves open.
Layout block_layout(Context& context, const Token& at, Storage storage, Layout written);

// functions.cpp
// `header` has the function's name and its result.
Function& declare_function(Context& context, const Declarator& header, std::span<const Declarator> parameters,
                           bool defines);
// Declares the parameters in the current scope.
void begin_function(Context& context, Function& function, std::span<const Declarator> parameters);
// The rules that need all of the source.
void finish_unit(Context& context, const Token& end);

}  // namespace paneless::shader::glsl
