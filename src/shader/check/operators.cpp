// Operators (GLSL ES 3.10 §5.8 to §5.10).
#include "shader/check/expressions.h"
#include "shader/fold/instructions.h"

namespace paneless::shader::glsl {
namespace {

using Kind = Expression::Kind;
using Form = Operation::Form;
using Rule = Operator::Rule;

// A scalar goes with any shape. Otherwise the shapes must agree.
std::optional<Type> common_shape(const Type& left, const Type& right) {
  if (left.is_scalar()) return right;
  if (right.is_scalar() || left == right) return left;
  return std::nullopt;
}

// A vector is a row on the left, and a column on the right.
std::optional<Expression> linear_product(const Type& left, const Type& right) {
  const auto product = [&](spv::Op op, size_t rows, size_t columns) {
    return Expression{
        .kind = Kind::operation, .type = basic(left.scalar, rows, columns), .operation = {Form::whole, op}};
  };
  if ((left.is_vector() ? left.rows : left.columns) != right.rows) return std::nullopt;
  if (left.is_vector()) return product(spv::OpVectorTimesMatrix, right.columns, 1);
  return product(right.is_vector() ? spv::OpMatrixTimesVector : spv::OpMatrixTimesMatrix, left.rows,
                 right.columns);
}

// The node without its operands, if the operator is defined for these types.
std::optional<Expression> resolve(const Operator& op, const Type& left, const Type& right) {
  if (op.rule == Rule::equality) {
    if (left != right) return std::nullopt;
    return Expression{op.name == "==" ? Kind::equal : Kind::not_equal, kBool};
  }
  if (!left.is_basic() || !right.is_basic() || op.op_for(left.scalar) == spv::OpNop) return std::nullopt;
  Expression result{
      .kind = Kind::operation, .type = left, .operation = {Form::componentwise, op.op_for(left.scalar)}};
  if (op.rule == Rule::shift) {
    if (!right.is_number() || is_real(right.scalar) || (!right.is_scalar() && right.rows != left.rows))
      return std::nullopt;
    return result;
  }
  if (left.scalar != right.scalar) return std::nullopt;
  if (op.rule == Rule::relation || op.rule == Rule::logic) {
    if (!left.is_scalar() || !right.is_scalar()) return std::nullopt;
    if (result.operation.op == spv::OpLogicalAnd) result.kind = Kind::logical_and;
    if (result.operation.op == spv::OpLogicalOr) result.kind = Kind::logical_or;
    result.type = kBool;
    return result;
  }
  if (op.rule == Rule::product && (left.is_matrix() || right.is_matrix()) && !left.is_scalar() &&
      !right.is_scalar())
    return linear_product(left, right);
  const std::optional<Type> shape = common_shape(left, right);
  if (!shape) return std::nullopt;
  result.type = *shape;
  return result;
}

[[noreturn]] void fail_operands(const Token& at, const Type& left, const Type& right) {
  const bool mixes_scalars = left.is_number() && right.is_number() && left.scalar != right.scalar;
  fail_at(at, "'{}' is not defined for '{}' and '{}'{}", at.text, left, right,
          mixes_scalars ? "; convert one with a constructor" : "");
}

Expression binary_node(Context& context, const Token& at, const Operator& op, Node left, Node right) {
  if (op.is_for_integers()) context.require(feature::integer_operators, at);
  for (const Node operand : {left, right}) check_copyable(context, at, operand);
  std::optional<Expression> result = resolve(op, left->type, right->type);
  if (!result) fail_operands(at, left->type, right->type);
  result->precision = op.rule == Rule::shift ? left->precision : std::max(left->precision, right->precision);
  return *result;
}

}  // namespace

Node check_unary(Context& context, const Token& at, const Operator& op, Node operand) {
  if (op.is_for_integers()) context.require(feature::integer_operators, at);
  check_readable(at, operand);
  const Type& type = operand->type;
  if (!type.is_basic() || op.op_for(type.scalar) == spv::OpNop ||
      (op.rule == Rule::logic && !type.is_scalar()))
    fail_at(at, "'{}' is not defined for '{}'", at.text, type);
  return make_node(context, at,
                   {.kind = Kind::operation,
                    .type = type,
                    .precision = operand->precision,
                    .operation = {Form::componentwise, op.op_for(type.scalar)}},
                   {operand});
}

Node check_binary(Context& context, const Token& at, const Operator& op, Node left, Node right) {
  if (op.rule != Rule::shift) {
    left = convert_towards(context, at, left, right->type);
    right = convert_towards(context, at, right, left->type);
  }
  return make_node(context, at, binary_node(context, at, op, left, right), {left, right});
}

Node check_increment(Context& context, const Token& at, Node operand, bool postfix) {
  if (!operand->type.is_number()) fail_at(at, "'{}' is not defined for '{}'", at.text, operand->type);
  const Scalar scalar = operand->type.scalar;
  const Node one = make_scalar(context, scalar, convert(1, Scalar::int32, scalar));
  Expression update = binary_node(context, at, *find_binary_operator(at.text.substr(1)), operand, one);
  check_writable(context, at, operand);
  update.kind = postfix ? Kind::post_update : Kind::update;
  update.has_effects = true;
  return make_node(context, at, update, {operand, one});
}

Node check_assignment(Context& context, const Token& at, const Operator* op, Node left, Node right) {
  check_writable(context, at, left);
  Expression assignment{Kind::assign, left->type, left->precision};
  if (op) {
    if (op->rule != Rule::shift) right = convert_towards(context, at, right, left->type);
    assignment = binary_node(context, at, *op, left, right);
    if (assignment.type != left->type) fail_operands(at, left->type, right->type);
    assignment.kind = Kind::update;
  } else {
    check_copyable(context, at, right);
    right = convert_to(context, at, right, left->type, "the assigned value");
  }
  assignment.has_effects = true;
  return make_node(context, at, assignment, {left, right});
}

Node check_conditional(Context& context, const Token& at, Node condition, Node yes, Node no) {
  condition = convert_to(context, at, condition, kBool, "the condition");
  yes = convert_towards(context, at, yes, no->type);
  no = convert_towards(context, at, no, yes->type);
  if (yes->type != no->type)
    fail_at(at, "the two results of '?:' have different types, '{}' and '{}'", yes->type, no->type);
  if (!yes->type.is_void()) {
    for (const Node result : {yes, no}) check_copyable(context, at, result);
  }
  return make_node(context, at, {Kind::select, yes->type, std::max(yes->precision, no->precision)},
                   {condition, yes, no});
}

Node check_sequence(Context& context, const Token& at, Node left, Node right) {
  if (!right->type.is_void()) check_copyable(context, at, right);
  if (left->constant && right->constant && context.has(feature::constant_sequences)) return right;
  return make_node(context, at, {Kind::sequence, right->type, right->precision}, {left, right});
}

}  // namespace paneless::shader::glsl
