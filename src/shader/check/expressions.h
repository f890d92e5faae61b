// The checks of expressions (GLSL ES 3.10 §5). `at` is the operator, or the name that is called.
#pragma once

#include "shader/check/nodes.h"
#include "shader/language/operators.h"

namespace paneless::shader::glsl {

// primaries.cpp
Node check_number(Context& context, const Token& number);
Node check_name_use(Context& context, const Token& name);

// selections.cpp
Node check_index(Context& context, const Token& at, Node base, Node index);
Node check_field(Context& context, const Token& name, Node base);
Node check_member(Context& context, const Token& at, Node base, uint32_t position);
Node check_length(Context& context, const Token& at, Node base);

// operators.cpp
Node check_unary(Context& context, const Token& at, const Operator& op, Node operand);
Node check_binary(Context& context, const Token& at, const Operator& op, Node left, Node right);
Node check_increment(Context& context, const Token& at, Node operand, bool postfix);
// `op` is null for a plain `=`.
Node check_assignment(Context& context, const Token& at, const Operator* op, Node left, Node right);
Node check_conditional(Context& context, const Token& at, Node condition, Node yes, Node no);
Node check_sequence(Context& context, const Token& at, Node left, Node right);

// constructors.cpp
Node check_constructor(Context& context, const Token& at, Type type, std::vector<Node> arguments);

// The type of an element of `{ ... }` that initializes `type`.
Type initialized_part(const Token& at, const Type& type, size_t position);
Node check_initializer_list(Context& context, const Token& at, Type type, std::vector<Node> parts);

// calls.cpp
Node check_call(Context& context, const Token& name, std::vector<Node> arguments);
Node check_subroutine_call(Context& context, const Token& at, Node uniform, std::vector<Node> arguments);

// built_in_calls.cpp
// The arguments have the types of the parameters.
Node call_built_in(Context& context, const Token& name, const Overload& overload, Nodes arguments);

}  // namespace paneless::shader::glsl
