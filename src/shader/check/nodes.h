// What the checks of all expressions share.
#pragma once

#include "shader/check/context.h"

namespace paneless::shader::glsl {

using Node = const Expression*;
using Nodes = std::span<const Node>;

// Adds `expression` to the tree with these operands, folded if it is a constant expression.
Node make_node(Context& context, const Token& at, Expression expression, Nodes operands);
Node make_node(Context& context, const Token& at, const Expression& expression,
               std::initializer_list<Node> operands);
Node make_constant(Context& context, const Type& type, const Constant* value, MaybePrecision precision = {});
Node make_scalar(Context& context, Scalar scalar, Component value);
Node make_reference(Context& context, Variable& variable);

// Whether it is an array with an element for each vertex of a patch or a primitive.
bool is_per_vertex(Stage stage, const Variable& variable);

// That of an operation on these (GLSL ES 3.10 §4.7.3).
MaybePrecision highest_precision(Nodes operands);

// Fails unless the expression has a value that can be read.
void check_readable(const Token& at, Node node);
// The same for an operator that takes any type, such as `=`: the value must be one that can be copied.
void check_copyable(Context& context, const Token& at, Node node);
// Fails unless it can be assigned to, and notes that its variable is.
void check_writable(Context& context, const Token& at, Node node);

// Gives it the scalars of `type`, if that takes only an implicit conversion. Otherwise it stays as it is.
Node convert_towards(Context& context, const Token& at, Node node, const Type& type);
// Fails unless it has the type or converts to it. `purpose` is as in "the condition".
Node convert_to(Context& context, const Token& at, Node node, const Type& type, std::string_view purpose);
// Fails unless it is a constant scalar integer.
int64_t integer_constant(const Token& at, Node node, std::string_view purpose);

}  // namespace paneless::shader::glsl
