#include "shader/source/token.h"

#include <algorithm>
#include <array>

#include "shader/environment.h"
#include "shader/error.h"

namespace paneless::shader {
namespace {

using namespace std::string_view_literals;

// Longest first.
constexpr std::array kLongPunctuators = {"<<="sv, ">>="sv, "++"sv, "--"sv, "<<"sv, ">>"sv, "<="sv, ">="sv,
                                         "=="sv,  "!="sv,  "&&"sv, "||"sv, "^^"sv, "+="sv, "-="sv, "*="sv,
                                         "/="sv,  "%="sv,  "&="sv, "|="sv, "^="sv, "##"sv};
constexpr std::string_view kPunctuators = ".+-/*%<>[](){}^|&~=!:;,?#";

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

std::pair<TokenKind, size_t> classify(std::string_view text) {
  if (text.empty()) return {TokenKind::end, 0};
  if (text[0] == '\n') return {TokenKind::newline, 1};
  if (is_digit(text[0]) || (text[0] == '.' && text.size() > 1 && is_digit(text[1]))) {
    return {TokenKind::number, number_length(text)};
  }
  if (is_word_character(text[0])) {
    return {TokenKind::identifier, std::ranges::find_if_not(text, is_word_character) - text.begin()};
  }
  for (const std::string_view punctuator : kLongPunctuators) {
    if (text.starts_with(punctuator)) return {TokenKind::punctuator, punctuator.size()};
  }
  return {kPunctuators.find(text[0]) != std::string_view::npos ? TokenKind::punctuator : TokenKind::stray, 1};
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

bool Token::is_any(std::span<const std::string_view> spellings) const {
  return std::ranges::find(spellings, text) != spellings.end();
}

std::string describe_at(const Token& token, std::string_view message) {
  const std::string_view shown = token.kind == TokenKind::newline ? "" : token.text.substr(0, 64);
  return format_text("%d:%d: '%s' : %s", token.file, token.line, std::string(shown).c_str(),
                     std::string(message).c_str());
}

void fail_at(const Token& token, std::string_view message) {
  fail("%s", describe_at(token, message).c_str());
}

std::string normalize_text(std::string_view source) {
  if (source.size() > kMaxSourceBytes) fail("the source is longer than %zu bytes", kMaxSourceBytes);
  if (looks_like_utf16(source)) fail("the source is encoded as UTF-16; save it as UTF-8");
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
      text += source[0];
      source.remove_prefix(1);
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
        fail_at({.text = "/*", .file = file_, .line = line_}, "unterminated comment");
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
  const Token token{rest_.substr(0, length), kind, follows_space, true, file_, line_};
  if (length > kMaxTokenLength) fail_at(token, "token is too long");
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
