#include "shader/source/preprocessor.h"

#include <algorithm>

#include "shader/source/condition.h"

namespace paneless::shader {
namespace {

std::string joined(std::span<const Token> tokens) {
  std::string text;
  for (const Token& token : tokens) text.append(text.empty() ? "" : " ").append(token.text);
  return text;
}

void expect_no_more(std::span<const Token> operands) {
  if (!operands.empty())
    fail_at(operands.front(), "unexpected '{}' after the directive", operands.front().text);
}

const Token& sole_identifier(const Token& directive, std::span<const Token> operands) {
  if (operands.empty() || operands[0].kind != TokenKind::identifier) {
    fail_at(directive, "expected a macro's name");
  }
  expect_no_more(operands.subspan(1));
  return operands[0];
}

}  // namespace

Preprocessor::Preprocessor(const Environment& environment, Stage stage, std::string_view text, Log& log)
    : environment_(environment), log_(log), lexer_(text), language_{.stage = stage} {
  read_version();
  macros_.predefine("__LINE__", 0);
  macros_.predefine("__FILE__", 0);
  macros_.predefine("__VERSION__", static_cast<int>(language_.version.number));
  macros_.predefine("GL_ES", 1);
  macros_.predefine("GL_FRAGMENT_PRECISION_HIGH", 1);
  for (size_t i = 0; i < kLanguageExtensions.size(); ++i) {
    if (offered(i)) macros_.predefine(kLanguageExtensions[i].name, 1);
  }

  tokens_ = macros_.expand([this] { return next_token(); });
  if (!conditionals_.empty()) fail_at(conditionals_.back().opening, "there is no matching #endif");
  tokens_.push_back({.place = tokens_.empty() ? Place() : tokens_.back().place});
}

bool Preprocessor::offered(size_t extension) const {
  return (environment_.extensions >> extension & 1) != 0 &&
         kLanguageExtensions[extension].applies_to(language_.version.number);
}

// GLSL ES 3.00 §3.4. It asks for the first line, but blank lines before it are common and harmless.
void Preprocessor::read_version() {
  Lexer ahead = lexer_;
  Token hash = ahead.next();
  while (hash.kind == TokenKind::newline) hash = ahead.next();
  const Token name = ahead.next();
  if (!hash.is("#") || !name.is("version")) return;

  const std::string wanted = joined(ahead.rest_of_line());
  lexer_ = ahead;
  std::string known;
  for (const auto& [spelling, version] : kVersions) {
    if (version.number > environment_.max_version) continue;
    language_.version = version;
    if (spelling == wanted) return;
    known.append(known.empty() ? "" : ", ").append(spelling);
  }
  fail_at(name, "version '{}' is not supported; this context has {}", wanted.substr(0, 32), known);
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
  if (name.is("define")) return define(name, operands);
  if (name.is("undef")) return macros_.undefine(sole_identifier(name, operands));
  if (name.is("extension")) return extension(name, operands);
  if (name.is("line")) return line(name, operands);
  if (name.is("pragma")) return pragma(name, operands);
  if (name.is("error")) fail_at(name, "#error {}", joined(operands));
  if (name.is("version")) fail_at(name, "#version must come before anything else");
  fail_at(name, "#{} is not a directive", name.text);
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
  if (conditional.seen_else) fail_at(name, "#{} follows #else", name.text);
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

void Preprocessor::define(const Token& name, Line operands) {
  if (operands.empty()) fail_at(name, "expected a macro's name");
  // No version of GLSL ES has ##. Conformance demands the error from 3.00 on.
  const auto paste = std::ranges::find(operands, "##", &Token::text);
  if (paste != operands.end() && language_.version.profile == Profile::es) {
    constexpr std::string_view kComplaint = "'##' is not part of GLSL ES";
    if (language_.version.number >= 300) fail_at(*paste, kComplaint);
    log_.warn(*paste, kComplaint);
  }
  macros_.define(operands);
}

void Preprocessor::extension(const Token& name, Line operands) {
  if (operands.size() != 3 || operands[0].kind != TokenKind::identifier || !operands[1].is(":")) {
    fail_at(name, "expected 'name : behavior'");
  }
  if (seen_code_) fail_at(name, "#extension must come before the code");
  const Token& subject = operands[0];
  const Token& behavior = operands[2];
  const bool asks_for_it = behavior.is("require") || behavior.is("enable");
  if (!asks_for_it && !behavior.is("warn") && !behavior.is("disable"))
    fail_at(behavior, "expected 'require', 'enable', 'warn' or 'disable'");
  if (asks_for_it && subject.is("all")) fail_at(behavior, "'all' takes only 'warn' or 'disable'");

  Flags<Extension> affected;
  for (size_t i = 0; i < kLanguageExtensions.size(); ++i) {
    if (offered(i) && (subject.is("all") || subject.is(kLanguageExtensions[i].name)))
      affected |= Extension(i);
  }
  if (!affected.any() && !subject.is("all")) {
    const std::string complaint = sentence("extension '{}' is not supported", subject.text);
    if (behavior.is("require")) fail_at(subject, complaint);
    log_.warn(subject, complaint);
  }
  language_.enabled.remove(affected);
  if (!behavior.is("disable")) language_.enabled |= affected;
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
  if (language_.stage == Stage::fragment && language_.version.number >= 300)
    fail_at(name, "invariant(all) is not for fragment shaders");
  all_invariant_ = true;
}

}  // namespace paneless::shader
