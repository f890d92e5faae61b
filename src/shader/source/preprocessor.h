// The preprocessor (GLSL ES 3.10 §3.4). It also settles the language: the version and the extensions.
#pragma once

#include "shader/language/version.h"
#include "shader/source/log.h"
#include "shader/source/macros.h"

namespace paneless::shader {

class Preprocessor {
 public:
  // Runs over `text`, which is normalized, or throws SourceError.
  Preprocessor(const Environment& environment, Stage stage, std::string_view text, Log& log);
  Preprocessor(const Preprocessor&) = delete;
  Preprocessor& operator=(const Preprocessor&) = delete;

  const Language& language() const { return language_; }
  bool all_invariant() const { return all_invariant_; }
  // They point into the text and into this object. The last is an end token.
  const Tokens& tokens() const { return tokens_; }

 private:
  // One #if with its #elif and #else groups.
  struct Conditional {
    Token opening;
    bool active = false;
    bool decided = false;  // No later group can become active.
    bool ignored = false;  // It lies in a group that is skipped.
    bool seen_else = false;
  };
  using Line = std::span<const Token>;

  void read_version();
  void predefine();
  bool is_offered(const LanguageExtension& extension) const;
  void enable(const LanguageExtension& extension, bool on);
  Token next_token();
  void directive(const Token& name, Line operands);
  bool conditional_directive(const Token& name, Line operands);
  bool condition_holds(const Token& name, Line operands);
  void define(const Token& name, Line operands);
  void extension(const Token& name, Line operands);
  void line(const Token& name, Line operands);
  void pragma(const Token& name, Line operands);
  bool skipping() const { return !conditionals_.empty() && !conditionals_.back().active; }

  const Environment& environment_;
  Log& log_;
  Lexer lexer_;
  Macros macros_;
  std::vector<Conditional> conditionals_;
  std::vector<const LanguageExtension*> enabled_;
  bool at_line_start_ = true;
  bool seen_code_ = false;
  int open_braces_ = 0;

  Language language_;
  bool all_invariant_ = false;
  Tokens tokens_;
};

}  // namespace paneless::shader
