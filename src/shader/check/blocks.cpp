// Interface blocks (GLSL 4.60 §4.3.9, §4.4.5).
#include "shader/check/declarations.h"
#include "shader/check/linkage.h"

namespace paneless::shader::glsl {
namespace {

Storage storage_of(const BlockDeclaration& block) {
  constexpr std::pair<Qualifier, Storage> kInterfaces[] = {{Qualifier::uniform, Storage::uniform},
                                                           {Qualifier::buffer, Storage::buffer},
                                                           {Qualifier::in, Storage::input},
                                                           {Qualifier::out, Storage::output}};
  for (const auto& [word, storage] : kInterfaces) {
    if (block.qualifiers->has(word)) return storage;
  }
  fail_at(*block.name, "block '{}' must be 'uniform', 'buffer', 'in' or 'out'", block.name->text);
}

Flags<Qualifier> words_of_buffer(Storage storage) {
  return storage == Storage::buffer ? kMemoryQualifiers | Qualifier::buffer : Qualifier::uniform;
}

Member check_buffer_member(Context& context, const Declarator& declarator, const Variable& block) {
  const Qualifiers& qualifiers = *declarator.qualifiers;
  qualifiers.allow_only(
      kPrecisions | Qualifier::precise | words_of_buffer(block.storage),
      {Setting::row_major, Setting::offset, Setting::align},
      block.storage == Storage::buffer ? "a member of a storage block" : "a member of a uniform block");
  context.unit.has_precise = context.unit.has_precise || qualifiers.has(Qualifier::precise);
  Layout layout = qualifiers.layout();
  if (layout.has(Setting::offset)) context.require(feature::member_offsets, *declarator.name);
  if (!layout.has(Setting::row_major)) layout.set(Setting::row_major, block.layout.value(Setting::row_major));
  return {declarator.name->text, declarator.type, check_precision(context, declarator), qualifiers.memory(),
          layout};
}

Type type_of_member(Context& context, const Declarator& declarator, bool ends_buffer) {
  Type type = declarator.type;
  if (type.has_opaque()) fail_at(*declarator.name, "a block cannot have a member of type '{}'", type);
  if (!ends_buffer || !type.array || type.length() != ArraySize::kOpen) {
    if (!context.has(feature::implicit_sizes)) check_complete(declarator);
    return with_implicit_size(context, declarator);
  }
  check_complete({declarator.qualifiers, type.element(), declarator.name});
  type.array = context.pool.make(ArraySize{.inner = type.array->inner, .ends_buffer = true});
  return type;
}

// Each interface has its own block names, but nothing else may use them.
void declare_names(Context& context, const BlockDeclaration& block, Variable* variable) {
  const Token& name = *block.name;
  Symbol* symbol = context.scopes.find(name.text);
  if (!symbol || symbol->kind != Symbol::Kind::block_name || symbol->interfaces.any(variable->storage))
    symbol = &context.scopes.declare(name, {Symbol::Kind::block_name});
  symbol->interfaces |= variable->storage;

  if (block.instance) {
    context.require(feature::block_instance_names, *block.instance);
    context.check_name(*block.instance);
    context.scopes.declare(*block.instance, {Symbol::Kind::variable, variable});
    return;
  }
  for (uint32_t i = 0; i < block.members.size(); ++i)
    context.scopes.declare(*block.members[i].name, {Symbol::Kind::variable, variable, i});
}

}  // namespace

Layout block_layout(Context& context, const Token& at, Storage storage, Layout written) {
  for (const Setting setting : {Setting::packing, Setting::row_major})
    written.set(setting, written[setting].value_or(context.defaults[storage].value(setting)));
  if (written[Setting::packing] == static_cast<uint32_t>(BlockPacking::std430) && storage != Storage::buffer)
    fail_at(at, "layout(std430) is only for storage blocks");
  return written;
}

void declare_block(Context& context, const BlockDeclaration& block) {
  const Token& name = *block.name;
  const Qualifiers& qualifiers = *block.qualifiers;
  context.require(feature::blocks, name);
  if (!context.scopes.is_global()) fail_at(name, "a block can only be declared outside of functions");
  const Storage storage = storage_of(block);
  const bool is_varying = storage == Storage::input || storage == Storage::output;
  if (is_varying && name.is("gl_PerVertex")) return redeclare_per_vertex(context, block, storage);
  if (storage == Storage::input && name.is("gl_PerFragment")) return redeclare_per_fragment(context, block);
  context.check_name(name);

  Variable variable{.name = block.instance ? block.instance->text : "",
                    .storage = storage,
                    .layout = qualifiers.layout(),
                    .declaration = &name};
  if (is_varying) {
    variable.qualifiers = qualifiers.all();
  } else {
    qualifiers.allow_only(words_of_buffer(storage),
                          {Setting::packing, Setting::row_major, Setting::binding, Setting::align},
                          storage == Storage::buffer ? "a storage block" : "a uniform block");
    variable.layout = block_layout(context, name, storage, qualifiers.layout());
  }

  MemberList members;
  for (Declarator declarator : block.members) {
    context.check_name(*declarator.name);
    declarator.type = type_of_member(
        context, declarator, storage == Storage::buffer && declarator.name == block.members.back().name);
    Member member = (is_varying ? check_varying_member : check_buffer_member)(context, declarator, variable);
    member.qualifiers |= qualifiers.memory();
    members.add(*declarator.name, member);
  }
  if (is_varying) {
    check_varying_block(context, block, variable, members.members());
  } else {
    if (block.lengths.size() > 1) context.require(feature::arrays_of_block_arrays, name);
    place_members(name, variable.layout, members);
  }

  const Declarator whole{
      &qualifiers, array_of(context, name, members.finish(context, name, name.text, true), block.lengths),
      &name};
  const bool per_vertex = is_per_vertex(context.language.stage, variable);
  if (!per_vertex && !context.has(feature::implicit_sizes)) check_complete(whole);
  variable.type = with_implicit_size(context, whole);
  if (per_vertex) check_vertex_count(context, name, variable);
  if (variable.type.components() > INT32_MAX / 4) fail_at(name, "block '{}' is larger than 2 GiB", name.text);
  if (storage == Storage::uniform && variable.layout.has(Setting::binding))
    context.require(feature::unit_bindings, name);
  const Environment& limits = context.environment;
  check_binding(name, variable.layout, variable.type,
                storage == Storage::buffer ? limits.storage_buffer_bindings : limits.uniform_buffer_bindings);
  declare_names(context, block, add_global(context, name, variable));
}

}  // namespace paneless::shader::glsl
