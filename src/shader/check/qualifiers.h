// The qualifiers of one declaration, as they are written.
#pragma once

#include "shader/check/nodes.h"

namespace paneless::shader::glsl {

class Qualifiers {
 public:
  void add(Context& context, const Token& word, Qualifier qualifier);
  void start_layout(Context& context, const Token& word);
  // `value` is what follows `=`, if anything does.
  void add_setting(Context& context, const Token& name, Node value);

  bool empty() const { return words_.empty() && settings_.empty(); }
  bool has(Flags<Qualifier> any) const { return set_.any(any); }
  Flags<Qualifier> all() const { return set_; }
  Flags<Qualifier> memory() const;
  MaybePrecision precision() const;
  const Layout& layout() const { return layout_; }

  // Fails at the first that is not among these. `subject` is as in "a parameter".
  void allow_only(Flags<Qualifier> qualifiers, Flags<Setting> settings, std::string_view subject) const;

  // The list in `subroutine(...)`, or the type of a subroutine uniform.
  std::vector<const Function*> subroutine_types;

 private:
  Flags<Qualifier> set_;
  Layout layout_;

  std::vector<std::pair<Qualifier, const Token*>> words_;
  std::vector<std::pair<Setting, const Token*>> settings_;
};

}  // namespace paneless::shader::glsl
