#include "shader/source/condition.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "shader/environment.h"
#include "shader/source/log.h"

namespace paneless::shader {
namespace {

// Operands have 32 bits, so no operation overflows this.
using Wide = int64_t;

struct BinaryOperator {
  std::string_view text;
  int precedence;
  Wide (*apply)(Wide, Wide);
};

// GLSL ES 3.00 §3.5
constexpr std::array<BinaryOperator, 18> kBinaryOperators = {{
    {"||", 1, [](Wide a, Wide b) -> Wide { return a != 0 || b != 0; }},
    {"&&", 2, [](Wide a, Wide b) -> Wide { return a != 0 && b != 0; }},
    {"|", 3, [](Wide a, Wide b) { return a | b; }},
    {"^", 4, [](Wide a, Wide b) { return a ^ b; }},
    {"&", 5, [](Wide a, Wide b) { return a & b; }},
    {"==", 6, [](Wide a, Wide b) -> Wide { return a == b; }},
    {"!=", 6, [](Wide a, Wide b) -> Wide { return a != b; }},
    {"<", 7, [](Wide a, Wide b) -> Wide { return a < b; }},
    {">", 7, [](Wide a, Wide b) -> Wide { return a > b; }},
    {"<=", 7, [](Wide a, Wide b) -> Wide { return a <= b; }},
    {">=", 7, [](Wide a, Wide b) -> Wide { return a >= b; }},
    {"<<", 8, [](Wide a, Wide b) { return a << (b & 31); }},
    {">>", 8, [](Wide a, Wide b) { return a >> (b & 31); }},
    {"+", 9, [](Wide a, Wide b) { return a + b; }},
    {"-", 9, [](Wide a, Wide b) { return a - b; }},
    {"*", 10, [](Wide a, Wide b) { return a * b; }},
    {"/", 10, [](Wide a, Wide b) { return a / b; }},
    {"%", 10, [](Wide a, Wide b) { return a % b; }},
}};

int32_t integer_value(const Token& token) {
  std::string_view digits = token.text;
  if (digits.ends_with('u') || digits.ends_with('U')) digits.remove_suffix(1);
  int base = digits.starts_with('0') ? 8 : 10;
  if (digits.starts_with("0x") || digits.starts_with("0X")) {
    base = 16;
    digits.remove_prefix(2);
  }
  uint32_t value = 0;
  const char* end = digits.data() + digits.size();
  const std::from_chars_result parsed = std::from_chars(digits.data(), end, value, base);
  if (parsed.ec != std::errc() || parsed.ptr != end) fail_at(token, "expected a 32-bit integer");
  return static_cast<int32_t>(value);
}

// `live` is false on the side of && or || that does not decide, where an undefined name is no error.
struct Evaluator {
  std::span<const Token>& tokens;
  const Token& directive;
  bool strict;
  size_t depth = 0;

  const Token& take() {
    if (tokens.empty()) fail_at(directive, "the expression is incomplete");
    const Token& token = tokens.front();
    tokens = tokens.subspan(1);
    return token;
  }

  int32_t operand(const Token& token, bool live) {
    if (token.is("+")) return unary(live);
    if (token.is("-")) return static_cast<int32_t>(-Wide{unary(live)});
    if (token.is("~")) return ~unary(live);
    if (token.is("!")) return unary(live) == 0 ? 1 : 0;
    if (token.is("(")) {
      const int32_t value = binary(1, live);
      if (!take().is(")")) fail_at(token, "the parenthesis is not closed");
      return value;
    }
    if (token.kind != TokenKind::identifier) return integer_value(token);
    if (live && strict) fail_at(token, "'{}' is not a defined macro", token.text);
    return 0;
  }

  int32_t unary(bool live) {
    if (++depth > kMaxNesting) fail_at(directive, "the expression is nested more than {} deep", kMaxNesting);
    const int32_t value = operand(take(), live);
    --depth;
    return value;
  }

  int32_t binary(int least_precedence, bool live) {
    int32_t left = unary(live);
    while (!tokens.empty()) {
      const auto* found = std::ranges::find(kBinaryOperators, tokens.front().text, &BinaryOperator::text);
      if (found == kBinaryOperators.end() || found->precedence < least_precedence) break;
      const Token& token = take();
      const bool decided = (token.is("||") && left != 0) || (token.is("&&") && left == 0);
      const int32_t right = binary(found->precedence + 1, live && !decided);
      if (!live) continue;
      if (right == 0 && (token.is("/") || token.is("%"))) fail_at(token, "the expression divides by zero");
      left = static_cast<int32_t>(found->apply(left, right));
    }
    return left;
  }
};

}  // namespace

int32_t take_expression(std::span<const Token>& tokens, const Token& directive, bool strict) {
  return Evaluator{tokens, directive, strict}.binary(1, true);
}

}  // namespace paneless::shader
