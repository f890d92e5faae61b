#include "shader/check/linkage.h"

namespace paneless::shader::glsl {
namespace {

size_t hash_of(std::string_view name, std::span<const Type> types) {
  size_t hash = std::hash<std::string_view>()(name);
  for (const Type& type : types) {
    hash = hash * 31 + std::hash<const Structure*>()(type.structure);
    for (const size_t part :
         {size_t(type.scalar), size_t(type.shape), size_t{type.rows}, size_t{type.columns}})
      hash = hash * 31 + part;
    for (const ArraySize* size = type.array; size; size = size->inner) hash = hash * 1021 + size->length;
  }
  return hash;
}

bool can_be_one(const Type& a, const Type& b) {
  return a == b || differ_in_open_size(a, b);
}

bool can_be_one_member(const Member& a, const Member& b) {
  return a.name == b.name && can_be_one(a.type, b.type) && a.layout == b.layout &&
         a.qualifiers == b.qualifiers;
}

void take_size(const Token& at, std::string_view name, const Type& earlier, const Type& later) {
  if (earlier != later && earlier.length() == ArraySize::kOpen)
    settle_size(at, name, *earlier.array, later.length());
}

void unite(Context& context, const Token& at, std::string_view name, Variable& earlier,
           const Variable& later) {
  if (earlier.storage != later.storage || !can_be_one(earlier.type, later.type) ||
      earlier.signature != later.signature)
    fail_at(at, "another {} shader declares '{}' with another type", name_of(context.language.stage), name);
  take_size(at, name, earlier.type, later.type);
  const bool names_matter = later.storage == Storage::input || later.storage == Storage::output;
  if (earlier.name.empty() != later.name.empty() || (names_matter && earlier.name != later.name))
    fail_at(at, "another shader gives block '{}' another instance name", name);

  Flags<Qualifier> compared =
      kMemoryQualifiers | kAuxiliaries | Flags{Qualifier::flat, Qualifier::noperspective};
  compared = later.built_in ? Flags<Qualifier>() : compared | Qualifier::invariant;
  if ((earlier.qualifiers | ~compared) != (later.qualifiers | ~compared))
    fail_at(at, "another shader declares '{}' with other qualifiers", name);
  if (const std::optional<Setting> setting = earlier.layout.merge(later.layout))
    fail_at(at, "another shader declares '{}' with layout({})", name,
            spell(*setting, earlier.layout.value(*setting)));

  if (earlier.initialized && later.initialized &&
      !(earlier.value && later.value && context.folder.equal(later.type, *earlier.value, *later.value)))
    fail_at(at, "another shader gives '{}' another initializer", name);
  if (later.initialized) earlier.value = later.value;
  earlier.initialized = earlier.initialized || later.initialized;
  earlier.used = false;  // The rules on what must precede a use are for each source.
}

}  // namespace

bool same_types(std::span<const Parameter> a, std::span<const Parameter> b) {
  return std::ranges::equal(a, b, {}, &Parameter::type, &Parameter::type);
}

bool differ_in_open_size(const Type& a, const Type& b) {
  return a.array && b.array && a.element() == b.element() &&
         (a.length() == ArraySize::kOpen || b.length() == ArraySize::kOpen);
}

void settle_size(const Token& at, std::string_view name, const ArraySize& size, uint32_t length) {
  if (length == ArraySize::kOpen) return;
  if (size.reached > length)
    fail_at(at, "'{}' gets {} elements, but index {} is used", name, length, size.reached - 1);
  size.length = length;
}

Variable* add_global(Context& context, const Token& at, const Variable& variable) {
  if (context.linkage.sources == 1) return context.add(variable);
  const bool is_block = variable.type.is_block();
  const std::string_view name = is_block ? variable.type.structure->name : variable.name;
  Variable*& known = context.linkage.globals[{is_block ? variable.storage : Storage::global, name}];
  if (!known) return known = context.add(variable);
  unite(context, at, name, *known, variable);
  return known;
}

const Structure* add_structure(Context& context, const Structure& structure) {
  if (context.linkage.sources == 1) return context.pool.make(structure);
  for (auto [entry, end] = context.linkage.structures.equal_range(structure.name); entry != end; ++entry) {
    const Structure& known = *entry->second;
    if (known.is_block != structure.is_block ||
        !std::ranges::equal(known.members, structure.members, can_be_one_member))
      continue;
    for (size_t i = 0; i < known.members.size(); ++i)
      take_size({}, known.members[i].name, known.members[i].type, structure.members[i].type);
    return &known;
  }
  return context.linkage.structures.emplace(structure.name, context.pool.make(structure))->second;
}

Function* add_function(Context& context, Function function) {
  Linkage& linkage = context.linkage;
  function.number = context.unit.function_count++;
  Function* const added = context.pool.make(function);
  linkage.calls.emplace_back();
  linkage.functions.emplace(hash_of(added->name, types_of(added->parameters)), added);
  if (added->is_subroutine_type) linkage.subroutine_types.push_back(added);
  return added;
}

Function* find_function(const Context& context, std::string_view name, std::span<const Type> types) {
  for (auto [entry, end] = context.linkage.functions.equal_range(hash_of(name, types)); entry != end;
       ++entry) {
    Function* const function = entry->second;
    if (function->name == name && std::ranges::equal(function->parameters, types, {}, &Parameter::type))
      return function;
  }
  return nullptr;
}

std::vector<Type> types_of(std::span<const Parameter> parameters) {
  std::vector<Type> types;
  types.reserve(parameters.size());
  for (const Parameter& parameter : parameters) types.push_back(parameter.type);
  return types;
}

}  // namespace paneless::shader::glsl
