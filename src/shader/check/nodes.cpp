#include "shader/check/nodes.h"

#include "shader/language/operators.h"

namespace paneless::shader::glsl {
namespace {

using Kind = Expression::Kind;

bool repeats_a_component(const Swizzle& swizzle) {
  uint32_t seen = 0;
  for (size_t i = 0; i < swizzle.count; ++i) seen |= 1U << swizzle.components[i];
  return std::popcount(seen) != swizzle.count;
}

// GLSL 4.60 §4.3.6
void check_own_vertex(const Token& at, const Expression& index) {
  const BuiltInVariable* built_in = index.kind == Kind::variable ? index.variable->built_in : nullptr;
  if (!built_in || built_in->meaning != spv::BuiltInInvocationId)
    fail_at(at, "a tessellation control shader can write only the vertex that gl_InvocationID selects");
}

// Null if it can be written.
const char* why_read_only(const Variable& variable) {
  if (variable.qualifiers.any(Qualifier::const_) || variable.storage == Storage::constant)
    return "a constant";
  if (variable.storage == Storage::input) return "an input";
  if (variable.storage == Storage::uniform) return "a uniform";
  return variable.type.has_opaque() ? "a sampler, an image or a counter, or holds one" : nullptr;
}

}  // namespace

Node make_node(Context& context, const Token& at, Expression expression, Nodes operands) {
  bool constant = !operands.empty();
  for (const Node operand : operands) {
    constant = constant && operand->constant;
    expression.has_effects = expression.has_effects || operand->has_effects;
    expression.depth = std::max(expression.depth, operand->depth + 1);
  }
  if (expression.depth > kMaxChainedOperators)
    fail_at(at, "more than {} operators are chained", kMaxChainedOperators);
  if (expression.type.base == Base::basic && expression.type.scalar == Scalar::boolean)
    expression.precision.reset();

  expression.operands = operands;
  if (const Constant* value = constant ? context.folder.fold(expression) : nullptr)
    return make_constant(context, expression.type, value, expression.precision);
  expression.operands = context.pool.copy(operands);
  return context.pool.make(expression);
}

Node make_node(Context& context, const Token& at, const Expression& expression,
               std::initializer_list<Node> operands) {
  return make_node(context, at, expression, Nodes(operands.begin(), operands.size()));
}

Node make_constant(Context& context, const Type& type, const Constant* value, MaybePrecision precision) {
  return context.pool.make(Expression{Kind::constant, type, precision, value});
}

Node make_scalar(Context& context, Scalar scalar, Component value) {
  return make_constant(context, basic(scalar), context.folder.constant({&value, 1}));
}

Node make_reference(Context& context, Variable& variable) {
  if (variable.storage == Storage::constant)
    return make_constant(context, variable.type, variable.value, variable.precision);

  return context.pool.make(Expression{.kind = Kind::variable,
                                      .type = variable.type,
                                      .precision = variable.precision,
                                      .variable = &variable,
                                      .qualifiers = variable.qualifiers});
}

bool is_per_vertex(Stage stage, const Variable& variable) {
  if (variable.built_in || variable.qualifiers.any(Qualifier::patch)) return false;
  if (variable.storage == Storage::output) return stage == Stage::tess_control;
  return variable.storage == Storage::input && (kTessellationStages | Stage::geometry).any(stage);
}

MaybePrecision highest_precision(Nodes operands) {
  MaybePrecision highest;
  for (const Node operand : operands) highest = std::max(highest, operand->precision);
  return highest;
}

void check_readable(const Token& at, Node node) {
  const Type& type = node->type;
  if (type.is_void()) fail_at(at, "an expression of type 'void' has no value to use");
  if (type.is_block()) fail_at(at, "block '{}' is not a value; select a member", type.structure->name);
  if (type.has_open_size()) fail_at(at, "an array with no size cannot be used as a whole");
  if (node->qualifiers.any(Qualifier::writeonly) && !type.has_opaque())
    fail_at(at, "a 'writeonly' variable cannot be read");
}

void check_copyable(Context& context, const Token& at, Node node) {
  check_readable(at, node);
  if (node->type.has_opaque())
    fail_at(at, "a value of type '{}' can only be passed to a function", node->type);
  if (node->type.has_array())
    context.require(node->type.array ? feature::arrays_as_values : feature::arrays_inside_values, at);
}

void check_writable(Context& context, const Token& at, Node node) {
  Variable* const variable = node->variable;
  if (!variable)
    fail_at(at, node->constant ? "a constant cannot be assigned to"
                               : "only a variable, or a part of one, can be assigned to");
  if (const char* reason = why_read_only(*variable)) {
    const std::string_view name = variable->name.empty() ? variable->type.structure->name : variable->name;
    fail_at(at, "'{}' cannot be assigned to: it is {}", name, reason);
  }
  if (node->qualifiers.any(Qualifier::readonly)) fail_at(at, "a 'readonly' variable cannot be assigned to");
  for (Node part = node; part->kind != Kind::variable; part = part->operands[0]) {
    if (part->operand(0).kind == Kind::variable && is_per_vertex(context.language.stage, *variable))
      check_own_vertex(at, part->operand(1));
    if (repeats_a_component(part->swizzle))
      fail_at(at, "a swizzle that repeats a component cannot be assigned to");
  }
  variable->assigned = true;
  variable->fixed = false;
}

Node convert_towards(Context& context, const Token& at, Node node, const Type& type) {
  if (!node->type.is_basic() || !type.is_basic() ||
      !converts_implicitly(context.language, node->type.scalar, type.scalar))
    return node;
  if (type.scalar == Scalar::float32) context.require(feature::integers_as_floats, at);
  return make_node(context, at, {Kind::construct, node->type.with(type.scalar), node->precision}, {node});
}

Node convert_to(Context& context, const Token& at, Node node, const Type& type, std::string_view purpose) {
  check_readable(at, node);
  if (node->type == type) return node;
  if (!converts_implicitly(context.language, node->type, type))
    fail_at(at, "{} has type '{}', but must be '{}'", purpose, node->type, type);
  return convert_towards(context, at, node, type);
}

int64_t integer_constant(const Token& at, Node node, std::string_view purpose) {
  if (!node->type.is_scalar() || !node->type.is_integer())
    fail_at(at, "{} has type '{}', but must be an integer", purpose, node->type);
  if (!node->constant) fail_at(at, "{} must be a constant expression", purpose);
  return node->integer();
}

}  // namespace paneless::shader::glsl
