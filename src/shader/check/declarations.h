// The checks of declarations (GLSL 4.60 §4.3 to §4.10, §6.1).
#pragma once

#include "shader/check/types.h"

namespace paneless::shader::glsl {

struct BlockDeclaration {
  const Qualifiers* qualifiers;
  const Token* name;
  std::span<const Declarator> members;
  const Token* instance = nullptr;
  std::vector<uint32_t> lengths;
};

// variables.cpp
// Gives what must run at the declaration's place, or null.
Node declare_variable(Context& context, Declarator declarator, Node initializer);
// A declaration with a type and no name, as in `struct S { ... };`.
void declare_nothing(Context& context, const Declarator& declarator);
// `invariant name;` and `precise name;`
void requalify(Context& context, const Qualifiers& qualifiers, const Token& name);

// built_ins.cpp
// Null if the shader's language has none of that name.
Variable* find_built_in(Context& context, const Token& name);
// False if the name is not that of a built-in which can be declared again.
bool redeclare_built_in(Context& context, const Declarator& declarator, Storage storage);
void redeclare_per_vertex(Context& context, const BlockDeclaration& block, Storage storage);

// compatibility.cpp
// False unless the built-in is a colour that passes between stages.
bool redeclare_color(Context& context, const Declarator& declarator, Variable& variable);
void redeclare_per_fragment(Context& context, const BlockDeclaration& block);
// ftransform()
Node transform_vertex(Context& context, const Token& at);
// Whether the stage clips in one way only.
void check_clipping(Context& context);

// modes.cpp
// `layout(...) in;` and its like.
void declare_defaults(Context& context, const Token& at, const Qualifiers& qualifiers);
// Fails if the stage has another value for one of the settings.
void declare_modes(const Token& at, Layout& modes, const Layout& declared);
// Settles or checks the size of an array that has an element for each vertex.
void check_vertex_count(Context& context, const Token& at, const Variable& variable);

// varyings.cpp
void check_input_or_output(Context& context, const Declarator& declarator, Variable& variable);
// `block` has its storage, its qualifiers and its layout.
Member check_varying_member(Context& context, const Declarator& declarator, const Variable& block);
// The rules for the block as a whole. Each member gets the location and the offset that follow.
void check_varying_block(Context& context, const BlockDeclaration& declaration, Variable& block,
                         std::span<Member> members);
void check_stream(Context& context, const Token& at, const Layout& layout);

// locations.cpp
uint64_t locations_of(const Type& type);
void check_component(const Token& name, const Type& type, const Layout& layout);
// Whether any two inputs, or outputs, of the stage collide.
void check_locations(Context& context);

// feedback.cpp
// Notes the stride, and gives the buffer that is meant.
uint32_t declare_feedback(Context& context, const Token& at, const Layout& layout);
// Gives an output, and those of its `members` that are captured, their places.
void place_feedback(Context& context, const Token& at, Variable& output, std::span<Member> members = {});
// Whether all that the stage captures fits.

// uniforms.cpp
void check_uniform(Context& context, const Declarator& declarator, Variable& variable);
// Fails unless an array of `type` fits below `limit` from its binding on.
void check_binding(const Token& at, const Layout& layout, const Type& type, uint32_t limit);

// blocks.cpp
void declare_block(Context& context, const BlockDeclaration& block);
// `written`, with the defaults for what it leaves open.
Layout block_layout(Context& context, const Token& at, Storage storage, Layout written);

// offsets.cpp
// Gives each member that has an `offset` or an `align` its final offset.
void place_members(const Token& at, const Layout& block, MemberList& members);

// functions.cpp
// `header` has the function's name and its result.
Function& declare_function(Context& context, const Declarator& header, std::span<const Declarator> parameters,
                           bool defines);
// Declares the parameters in the current scope.
void begin_function(Context& context, Function& function, std::span<const Declarator> parameters);

// subroutines.cpp
const Function* find_subroutine_type(Context& context, const Token& name);
// Lets the subroutine types of `header` choose the function.
void declare_subroutine(Context& context, const Declarator& header, Function& function);
// Gives each subroutine its index, and each type its choices.
void finish_subroutines(Context& context);

// unit.cpp
// The rules that need all of one source, and those that need all sources.
void finish_source(Context& context, const Token& end);
void finish_unit(Context& context);

}  // namespace paneless::shader::glsl
