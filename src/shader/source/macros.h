// Macro definition and expansion, as in C++ but without the # operator (GLSL ES 3.00 §3.5).
#pragma once

#include <deque>
#include <functional>
#include <unordered_map>

#include "shader/source/token.h"

namespace paneless::shader {

class Macros {
 public:
  void predefine(std::string_view name, int value);
  // `line` starts at the macro's name.
  void define(std::span<const Token> line);
  // Unless it is `strict`, __VERSION__ and its like can go too.
  void undefine(const Token& name, bool strict);
  bool is_defined(std::string_view name) const { return by_name_.contains(name); }

  // Expands what `source` gives until it gives an end token.
  Tokens expand(const std::function<Token()>& source);
  // Expands the operands of a directive, and with `in_condition` evaluates `defined` on the way.
  Tokens expand(std::span<const Token> tokens, bool in_condition = false);

 private:
  struct Macro {
    bool takes_arguments = false;
    bool expanding = false;
    Tokens parameters;
    Tokens body;
  };
  class Input;

  Tokens expand(Input& input, bool in_condition);
  Token evaluate_defined(Input& input, const Token& keyword);
  Tokens substitute(const Macro& macro, const std::vector<Tokens>& arguments);
  Token paste(const Token& left, const Token& right);
  Token number(int value, const Token& at);
  void spend(size_t tokens, const Token& at);

  std::unordered_map<std::string_view, Macro*> by_name_;
  // Deques, because tokens point into them. A macro outlives its #undef, which may come mid-expansion.
  std::deque<Macro> macros_;
  std::deque<std::string> spellings_;
  size_t depth_ = 0;
  size_t tokens_spent_ = 0;
};

}  // namespace paneless::shader
