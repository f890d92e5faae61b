// Making types: arrays, structures, and the precision that goes with a declaration.
#pragma once

#include "shader/check/qualifiers.h"

namespace paneless::shader::glsl {

// One name of a declaration, with all that applies to it.
struct Declarator {
  const Qualifiers* qualifiers;
  Type type;
  const Token* name;  // Or the type, where it is not `named`.
  bool named = true;
};

// `size` is null for `[]`.
uint32_t check_array_size(const Token& at, Node size);
// `lengths` go outside of the sizes that `element` has.
Type array_of(Context& context, const Token& at, Type element, std::span<const uint32_t> lengths);
// Fills the open sizes of a type.
Type with_sizes_from(Context& context, Type type, const ArraySize* sizes);

// For a declaration whose outermost size may be open: gives it a size of its own, for its uses to settle.
Type with_implicit_size(Context& context, const Declarator& declarator);

// Fails for a type that is too large for anything but a block.
void check_size(const Token& at, const Type& type);
// Fails for `void` and for open sizes.
void check_complete(const Declarator& declarator);

// The one that is written, or else the default (GLSL ES 3.10 §4.7.4).
MaybePrecision check_precision(Context& context, const Declarator& declarator);
void check_precision_statement(Context& context, const Token& at, const Type& type, Precision precision);

// The members of a structure or a block, as they are read.
class MemberList {
 public:
  void add(const Token& name, const Member& member);
  // Fails if there are none, if two have one name, or if they pass a limit.
  Type finish(Context& context, const Token& at, std::string_view name, bool is_block) const;
  std::span<Member> members() { return members_; }
  const Token& name_of(size_t position) const { return *names_[position]; }

 private:
  std::vector<Member> members_;
  std::vector<const Token*> names_;
};

// `name` is null if it has none.
Type declare_structure(Context& context, const Token& at, const Token* name,
                       std::span<const Declarator> members);

}  // namespace paneless::shader::glsl
