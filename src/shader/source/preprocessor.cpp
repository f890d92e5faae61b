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

// Before shaders could name a profile, they had the context's.
Version desktop_version(const Environment& environment, uint32_t number) {
  return {number, environment.has_compatibility && number < 150 ? Profile::compatibility : Profile::core};
}

std::vector<Version> versions_of(const Environment& environment) {
  std::vector<Version> versions;
  for (const uint32_t number : kDesktopVersions) {
    if (number <= environment.max_desktop_version) versions.push_back(desktop_version(environment, number));
  }
  for (const uint32_t number : kEsVersions) {
    if (number <= environment.max_version) versions.push_back({number, Profile::es});
  }
  return versions;
}

}  // namespace

Preprocessor::Preprocessor(const Environment& environment, Stage stage, std::string_view text, Log& log)
    : environment_(environment), log_(log), lexer_(text), language_{.stage = stage} {
  read_version();
  predefine();
  // ARB_texture_rectangle is on until a shader turns it off.
  const auto extensions = language_extensions();
  const auto& rectangles =
      *std::ranges::find(extensions, "GL_ARB_texture_rectangle", &LanguageExtension::name);
  if (is_offered(rectangles)) enable(rectangles, true);

  tokens_ = macros_.expand([this] { return next_token(); });
  if (!conditionals_.empty()) fail_at(conditionals_.back().opening, "there is no matching #endif");
  tokens_.push_back({.place = tokens_.empty() ? Place() : tokens_.back().place});
}

bool Preprocessor::is_offered(const LanguageExtension& extension) const {
  return language_.version.can_enable(extension) && extension.is_offered(environment_);
}

void Preprocessor::predefine() {
  const Version& version = language_.version;
  macros_.predefine("__LINE__", 0);
  macros_.predefine("__FILE__", 0);
  macros_.predefine("__VERSION__", static_cast<int>(version.number));
  if (version.is_es()) macros_.predefine("GL_ES", 1);
  if (language_.has(desktop_since(150))) macros_.predefine("GL_core_profile", 1);
  if (version.profile == Profile::compatibility && version.number >= 150)
    macros_.predefine("GL_compatibility_profile", 1);
  if (language_.has(since(100, 130))) macros_.predefine("GL_FRAGMENT_PRECISION_HIGH", 1);
  for (const LanguageExtension& extension : language_extensions()) {
    if (is_offered(extension)) macros_.predefine(extension.name, 1);
  }
}

// GLSL ES 3.00 §3.4. It asks for the first line, but blank lines before it are common and harmless.
void Preprocessor::read_version() {
  if (environment_.max_desktop_version != 0) language_.version = desktop_version(environment_, 110);
  Lexer ahead = lexer_;
  Token hash = ahead.next();
  while (hash.kind == TokenKind::newline) hash = ahead.next();
  const Token name = ahead.next();
  if (!hash.is("#") || !name.is("version")) return;

  const std::string wanted = joined(ahead.rest_of_line());
  lexer_ = ahead;
  std::string known;
  for (const Version& version : versions_of(environment_)) {
    language_.version = version;
    const std::string spelling =
        std::to_string(version.number) + (version.is_es() && version.number > 100 ? " es" : "");
    const bool has_profiles = !version.is_es() && version.number >= 150;
    if (wanted == spelling || (has_profiles && wanted == spelling + " core")) return;
    if (has_profiles && wanted == spelling + " compatibility") {
      if (!environment_.has_compatibility)
        fail_at(name, "this context does not have the compatibility profile; write '#version {} core'",
                spelling);
      language_.version.profile = Profile::compatibility;
      return;
    }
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
    open_braces_ += token.is("{") ? 1 : token.is("}") ? -1 : 0;
    return token;
  }
}

void Preprocessor::directive(const Token& name, Line operands) {
  if (conditional_directive(name, operands) || skipping()) return;
  if (name.is("define")) return define(name, operands);
  if (name.is("undef")) return macros_.undefine(sole_identifier(name, operands), language_.is_es());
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
  const int32_t value = take_expression(rest, name, language_.is_es());
  expect_no_more(rest);
  return value != 0;
}

