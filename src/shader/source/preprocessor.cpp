#include "shader/source/preprocessor.h"

#include <algorithm>

#include "base/log.h"
#include "shader/source/condition.h"

namespace paneless::shader {
namespace {

size_t extension_index(std::string_view name) {
  return std::ranges::find(kLanguageExtensions, name, &LanguageExtension::name) - kLanguageExtensions.begin();
}

std::string joined(std::span<const Token> tokens) {
  std::string text;
  for (const Token& token : tokens) text.append(text.empty() ? "" : " ").append(token.text);
  return text;
}

void expect_no_more(std::span<const Token> operands) {
  if (!operands.empty()) fail_at(operands.front(), "unexpected token after the directive");
}

const Token& sole_identifier(const Token& directive, std::span<const Token> operands) {
  if (operands.empty() || operands[0].kind != TokenKind::identifier) {
    fail_at(directive, "expected a macro's name");
  }
  expect_no_more(operands.subspan(1));
  return operands[0];
}

}  // namespace

Preprocessor::Preprocessor(const Environment& environment, Stage stage, std::string_view source)
    : environment_(environment), stage_(stage), text_(normalize_text(source)), lexer_(text_) {
  read_version();
  macros_.predefine("__LINE__", 0);
  macros_.predefine("__FILE__", 0);
  macros_.predefine("__VERSION__", static_cast<int>(version_));
  macros_.predefine("GL_ES", 1);
  macros_.predefine("GL_FRAGMENT_PRECISION_HIGH", 1);
  for (size_t i = 0; i < kLanguageExtensions.size(); ++i) {
    if (offered(i)) macros_.predefine(kLanguageExtensions[i].name, 1);
  }

  tokens_ = macros_.expand([this] { return next_token(); });
  if (!conditionals_.empty()) fail_at(conditionals_.back().opening, "there is no matching #endif");
}

bool Preprocessor::enabled(std::string_view extension) const {
  return (enabled_extensions_ >> extension_index(extension) & 1) != 0;
}

bool Preprocessor::offered(size_t extension) const {
  return extension < kLanguageExtensions.size() && (environment_.extensions >> extension & 1) != 0 &&
         version_ >= kLanguageExtensions[extension].first_version &&
         version_ <= kLanguageExtensions[extension].last_version;
}

// GLSL ES 3.00 §3.4. It asks for the first line, but blank lines before it are common and harmless.
void Preprocessor::read_version() {
  Lexer ahead = lexer_;
  Token hash = ahead.next();
  while (hash.kind == TokenKind::newline) hash = ahead.next();
  const Token name = ahead.next();
  if (!hash.is("#") || !name.is("version")) return;

  const std::string version = joined(ahead.rest_of_line());
  version_ = version == "100" ? 100 : version == "300 es" ? 300 : version == "310 es" ? 310 : 0;
  if (version_ == 0 || version_ > environment_.max_version) {
    const char* known = environment_.max_version >= 310   ? "100, 300 es and 310 es"
                        : environment_.max_version >= 300 ? "100 and 300 es"
                                                          : "100";
    fail_at(name,
            format_text("version '%.32s' is not supported; this context has %s", version.c_str(), known));
  }
  lexer_ = ahead;
}

// The next token of the code, after running the directives before it.
Token Preprocessor::next_token() {
  for (;;) {
    const Token token = lexer_.next();
    if (token.kind == TokenKind::end) return token;
    if (at_line_start_ && token.is("#")) {
      const Tokens line = lexer_.rest_of_line();
      if (!line.empty()) directive(line.front(), Line(line).subspan(1));
      continue;
    }
    at_line_start_ = token.kind == TokenKind::newline;
    if (at_line_start_ || skipping()) continue;
    seen_code_ = true;
    return token;
  }
}

void Preprocessor::directive(const Token& name, Line operands) {
  if (conditional_directive(name, operands) || skipping()) return;
  if (name.is("define")) {
    if (operands.empty()) fail_at(name, "expected a macro's name");
    return macros_.define(operands);
  }
  if (name.is("undef")) return macros_.undefine(sole_identifier(name, operands));
  if (name.is("extension")) return extension(name, operands);
  if (name.is("line")) return line(name, operands);
  if (name.is("pragma")) return pragma(name, operands);
  if (name.is("error")) fail_at(name, joined(operands));
  fail_at(name, name.is("version") ? "#version must come before anything else" : "unknown directive");
}

bool Preprocessor::conditional_directive(const Token& name, Line operands) {
  if (name.is("if") || name.is("ifdef") || name.is("ifndef")) {
    const bool ignored = skipping();
    const bool active = !ignored && condition_holds(name, operands);
    conditionals_.push_back({name, active, active || ignored, ignored});
    return true;
  }
  if (!name.is("elif") && !name.is("else") && !name.is("endif")) return false;

  if (conditionals_.empty()) fail_at(name, "there is no matching #if");
  Conditional& conditional = conditionals_.back();
  if (!name.is("elif") && !conditional.ignored) expect_no_more(operands);
  if (name.is("endif")) {
    conditionals_.pop_back();
    return true;
  }
  if (conditional.seen_else) fail_at(name, "it follows #else");
  conditional.seen_else = name.is("else");
  conditional.active = !conditional.decided && (conditional.seen_else || condition_holds(name, operands));
  conditional.decided = conditional.decided || conditional.active;
  return true;
}

bool Preprocessor::condition_holds(const Token& name, Line operands) {
  if (name.is("ifdef") || name.is("ifndef")) {
    return macros_.is_defined(sole_identifier(name, operands).text) == name.is("ifdef");
  }
  const Tokens expanded = macros_.expand(operands, true);
  Line rest = expanded;
  const int32_t value = take_expression(rest, name);
  expect_no_more(rest);
  return value != 0;
}

void Preprocessor::extension(const Token& name, Line operands) {
  if (operands.size() != 3 || operands[0].kind != TokenKind::identifier || !operands[1].is(":")) {
    fail_at(name, "expected 'name : behavior'");
  }
  if (seen_code_) fail_at(name, "#extension must come before the code");
  const Token& subject = operands[0];
  const Token& behavior = operands[2];
  const bool asks_for_it = behavior.is("require") || behavior.is("enable");
  if (!asks_for_it && !behavior.is("warn") && !behavior.is("disable")) fail_at(behavior, "unknown behavior");
  if (asks_for_it && subject.is("all")) fail_at(behavior, "'all' takes only 'warn' or 'disable'");

  uint32_t affected = 0;
  for (size_t i = 0; i < kLanguageExtensions.size(); ++i) {
    if (offered(i) && (subject.is("all") || subject.is(kLanguageExtensions[i].name))) affected |= 1U << i;
  }
  if (affected == 0 && !subject.is("all")) {
    if (behavior.is("require")) fail_at(subject, "extension is not supported");
    warnings_ += "WARNING: " + describe_at(subject, "extension is not supported") + "\n";
  }
  enabled_extensions_ =
      behavior.is("disable") ? enabled_extensions_ & ~affected : enabled_extensions_ | affected;
}

void Preprocessor::line(const Token& name, Line operands) {
  const Tokens expanded = macros_.expand(operands);
  Line rest = expanded;
  lexer_.renumber(take_expression(rest, name));
  if (!rest.empty()) lexer_.set_file(take_expression(rest, name));
  expect_no_more(rest);
}

// GLSL ES 3.00 §4.6.1. Other pragmas are hints.
void Preprocessor::pragma(const Token& name, Line operands) {
  if (joined(operands) != "STDGL invariant ( all )") return;
  if (stage_ == Stage::fragment && version_ >= 300)
    fail_at(name, "invariant(all) is not for fragment shaders");
  all_invariant_ = true;
}

}  // namespace paneless::shader
