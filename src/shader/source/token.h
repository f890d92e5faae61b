// Preprocessing tokens (GLSL ES 3.00 §3.1 to §3.5).
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace paneless::shader {

enum class TokenKind : uint8_t { identifier, number, punctuator, stray, newline, end };

struct Token {
  std::string_view text;
  TokenKind kind = TokenKind::end;
  bool follows_space = false;
  bool expandable = true;  // False for a macro's name that was met inside its own expansion.
  int32_t file = 0;
  int32_t line = 0;

  bool is(std::string_view spelling) const { return text == spelling; }
  bool is_any(std::span<const std::string_view> spellings) const;
  bool opens() const { return is("(") || is("[") || is("{"); }
  bool closes() const { return is(")") || is("]") || is("}"); }
};

using Tokens = std::vector<Token>;

[[noreturn]] void fail_at(const Token& token, std::string_view message);
std::string describe_at(const Token& token, std::string_view message);

// Drops a byte-order mark, makes every line end in \n, and joins continued lines. The lines after a joined
// one keep their numbers.
std::string normalize_text(std::string_view source);

// Cuts normalized text into tokens, which point into it.
class Lexer {
 public:
  explicit Lexer(std::string_view text) : rest_(text) {}

  Token next();
  // The tokens up to the next newline, which is consumed.
  Tokens rest_of_line();
  void renumber(int32_t line) { line_ = line; }
  void set_file(int32_t file) { file_ = file; }

 private:
  bool skip_space_and_comments();
  void count_lines(std::string_view text);

  std::string_view rest_;
  int32_t file_ = 0;
  int32_t line_ = 1;
};

}  // namespace paneless::shader
