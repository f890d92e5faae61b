// Preprocessing tokens (GLSL ES 3.00 §3.1 to §3.5).
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace paneless::shader {

enum class TokenKind : uint8_t { identifier, number, punctuator, stray, newline, end };

struct Place {
  int32_t file = 0;  // These two are as #line sets them.
  int32_t line = 1;
  uint32_t offset = 0;  // In the normalized text. For what a macro's body gives, that of the macro's use.
};

struct Token {
  std::string_view text;
  TokenKind kind = TokenKind::end;
  bool follows_space = false;
  bool expandable = true;  // False for a macro's name that was met inside its own expansion.
  Place place;

  bool is(std::string_view spelling) const { return text == spelling; }
};

using Tokens = std::vector<Token>;

// Drops a byte-order mark, makes every line end in \n, and joins continued lines. The lines after a joined
// one keep their numbers.
std::string normalize_text(std::string_view source);

// Cuts normalized text into tokens, which point into it.
class Lexer {
 public:
  explicit Lexer(std::string_view text) : rest_(text), size_(text.size()) {}

  Token next();
  // The tokens up to the next newline, which is consumed.
  Tokens rest_of_line();
  void renumber(int32_t line) { line_ = line; }
  void set_file(int32_t file) { file_ = file; }

 private:
  bool skip_space_and_comments();
  void count_lines(std::string_view text);
  Place place() const { return {file_, line_, static_cast<uint32_t>(size_ - rest_.size())}; }

  std::string_view rest_;
  size_t size_;
  int32_t file_ = 0;
  int32_t line_ = 1;
};

}  // namespace paneless::shader
