#include "shader/check/scopes.h"

namespace paneless::shader::glsl {

Symbol* Scopes::find(std::string_view name) const {
  const auto found = by_name_.find(name);
  return found != by_name_.end() && found->second ? &found->second->symbol : nullptr;
}

Symbol* Scopes::find_here(std::string_view name) const {
  const auto found = by_name_.find(name);
  return found != by_name_.end() && found->second && found->second->level == level_ ? &found->second->symbol
                                                                                    : nullptr;
}

Symbol& Scopes::declare(const Token& name, Symbol symbol) {
  Entry*& visible = by_name_[name.text];
  if (visible && visible->level == level_) fail_at(name, "'{}' is already declared in this scope", name.text);
  visible = &entries_.emplace_back(Entry{std::move(symbol), level_, &visible, visible});
  return visible->symbol;
}

void Scopes::set_precision(const Type& type, Precision precision) {
  std::erase_if(precisions_,
                [&](const DefaultPrecision& old) { return old.level == level_ && old.type == type; });
  precisions_.push_back({type, precision, level_});
}

MaybePrecision Scopes::precision_of(const Type& type) const {
  for (auto entry = precisions_.rbegin(); entry != precisions_.rend(); ++entry) {
    if (entry->type == type) return entry->precision;
  }
  return std::nullopt;
}

void Scopes::close() {
  for (; !entries_.empty() && entries_.back().level == level_; entries_.pop_back())
    *entries_.back().visible = entries_.back().hidden;
  while (!precisions_.empty() && precisions_.back().level == level_) precisions_.pop_back();
  --level_;
}

}  // namespace paneless::shader::glsl
