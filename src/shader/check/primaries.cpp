// Literals (GLSL ES 3.10 §4.1.3, §4.1.4) and names.
#include <charconv>
#include <limits>

#include "shader/check/expressions.h"

namespace paneless::shader::glsl {
namespace {

bool take_suffix(std::string_view& text, std::string_view letters) {
  const bool found = letters.find(text.back()) != std::string_view::npos;
  if (found) text.remove_suffix(1);
  return found;
}

void check_all_read(const Token& number, std::string_view digits, const std::from_chars_result& read) {
  if (digits.empty() || read.ptr != digits.data() + digits.size())
    fail_at(number, "'{}' is not a number", number.text);
}

// For a literal that float cannot hold: whether its first digit that is not 0 stands before the point.
bool is_too_large(std::string_view digits) {
  const size_t exponent_at = std::min(digits.find_first_of("eE"), digits.size());
  double exponent = 0;
  for (const char c : digits.substr(exponent_at)) {
    if (c >= '0' && c <= '9') exponent = exponent * 10 + (c - '0');
  }
  if (digits.find('-') != std::string_view::npos) exponent = -exponent;
  const size_t point = std::min(digits.find('.'), exponent_at);
  return exponent + static_cast<double>(point) > static_cast<double>(digits.find_first_of("123456789"));
}

Node check_float(Context& context, const Token& number) {
  std::string_view digits = number.text;
  if (take_suffix(digits, "fF")) context.require(feature::float_suffix, number);
  float value = 0;
  const std::from_chars_result read = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  check_all_read(number, digits, read);
  if (read.ec != std::errc()) value = is_too_large(digits) ? std::numeric_limits<float>::infinity() : 0;
  return make_scalar(context, Scalar::float32, value);
}

Node check_integer(Context& context, const Token& number, int base) {
  std::string_view digits = number.text.substr(base == 16 ? 2 : 0);
  const bool is_unsigned = !digits.empty() && take_suffix(digits, "uU");
  if (is_unsigned) context.require(feature::unsigned_integers, number);
  uint32_t value = 0;
  const std::from_chars_result read =
      std::from_chars(digits.data(), digits.data() + digits.size(), value, base);
  check_all_read(number, digits, read);
  if (read.ec != std::errc()) fail_at(number, "{} does not fit in 32 bits", number.text);
  return make_scalar(context, is_unsigned ? Scalar::uint32 : Scalar::int32, value);
}

const Constant* integers(Context& context, const BuiltInConstant::Value& values, size_t count) {
  const std::array<Component, 3> components{values[0], values[1], values[2]};
  return context.folder.constant(std::span(components).first(count));
}

Variable variable_for(Context& context, const Token& name, const BuiltInVariable& row) {
  Variable variable{.name = row.name,
                    .type = row.type,
                    .precision = row.precision,
                    .storage = row.storage,
                    .built_in = &row};
  if (row.length) variable.type.array = context.pool.make(ArraySize{context.environment.*row.length});
  if (row.meaning == spv::BuiltInWorkgroupSize) {
    const Layout& inputs = context.unit.inputs;
    if (!inputs[Setting::local_size_x])
      fail_at(name, "'{}' cannot be used before the size is declared", name.text);
    variable.value =
        integers(context,
                 {inputs[Setting::local_size_x].value_or(1), inputs[Setting::local_size_y].value_or(1),
                  inputs[Setting::local_size_z].value_or(1)},
                 3);
  }
  return variable;
}

Variable variable_for(Context& context, const BuiltInConstant& row) {
  return {.name = row.name,
          .type = basic(Scalar::int32, row.components),
          .precision = row.components == 1 ? Precision::medium : Precision::high,
          .storage = Storage::constant,
          .value = integers(context, row.value(context.environment), row.components)};
}

}  // namespace

Node check_number(Context& context, const Token& number) {
  const std::string_view text = number.text;
  if (text.starts_with("0x") || text.starts_with("0X")) return check_integer(context, number, 16);
  if (text.find_first_of(".eE") != std::string_view::npos) return check_float(context, number);
  return check_integer(context, number, text.starts_with('0') ? 8 : 10);
}

Variable* find_built_in(Context& context, const Token& name) {
  if (const auto found = context.built_ins.find(name.text); found != context.built_ins.end())
    return found->second;
  for (const BuiltInVariable& row : find_built_in_variable(name.text)) {
    if (context.language.has(row.availability))
      return context.built_ins[row.name] = context.add(variable_for(context, name, row));
  }
  for (const BuiltInConstant& row : find_built_in_constant(name.text)) {
    if (context.language.has(row.availability))
      return context.built_ins[row.name] = context.add(variable_for(context, row));
  }
  return nullptr;
}

Node check_name_use(Context& context, const Token& name) {
  const Symbol* symbol = context.scopes.find(name.text);
  if (symbol && symbol->kind != Symbol::Kind::variable) {
    fail_at(name, "'{}' is the name of a {}, not of a variable", name.text,
            symbol->kind == Symbol::Kind::function ? "function" : "block");
  }
  Variable* const variable = symbol ? symbol->variable : find_built_in(context, name);
  if (!variable) context.fail_undeclared(name);
  variable->used = true;
  const Node reference = make_reference(context, *variable);
  return symbol && symbol->member ? check_member(context, name, reference, *symbol->member) : reference;
}

}  // namespace paneless::shader::glsl
