#include "shader/parse/cursor.h"

#include "base/log.h"

namespace paneless::shader::glsl {

Cursor::Cursor(const Tokens& tokens, const Language& language)
    : token_(tokens.data()), last_(&tokens.back()), language_(language) {
  classify();
}

const Token& Cursor::take() {
  const Token& taken = *token_;
  if (!at_end()) ++token_;
  classify();
  return taken;
}

void Cursor::classify() {
  const Token& token = *token_;
  if (token.kind == TokenKind::stray)
    fail_at(token, format_text("character 0x%02X is allowed only in comments",
                               static_cast<unsigned char>(token.text[0])));

  keyword_ = token.kind == TokenKind::identifier ? find_keyword(token.text) : nullptr;
  if (!keyword_ || language_.has(keyword_->availability)) return;
  if (language_.has(keyword_->reserved) && !(is_in_layout && !find_layout_name(token.text).empty()))
    fail_at(token, "'{}' is a reserved word, and {}", token.text, language_.why_not(keyword_->availability));
  keyword_ = nullptr;
}

const Token& Cursor::fail_expecting(std::string_view what) const {
  if (at_end()) fail_at(*token_, "expected {}, but the shader ends here", what);
  fail_at(*token_, "expected {}, but found {}'{}'", what, keyword_ ? "the keyword " : "", token_->text);
}

}  // namespace paneless::shader::glsl
