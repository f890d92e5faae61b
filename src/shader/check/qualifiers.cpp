#include "shader/check/qualifiers.h"

namespace paneless::shader::glsl {
namespace {

const LayoutName& layout_name(Context& context, const Token& name) {
  std::string text(name.text);
  // Before GLSL 4.50 their case does not matter, and shaders carry such spellings on.
  for (char& c : text) {
    if (c >= 'A' && c <= 'Z' && !context.language.is_es()) c += 'a' - 'A';
  }
  const std::span<const LayoutName> rows = find_layout_name(text);
  if (rows.empty()) fail_at(name, "'{}' is not a layout qualifier", name.text);
  for (const LayoutName& row : rows) {
    if (context.language.has(row.availability)) return row;
  }
  fail_at(name, "'{}' {}", name.text, context.language.why_not(rows[0].availability));
}

}  // namespace

// GLSL ES 3.10 §4.10
void Qualifiers::add(Context& context, const Token& word, Qualifier qualifier) {
  for (const auto& [earlier, token] : words_) {
    if (earlier == qualifier) fail_at(word, "'{}' is repeated", word.text);
    for (const Flags<Qualifier> exclusive : {kInterpolations, kAuxiliaries, kStorages, kPrecisions}) {
      if (exclusive.all({earlier, qualifier}))
        fail_at(word, "'{}' cannot be combined with '{}'", word.text, token->text);
    }
    // EXT_gpu_shader4 has `centroid noperspective varying`.
    const bool is_ordered = !(kMemoryQualifiers | Qualifier::subroutine).any({earlier, qualifier}) &&
                            !(earlier == Qualifier::centroid && context.has(feature::interpolated_varyings));
    if (earlier > qualifier && is_ordered && !context.has(feature::free_qualifier_order)) {
      fail_at(word, "'{}' must come before '{}'; any other order {}", word.text, token->text,
              context.language.why_not(feature::free_qualifier_order.availability));
    }
  }
  set_ |= qualifier;
  words_.emplace_back(qualifier, &word);
}

void Qualifiers::start_layout(Context& context, const Token& word) {
  if (context.language.is_es()) return;
  if (!settings_.empty()) context.require(feature::repeated_layouts, word);
  if (has(kStorages)) context.require(feature::free_qualifier_order, word);
}

// GLSL ES 3.10 §4.4. Of two that set the same thing, the later one holds.
void Qualifiers::add_setting(Context& context, const Token& name, Node value) {
  const LayoutName* row = &layout_name(context, name);
  if ((!row->value || row->setting == Setting::primitive) && layout_.has(row->setting))
    context.require(feature::repeated_settings, name);
  if (row->value.has_value() == (value != nullptr))
    fail_at(name, value ? "'{}' takes no value" : "'{}' needs a value", name.text);

  const int64_t number = row->value ? *row->value : integer_constant(name, value, "a layout value");
  if (number < 0 || number > INT32_MAX) fail_at(name, "'{}' cannot be {}", name.text, number);
  if (!layout_[row->setting]) settings_.emplace_back(row->setting, &name);
  const uint32_t kept = row->setting == Setting::blend_support ? layout_.value(row->setting) : 0;
  layout_.set(row->setting, kept | static_cast<uint32_t>(number));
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
