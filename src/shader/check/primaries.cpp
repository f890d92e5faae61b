// Literals (GLSL ES 3.10 §4.1.3, §4.1.4) and names.
#include <charconv>
#include <limits>

#include "shader/check/declarations.h"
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

// For a literal that its type cannot hold: whether its first digit that is not 0 stands before the point.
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

template <class Real>
Component real_value(const Token& number, std::string_view digits) {
  Real value = 0;
  const std::from_chars_result read = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  check_all_read(number, digits, read);
  if (read.ec != std::errc()) value = is_too_large(digits) ? std::numeric_limits<Real>::infinity() : 0;
  return value;
}

Node check_float(Context& context, const Token& number) {
  std::string_view digits = number.text;
  if (digits.ends_with("lf") || digits.ends_with("LF")) {
    context.require(feature::double_suffix, number);
    return make_scalar(context, Scalar::float64,
                       real_value<double>(number, digits.substr(0, digits.size() - 2)));
  }
  if (take_suffix(digits, "fF")) context.require(feature::float_suffix, number);
  return make_scalar(context, Scalar::float32, real_value<float>(number, digits));
}

Node check_integer(Context& context, const Token& number, int base) {
  std::string_view digits = number.text.substr(base == 16 ? 2 : 0);
  const bool is_long = !digits.empty() && take_suffix(digits, "lL");
  const bool is_unsigned = !digits.empty() && take_suffix(digits, "uU");
  if (is_long) context.require(feature::long_suffix, number);
  if (is_unsigned) context.require(feature::unsigned_integers, number);
  uint64_t value = 0;
  const std::from_chars_result read =
      std::from_chars(digits.data(), digits.data() + digits.size(), value, base);
  check_all_read(number, digits, read);
  if (read.ec != std::errc() || (!is_long && value > UINT32_MAX))
    fail_at(number, "{} does not fit in {} bits", number.text, is_long ? 64 : 32);
  const Scalar scalar = is_unsigned ? Scalar::uint32 : Scalar::int32;
  return make_scalar(context, is_long ? widened(scalar) : scalar, value);
}

}  // namespace

Node check_number(Context& context, const Token& number) {
  const std::string_view text = number.text;
  if (text.starts_with("0x") || text.starts_with("0X")) return check_integer(context, number, 16);
  if (text.find_first_of(".eE") != std::string_view::npos) return check_float(context, number);
  return check_integer(context, number, text.starts_with('0') ? 8 : 10);
}

Node check_name_use(Context& context, const Token& name) {
  const Symbol* symbol = context.scopes.find(name.text);
  if (symbol && symbol->kind != Symbol::Kind::variable) {
    fail_at(name, "'{}' is the name of a {}, not of a variable", name.text,
            symbol->kind == Symbol::Kind::block_name ? "block" : "function");
  }
  Variable* const variable = symbol ? symbol->variable : find_built_in(context, name);
  if (!variable) context.fail_undeclared(name);
  variable->used = true;
  const Node reference = make_reference(context, *variable);
  return symbol && symbol->member ? check_member(context, name, reference, *symbol->member) : reference;
}

}  // namespace paneless::shader::glsl
