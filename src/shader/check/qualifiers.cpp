#include "shader/check/qualifiers.h"

namespace paneless::shader::glsl {

// GLSL ES 3.10 §4.10
void Qualifiers::add(Context& context, const Token& word, Qualifier qualifier) {
  for (const auto& [earlier, token] : words_) {
    if (earlier == qualifier) fail_at(word, "'{}' is repeated", word.text);
    for (const Flags<Qualifier> exclusive : {kInterpolations, kStorages, kPrecisions}) {
      if (exclusive.all({earlier, qualifier}))
        fail_at(word, "'{}' cannot be combined with '{}'", word.text, token->text);
    }
    if (earlier > qualifier && !context.has(feature::free_qualifier_order)) {
      fail_at(word, "'{}' must come before '{}'; any other order {}", word.text, token->text,
              context.language.why_not(feature::free_qualifier_order.availability));
    }
  }
  set_ |= qualifier;
  words_.emplace_back(qualifier, &word);
}

// GLSL ES 3.10 §4.4. Of two that set the same thing, the later one holds.
void Qualifiers::add_setting(Context& context, const Token& name, Node value) {
  const LayoutName* row = find_layout_name(name.text);
  if (!row) fail_at(name, "'{}' is not a layout qualifier", name.text);
  context.require(row->availability, name);
  if (row->value.has_value() == (value != nullptr))
    fail_at(name, value ? "'{}' takes no value" : "'{}' needs a value", name.text);

  const int64_t number = row->value ? *row->value : integer_constant(name, value, "a layout value");
  if (number < 0 || number > INT32_MAX) fail_at(name, "'{}' cannot be {}", name.text, number);
  if (!layout_[row->setting]) settings_.emplace_back(row->setting, &name);
  layout_.set(row->setting, static_cast<uint32_t>(number));
}

Flags<Qualifier> Qualifiers::memory() const {
  Flags<Qualifier> memory = set_;
  memory.remove(~kMemoryQualifiers);
  return memory;
}

MaybePrecision Qualifiers::precision() const {
  if (has(Qualifier::lowp)) return Precision::low;
  if (has(Qualifier::mediump)) return Precision::medium;
  if (has(Qualifier::highp)) return Precision::high;
  return std::nullopt;
}

void Qualifiers::allow_only(Flags<Qualifier> qualifiers, Flags<Setting> settings,
                            std::string_view subject) const {
  for (const auto& [qualifier, token] : words_) {
    if (!qualifiers.any(qualifier)) fail_at(*token, "'{}' cannot qualify {}", token->text, subject);
  }
  for (const auto& [setting, token] : settings_) {
    if (!settings.any(setting)) fail_at(*token, "layout({}) cannot qualify {}", token->text, subject);
  }
}

}  // namespace paneless::shader::glsl
