// The parser's position among the tokens.
#pragma once

#include "shader/check/context.h"

namespace paneless::shader::glsl {

class Cursor {
 public:
  // The last of `tokens` is an end token.
  Cursor(const Tokens& tokens, const Language& language);

  const Token& peek(size_t ahead = 0) const {
    return *(ahead < static_cast<size_t>(last_ - token_) ? token_ + ahead : last_);
  }
  // Null if the next token is not a keyword of the shader's language.
  const Keyword* keyword() const { return keyword_; }
  bool at(std::string_view text) const { return token_->is(text); }
  bool at_keyword(std::string_view word) const { return keyword_ && at(word); }
  bool at_name() const { return token_->kind == TokenKind::identifier && !keyword_; }
  bool at_end() const { return token_ == last_; }

  const Token& take();
  bool accept(std::string_view text) { return at(text) && (take(), true); }
  const Token& expect(std::string_view text) {
    return at(text) ? take() : fail_expecting(sentence("'{}'", text));
  }
  const Token& expect_name() { return at_name() ? take() : fail_expecting("a name"); }
  [[noreturn]] const Token& fail_expecting(std::string_view what) const;

  bool is_in_layout = false;  // There, the names of settings are not reserved.

 private:
  void classify();

  const Token* token_;
  const Token* last_;
  const Language& language_;
  const Keyword* keyword_ = nullptr;
};

// Bounds one kind of the parser's recursion, and with it the depth of the tree.
class Depth {
 public:
  Depth(size_t limit, const char* complaint) : limit_(limit), complaint_(complaint) {}

  // Counts as one level while it lives.
  class Level {
   public:
    Level(Depth& depth, const Token& at) : depth_(depth) {
      if (++depth.levels_ > depth.limit_) fail_at(at, depth.complaint_, depth.limit_);
    }
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;
    ~Level() { --depth_.levels_; }

   private:
    Depth& depth_;
  };

 private:
  size_t limit_;
  const char* complaint_;
  size_t levels_ = 0;
};

}  // namespace paneless::shader::glsl
