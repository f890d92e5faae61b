#include "shader/check/context.h"

namespace paneless::shader::glsl {

bool Claims::claim(uint64_t first, uint64_t count) {
  const auto after = ends_.lower_bound(first + count);
  if (after != ends_.begin() && std::prev(after)->second > first) return false;
  ends_[first] = first + count;
  return true;
}

void Context::require(const Feature& feature, const Token& at) {
  if (has(feature)) return;
  const std::string complaint = sentence("{} {}", feature.subject, language.why_not(feature.availability));
  if (!language.has(feature.tolerated)) fail_at(at, complaint);
  log.warn(at, complaint);
}

void Context::require(const Availability& availability, const Token& at) const {
  if (!language.has(availability)) fail_at(at, "'{}' {}", at.text, language.why_not(availability));
}

const Structure* Context::find_structure(std::string_view name) const {
  const Symbol* symbol = scopes.find(name);
  return symbol ? symbol->structure : find_built_in_structure(language, name);
}

Variable* Context::add(Variable variable) {
  variable.number = unit.variable_count++;
  Variable* const added = pool.make(variable);
  constexpr Flags<Storage> kPrivate{Storage::local, Storage::parameter, Storage::global, Storage::constant};
  unit.has_precise = unit.has_precise || variable.qualifiers.any(Qualifier::precise);
  if (!kPrivate.any(variable.storage)) unit.interface.push_back(added);
  return added;
}

void Context::check_name(const Token& name) {
  if (name.text.starts_with("gl_"))
    fail_at(name, "'{}' cannot be declared: names that start with gl_ are reserved", name.text);
  if (name.text.find("__") != std::string_view::npos)
    log.warn(name, sentence("'{}' has two underscores in a row; such names are reserved", name.text));
}

void Context::fail_undeclared(const Token& name) const {
  if (const Keyword* keyword = find_keyword(name.text)) require(keyword->availability, name);
  const std::span<const BuiltInVariable> rows = find_built_in_variable(name.text);
  for (const BuiltInVariable& row : rows) {
    if (row.availability.stages.any(language.stage)) require(row.availability, name);
  }
  if (!rows.empty()) require(rows[0].availability, name);
  for (const BuiltInConstant& row : find_built_in_constant(name.text)) require(row.availability, name);
  for (const BuiltInAlias& row : find_built_in_alias(name.text)) require(row.availability, name);
  fail_at(name, "'{}' is not declared", name.text);
}

void Context::fail_at_link(const Token* at, std::string_view message) {
  if (!unit.link_error.empty()) return;
  const std::string place = at ? sentence("{}:{}: ", at->place.file, at->place.line) : "";
  unit.link_error = sentence("ERROR: {}{}\n", place, message);
}

}  // namespace paneless::shader::glsl
