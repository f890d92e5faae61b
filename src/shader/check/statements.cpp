#include "shader/check/statements.h"

#include "shader/language/operators.h"

namespace paneless::shader::glsl {

Node check_condition(Context& context, const Token& at, Node condition) {
  return convert_to(context, at, condition, kBool, "the condition");
}

Statement check_return(Context& context, const Token& at, Node value) {
  const Function& function = *context.function;
  if (function.result.is_void() && value)
    fail_at(at, "'{}' is 'void', and cannot return a value", function.name);
  if (!function.result.is_void() && !value)
    fail_at(at, "'{}' must return a value of type '{}'", function.name, function.result);
  if (value && value->type != function.result &&
      converts_implicitly(context.language, value->type, function.result))
    context.require(feature::converted_results, at);
  context.has_returned = true;
  return {Statement::Kind::return_,
          value ? convert_to(context, at, value, function.result, "the returned value") : nullptr};
}

Statement check_discard(Context& context, const Token& at) {
  context.require(kAlways.in(Stage::fragment), at);
  return {Statement::Kind::discard};
}

SwitchLabels::SwitchLabels(const Token& at, Node selector) : type_(selector->type) {
  check_readable(at, selector);
  if (!type_.is_scalar() || !type_.is_integer()) fail_at(at, "'switch' takes an integer, not '{}'", type_);
}

Statement SwitchLabels::add(Context& context, const Token& at, Node value) {
  if (!value) {
    if (!seen_.insert(std::nullopt).second) fail_at(at, "the 'switch' has a 'default' already");
    return {Statement::Kind::label};
  }
  const int64_t number = integer_constant(at, value, "a label");
  if (!converts_implicitly(context.language, type_, value->type))
    convert_to(context, at, value, type_, "the label");
  if (!seen_.insert(static_cast<uint32_t>(number)).second)
    fail_at(at, "the 'switch' has a label {} already", number);
  if (seen_.size() > kMaxCases) fail_at(at, "a 'switch' has more than {} labels", kMaxCases);
  return {Statement::Kind::label, value};
}

void note_skippable(std::span<const Statement> body) {
  for (const Statement& statement : body) {
    const Node expression = statement.expression;
    if (expression && expression->kind == Expression::Kind::initialize)
      expression->operand(0).variable->fixed = false;
  }
}

}  // namespace paneless::shader::glsl