void Preprocessor::define(const Token& name, Line operands) {
  if (operands.empty()) fail_at(name, "expected a macro's name");
  // No version of GLSL ES has ##. Conformance demands the error from 3.00 on.
  const auto paste = std::ranges::find(operands, "##", &Token::text);
  if (paste != operands.end() && language_.is_es()) {
    constexpr std::string_view kComplaint = "'##' is not part of GLSL ES";
    if (language_.version.number >= 300) fail_at(*paste, kComplaint);
    log_.warn(*paste, kComplaint);
  }
  const auto hash = std::ranges::find(operands, "#", &Token::text);
  if (hash != operands.end() && !language_.is_es()) fail_at(*hash, "GLSL has no operator '#'");
  macros_.define(operands);
}

void Preprocessor::extension(const Token& name, Line operands) {
  if (operands.size() != 3 || operands[0].kind != TokenKind::identifier || !operands[1].is(":")) {
    fail_at(name, "expected 'name : behavior'");
  }
  if (seen_code_) {
    // Desktop compilers take it between declarations. Conformance demands the error in a function.
    constexpr std::string_view kComplaint = "#extension must come before the code";
    if (language_.is_es() || open_braces_ > 0) fail_at(name, kComplaint);
    log_.warn(name, kComplaint);
  }
  const Token& subject = operands[0];
  const Token& behavior = operands[2];
  const bool asks_for_it = behavior.is("require") || behavior.is("enable");
  if (!asks_for_it && !behavior.is("warn") && !behavior.is("disable"))
    fail_at(behavior, "expected 'require', 'enable', 'warn' or 'disable'");
  if (asks_for_it && subject.is("all")) fail_at(behavior, "'all' takes only 'warn' or 'disable'");

  bool known = subject.is("all");
  for (const LanguageExtension& extension : language_extensions()) {
    if (!(subject.is("all") || subject.is(extension.name)) || !is_offered(extension)) continue;
    known = true;
    // The whole shader has one language, and the code so far may need the extension.
    if (!seen_code_ || !behavior.is("disable")) enable(extension, !behavior.is("disable"));
  }
  if (known && asks_for_it && subject.is("GL_ARB_compatibility") && environment_.has_compatibility)
    language_.version.profile = Profile::compatibility;
  if (!known) {
    const std::string complaint = sentence("extension '{}' is not supported", subject.text);
    if (behavior.is("require")) fail_at(subject, complaint);
    log_.warn(subject, complaint);
  }
}

void Preprocessor::enable(const LanguageExtension& extension, bool on) {
  std::erase(enabled_, &extension);
  if (on) enabled_.push_back(&extension);
  language_.enabled = {};
  for (const LanguageExtension* row : enabled_) language_.enabled = language_.enabled | row->brings;
}

void Preprocessor::line(const Token& name, Line operands) {
  const auto quote = std::ranges::find(operands, "\"", &Token::text);
  if (quote != operands.end() && !language_.is_es()) {
    log_.warn(*quote, "#line takes the number of a source, so the name is ignored");
    operands = operands.first(quote - operands.begin());
  }
  const Tokens expanded = macros_.expand(operands);
  Line rest = expanded;
  // Before GLSL 3.30, the number is that of the directive's own line.
  const int64_t number = take_expression(rest, name);
  lexer_.renumber(static_cast<int32_t>(language_.has(since(100, 330)) ? number : number + 1));
  if (!rest.empty()) lexer_.set_file(take_expression(rest, name));
  expect_no_more(rest);
}

// GLSL ES 3.00 §4.6.1. Other pragmas are hints.
void Preprocessor::pragma(const Token& name, Line operands) {
  if (joined(operands) != "STDGL invariant ( all )") return;
  if (language_.has(since(300, kNever).in(Stage::fragment)))
    fail_at(name, "invariant(all) is not for fragment shaders");
  all_invariant_ = true;
}

}  // namespace paneless::shader
