// The preprocessor of GLSL ES. glslang has one, but through its API nobody can bound its expansions, or
// keep it from offering every extension that it knows.
#pragma once

#include "shader/environment.h"
#include "shader/source/macros.h"

namespace paneless::shader {

class Preprocessor {
 public:
  // Runs over `source`, or throws Error.
  Preprocessor(const Environment& environment, Stage stage, std::string_view source);
  Preprocessor(const Preprocessor&) = delete;
  Preprocessor& operator=(const Preprocessor&) = delete;

  uint32_t version() const { return version_; }
  bool enabled(std::string_view extension) const;
  bool all_invariant() const { return all_invariant_; }
  const std::string& warnings() const { return warnings_; }
  // They point into this object.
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
  bool offered(size_t extension) const;
  Token next_token();
  void directive(const Token& name, Line operands);
  bool conditional_directive(const Token& name, Line operands);
  bool condition_holds(const Token& name, Line operands);
  void extension(const Token& name, Line operands);
  void line(const Token& name, Line operands);
  void pragma(const Token& name, Line operands);
  bool skipping() const { return !conditionals_.empty() && !conditionals_.back().active; }

  const Environment& environment_;
  Stage stage_;
  std::string text_;
  Lexer lexer_;
  Macros macros_;
  std::vector<Conditional> conditionals_;
  bool at_line_start_ = true;
  bool seen_code_ = false;

  uint32_t version_ = 100;
  uint32_t enabled_extensions_ = 0;
  bool all_invariant_ = false;
  std::string warnings_;
  Tokens tokens_;
};

}  // namespace paneless::shader
