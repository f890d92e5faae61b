// Expressions, from the operator that binds least to the one that binds most.
#include "shader/check/expressions.h"
#include "shader/parse/parser.h"

namespace paneless::shader::glsl {

Node Parser::expression() {
  Node node = assignment();
  while (tokens_.at(",")) {
    const Token& comma = tokens_.take();
    node = check_sequence(context_, comma, node, assignment());
  }
  return node;
}

Node Parser::assignment() {
  const Node left = conditional();
  const Operator* op = find_compound_assignment(tokens_.peek().text);
  if (!op && !tokens_.at("=")) return left;
  const Token& at = tokens_.take();
  const Depth::Level level(operators_, at);
  return check_assignment(context_, at, op, left, assignment());
}

Node Parser::conditional() {
  const Node condition = binary(1);
  if (!tokens_.at("?")) return condition;
  const Token& at = tokens_.take();
  const Depth::Level level(operators_, at);
  const Node yes = expression();
  tokens_.expect(":");
  return check_conditional(context_, at, condition, yes, assignment());
}

Node Parser::binary(int least_precedence) {
  Node left = unary();
  for (;;) {
    const Operator* op = find_binary_operator(tokens_.peek().text);
    if (!op || op->precedence < least_precedence) return left;
    const Token& at = tokens_.take();
    left = check_binary(context_, at, *op, left, binary(op->precedence + 1));
  }
}

Node Parser::unary() {
  const Operator* op =
      tokens_.peek().kind == TokenKind::punctuator ? find_unary_operator(tokens_.peek().text) : nullptr;
  if (!op && !tokens_.at("++") && !tokens_.at("--")) return postfix(primary());
  const Token& at = tokens_.take();
  const Depth::Level level(operators_, at);
  const Node operand = unary();
  return op ? check_unary(context_, at, *op, operand)
            : check_increment(context_, at, operand, /*postfix=*/false);
}

Node Parser::postfix(Node node) {
  for (;;) {
    const Token& at = tokens_.peek();
    if (tokens_.accept("[")) {
      const Depth::Level level(brackets_, at);
      node = check_index(context_, at, node, expression());
      tokens_.expect("]");
    } else if (tokens_.accept(".")) {
      const Token& name = tokens_.expect_name();
      const bool is_method = name.is("length") && tokens_.at("(");
      if (is_method && !arguments().empty()) fail_at(name, "length() takes no arguments");
      node = is_method ? check_length(context_, name, node) : check_field(context_, name, node);
    } else if (node->type.base == Base::subroutine && tokens_.at("(")) {
      node = check_subroutine_call(context_, at, node, arguments());
    } else if (tokens_.accept("++") || tokens_.accept("--")) {
      node = check_increment(context_, at, node, /*postfix=*/true);
    } else {
      return node;
    }
  }
}

Node Parser::primary() {
  const Token& at = tokens_.peek();
  if (at.kind == TokenKind::number) return check_number(context_, tokens_.take());
  if (tokens_.accept("(")) {
    const Depth::Level level(brackets_, at);
    const Node inner = expression();
    tokens_.expect(")");
    return inner;
  }
  if (tokens_.accept("true") || tokens_.accept("false"))
    return make_scalar(context_, Scalar::boolean, at.is("true"));
  if (at_type()) {
    const Type constructed = type();
    return check_constructor(context_, at, constructed, arguments());
  }
  if (!tokens_.at_name()) tokens_.fail_expecting("an expression");
  tokens_.take();
  if (!tokens_.at("(")) return check_name_use(context_, at);
  const Symbol* symbol = context_.linkage.subroutine_types.empty() ? nullptr : context_.scopes.find(at.text);
  const bool is_uniform = symbol && symbol->variable && symbol->variable->signature;
  return is_uniform ? check_name_use(context_, at) : check_call(context_, at, arguments());
}

std::vector<Node> Parser::arguments() {
  const Depth::Level level(brackets_, tokens_.expect("("));
  std::vector<Node> list;
  if (tokens_.at("void") && tokens_.peek(1).is(")")) tokens_.take();
  if (tokens_.accept(")")) return list;
  list.reserve(4);
  do {
    list.push_back(assignment());
  } while (tokens_.accept(","));
  tokens_.expect(")");
  return list;
}

}  // namespace paneless::shader::glsl
