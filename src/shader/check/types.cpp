#include "shader/check/types.h"

#include <numeric>

#include "shader/check/linkage.h"

namespace paneless::shader::glsl {
namespace {

// The type whose precision statement covers this one, if it can have a precision at all.
std::optional<Type> precision_key(const Type& type) {
  if (type.is_void() || type.structure || type.has(Scalar::boolean) || type.base == Base::subroutine)
    return std::nullopt;
  if (type.base != Base::basic) return type.without_arrays();
  return is_real(type.scalar) ? kFloat : kInt;
}

void check_counter_precision(const Token& at, const Type& type, Precision precision) {
  if (type.base == Base::atomic_counter && precision != Precision::high)
    fail_at(at, "an atomic counter can only be 'highp'");
}

void check_depth(const Token& at, uint64_t depth) {
  if (depth > kMaxTypeNesting) fail_at(at, "a type is nested more than {} deep", kMaxTypeNesting);
}

const ArraySize* fill_sizes(Pool& pool, const ArraySize* sizes, const ArraySize* given) {
  if (!sizes || !given) return sizes;
  return pool.make(ArraySize{sizes->length == ArraySize::kOpen ? given->length : sizes->length,
                             fill_sizes(pool, sizes->inner, given->inner)});
}

void gather(Structure& structure, const Type& member) {
  const Structure* inner = member.structure;
  if (inner) structure.scalars |= inner->scalars;
  if (member.base == Base::basic) structure.scalars |= member.scalar;
  structure.has_opaque = structure.has_opaque || member.has_opaque();
  structure.has_array = structure.has_array || member.has_array();
  structure.components += member.components();
  structure.nested_members += 1 + (inner ? inner->nested_members : 0);
  structure.depth = std::max(structure.depth, member.depth() + 1);
}

}  // namespace

uint32_t check_array_size(const Token& at, Node size) {
  if (!size) return ArraySize::kOpen;
  const int64_t length = integer_constant(at, size, "the size of an array");
  if (length <= 0 || length > INT32_MAX) fail_at(at, "an array cannot have {} elements", length);
  return static_cast<uint32_t>(length);
}

Type array_of(Context& context, const Token& at, Type element, std::span<const uint32_t> lengths) {
  if (lengths.empty()) return element;
  if (element.is_void()) fail_at(at, "an array cannot be of 'void'");
  if (element.array || lengths.size() > 1) context.require(feature::arrays_of_arrays, at);
  check_depth(at, element.depth() + lengths.size());
  for (auto length = lengths.rbegin(); length != lengths.rend(); ++length)
    element.array = context.pool.make(ArraySize{*length, element.array});
  return element;
}

Type with_sizes_from(Context& context, Type type, const ArraySize* sizes) {
  if (type.has_open_size()) type.array = fill_sizes(context.pool, type.array, sizes);
  return type;
}

Type with_implicit_size(Context& context, const Declarator& declarator) {
  Type type = declarator.type;
  const bool is_open = type.array && type.length() == ArraySize::kOpen;
  check_complete({declarator.qualifiers, is_open ? type.element() : type, declarator.name});
  if (is_open) type.array = context.linkage.implicit_sizes.emplace_back(context.pool.make(*type.array));
  return type;
}

void check_size(const Token& at, const Type& type) {
  if (type.components() > kMaxVariableComponents)
    fail_at(at, "'{}' has more than {} components, which only a block can", type, kMaxVariableComponents);
}

void check_complete(const Declarator& declarator) {
  const Token& name = *declarator.name;
  if (declarator.type.is_void()) fail_at(name, "'{}' cannot have type 'void'", name.text);
  if (declarator.type.has_open_size()) fail_at(name, "array '{}' needs a size", name.text);
}

MaybePrecision check_precision(Context& context, const Declarator& declarator) {
  const Token& at = *declarator.name;
  const std::optional<Type> key = precision_key(declarator.type);
  MaybePrecision precision = declarator.qualifiers->precision();
  if (!key) {
    if (precision) fail_at(at, "type '{}' cannot have a precision", declarator.type);
    return std::nullopt;
  }
  if (!context.language.is_es()) return Precision::high;  // GLSL 4.60 §4.7: they mean nothing.
  if (!precision) precision = context.scopes.precision_of(*key);
  if (!precision) precision = initial_precision(context.language, *key);
  if (!precision)
    fail_at(at, "'{}' has no precision; give it one, or declare 'precision mediump {};' first", at.text,
            *key);
  check_counter_precision(at, *key, *precision);
  return precision;
}

void check_precision_statement(Context& context, const Token& at, const Type& type, Precision precision) {
  if (precision_key(type) != type)
    fail_at(at, "a default precision is for float, int or an opaque type, not for '{}'", type);
  check_counter_precision(at, type, precision);
  context.scopes.set_precision(type, precision);
}

void MemberList::add(const Token& name, const Member& member) {
  members_.push_back(member);
  names_.push_back(&name);
}

Type MemberList::finish(Context& context, const Token& at, std::string_view name, bool is_block) const {
  if (members_.empty()) fail_at(at, "a {} needs at least one member", is_block ? "block" : "structure");
  std::vector<uint32_t> by_name(members_.size());
  std::iota(by_name.begin(), by_name.end(), 0);
  const auto name_at = [&](uint32_t position) { return members_[position].name; };
  std::ranges::stable_sort(by_name, {}, name_at);
  if (const auto twin = std::ranges::adjacent_find(by_name, {}, name_at); twin != by_name.end())
    fail_at(name_of(twin[1]), "there are two members named '{}'", name_at(*twin));

  Structure structure{name, context.pool.copy(members_), context.pool.copy(by_name), is_block};
  for (const Member& member : members_) gather(structure, member.type);
  check_depth(at, structure.depth);
  if (structure.nested_members > kMaxTypeMembers)
    fail_at(at, "a type has more than {} members, with those of nested structures", kMaxTypeMembers);
  return {.base = Base::structure, .structure = add_structure(context, structure)};
}

// GLSL ES 3.10 §4.1.8
Type declare_structure(Context& context, const Token& at, const Token* name,
                       std::span<const Declarator> members) {
  MemberList list;
  const auto allowed = context.has(feature::precise_members) ? kPrecisions | Qualifier::precise : kPrecisions;
  for (const Declarator& member : members) {
    member.qualifiers->allow_only(allowed, {}, "a member of a structure");
    context.unit.has_precise = context.unit.has_precise || member.qualifiers->has(Qualifier::precise);
    context.check_name(*member.name);
    check_complete(member);
    if ((member.type.base == Base::image && !context.has(feature::opaque_members)) ||
        member.type.base == Base::atomic_counter)
      fail_at(*member.name, "a structure cannot have a member of type '{}'", member.type);
    list.add(*member.name, {member.name->text, member.type, check_precision(context, member)});
  }
  const Type type = list.finish(context, at, name ? name->text : "", false);
  if (name) {
    context.check_name(*name);
    if (context.function_names && context.scopes.is_global() && context.function_names->find(name->text))
      fail_at(*name, "'{}' is the name of a function", name->text);
    context.scopes.declare(*name, {.kind = Symbol::Kind::structure, .structure = type.structure});
  }
  return type;
}

}  // namespace paneless::shader::glsl
