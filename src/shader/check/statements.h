// The checks of statements (GLSL ES 3.10 §6.2 to §6.4).
#pragma once

#include <set>

#include "shader/check/nodes.h"

namespace paneless::shader::glsl {

Node check_condition(Context& context, const Token& at, Node condition);
// `value` is null for a bare `return`.
Statement check_return(Context& context, const Token& at, Node value);
Statement check_discard(Context& context, const Token& at);

// The labels of one `switch`, as they are read.
class SwitchLabels {
 public:
  SwitchLabels(const Token& at, Node selector);
  // `value` is null for `default`.
  Statement add(Context& context, const Token& at, Node value);

 private:
  Type type_;
  std::set<std::optional<uint32_t>> seen_;
};

// A jump to a later label can pass a declaration that stands directly in the body of a `switch`.
void note_skippable(std::span<const Statement> body);

}  // namespace paneless::shader::glsl
