#include "shader/source/version_100.h"

#include <algorithm>
#include <unordered_set>

namespace paneless::shader {
namespace {

// A name follows a closing bracket nowhere else. With more names in the declaration it stays an error.
void move_array_sizes(Tokens& tokens) {
  auto opening = tokens.end();
  for (auto token = tokens.begin(); tokens.end() - token > 2; ++token) {
    if (token->is("[")) opening = token;
    const bool only_name = token[1].kind == TokenKind::identifier && token[2].is(";");
    if (token->is("]") && only_name && opening < token) std::rotate(opening, token + 1, token + 2);
  }
}

void drop_leading_constants(Tokens& tokens) {
  std::unordered_set<std::string_view> constants;
  Tokens kept;
  bool in_constant = false;
  for (size_t i = 0; i < tokens.size(); ++i) {
    const Token& token = tokens[i];
    const std::string_view next = i + 1 < tokens.size() ? tokens[i + 1].text : "";
    in_constant = token.is("const") || (in_constant && !token.is(";") && !token.is("{"));
    if (in_constant && next == "=") constants.insert(token.text);

    const bool opens_sequence = kept.size() > 1 && kept.back().is("(") &&
                                kept.end()[-2].kind == TokenKind::punctuator && !kept.end()[-2].is("]");
    if (opens_sequence && next == "," &&
        (token.kind == TokenKind::number || constants.contains(token.text))) {
      ++i;
    } else {
      kept.push_back(token);
    }
  }
  tokens = std::move(kept);
}

}  // namespace

void respell_version_100(Tokens& tokens) {
  move_array_sizes(tokens);
  drop_leading_constants(tokens);
}

}  // namespace paneless::shader
