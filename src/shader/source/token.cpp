#include "shader/source/token.h"

#include <algorithm>

#include "shader/environment.h"
#include "shader/error.h"
#include "shader/source/log.h"

namespace paneless::shader {
namespace {

// Not <cctype>, which follows the host's locale.
bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

bool is_word_character(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || is_digit(c);
}

size_t number_length(std::string_view text) {
  const bool hexadecimal = text.starts_with("0x") || text.starts_with("0X");
  size_t length = 1;
  for (; length < text.size(); ++length) {
    const char c = text[length];
    const bool after_exponent = !hexadecimal && (text[length - 1] == 'e' || text[length - 1] == 'E');
    if (!is_word_character(c) && c != '.' && !(after_exponent && (c == '+' || c == '-'))) break;
  }
  return length;
}

// Zero if `text` starts with none.
size_t punctuator_length(std::string_view text) {
  const char first = text[0];
  const bool doubled = text.size() > 1 && text[1] == first;
  const auto with_equals_sign = [&](size_t length) {
    return text.substr(length).starts_with('=') ? length + 1 : length;
  };
  // clang-format off
  switch (first) {
    case '(': case ')': case '[': case ']': case '{': case '}':
    case '.': case ',': case ';': case ':': case '?': case '~': return 1;
    case '*': case '/': case '%': case '=': case '!':           return with_equals_sign(1);
    case '+': case '-': case '&': case '|': case '^':           return doubled ? 2 : with_equals_sign(1);
    case '<': case '>':                                         return with_equals_sign(doubled ? 2 : 1);
    case '#':                                                   return doubled ? 2 : 1;
    default:                                                    return 0;
  }
  // clang-format on
}

std::pair<TokenKind, size_t> classify(std::string_view text) {
  if (text.empty()) return {TokenKind::end, 0};
  if (text[0] == '\n') return {TokenKind::newline, 1};
  if (is_digit(text[0]) || (text[0] == '.' && text.size() > 1 && is_digit(text[1]))) {
    return {TokenKind::number, number_length(text)};
  }
  if (is_word_character(text[0])) {
    return {TokenKind::identifier, std::ranges::find_if_not(text, is_word_character) - text.begin()};
  }
  if (const size_t length = punctuator_length(text)) return {TokenKind::punctuator, length};
  return {TokenKind::stray, 1};
}

size_t newline_length(std::string_view text) {
  if (text.starts_with("\r\n")) return 2;
  return text.starts_with('\n') || text.starts_with('\r') ? 1 : 0;
}

bool looks_like_utf16(std::string_view text) {
  if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF")) return true;
  return text.size() >= 4 && (text[0] == 0) != (text[1] == 0) && (text[0] == 0) == (text[2] == 0) &&
         (text[1] == 0) == (text[3] == 0);
}

}  // namespace

std::string normalize_text(std::string_view source) {
  if (source.size() > kMaxSourceBytes) fail("0:1: the source is longer than %zu bytes", kMaxSourceBytes);
  if (looks_like_utf16(source)) fail("0:1: the source is encoded as UTF-16; save it as UTF-8");
  if (source.starts_with("\xEF\xBB\xBF")) source.remove_prefix(3);
  // Programs often count a string's terminator in its length.
  while (source.ends_with('\0')) source.remove_suffix(1);

  std::string text;
  text.reserve(source.size());
  size_t joined_lines = 0;
  while (!source.empty()) {
    if (const size_t length = newline_length(source)) {
      text.append(1 + joined_lines, '\n');
      joined_lines = 0;
      source.remove_prefix(length);
    } else if (source[0] == '\\' && newline_length(source.substr(1)) != 0) {
      ++joined_lines;
      source.remove_prefix(1 + newline_length(source.substr(1)));
    } else {
      const auto is_special = [](char c) { return c == '\n' || c == '\r' || c == '\\'; };
      const size_t plain = std::find_if(source.begin() + 1, source.end(), is_special) - source.begin();
      text += source.substr(0, plain);
      source.remove_prefix(plain);
    }
  }
  return text;
}

void Lexer::count_lines(std::string_view text) {
  line_ = static_cast<int32_t>(line_ + std::ranges::count(text, '\n'));
}

bool Lexer::skip_space_and_comments() {
  const size_t size_before = rest_.size();
  while (!rest_.empty()) {
    if (rest_[0] == ' ' || rest_[0] == '\t' || rest_[0] == '\v' || rest_[0] == '\f') {
      rest_.remove_prefix(1);
    } else if (rest_.starts_with("//")) {
      rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
    } else if (rest_.starts_with("/*")) {
      const size_t end = rest_.find("*/", 2);
      if (end == std::string_view::npos) {
        fail_at({.place = place()}, "the comment is not closed");
      }
      count_lines(rest_.substr(0, end));
      rest_.remove_prefix(end + 2);
    } else {
      break;
    }
  }
  return rest_.size() != size_before;
}

Token Lexer::next() {
  const bool follows_space = skip_space_and_comments();
  const auto [kind, length] = classify(rest_);
  const Token token{rest_.substr(0, length), kind, follows_space, true, place()};
  if (length > kMaxTokenLength) fail_at(token, "a token is longer than {} characters", kMaxTokenLength);
  if (kind == TokenKind::newline) count_lines(token.text);
  rest_.remove_prefix(length);
  return token;
}

Tokens Lexer::rest_of_line() {
  Tokens tokens;
  for (Token token = next(); token.kind < TokenKind::newline; token = next()) tokens.push_back(token);
  return tokens;
}

}  // namespace paneless::shader
