// Interface blocks (GLSL ES 3.10 §4.3.9, §4.4.4).
#include "shader/check/declarations.h"

namespace paneless::shader::glsl {
namespace {

struct Interface {
  Qualifier word;
  Storage storage;
  const char* block_name;
  const char* member_name;
  Flags<Qualifier> memory;
  uint32_t Environment::*bindings;
};

constexpr Interface kInterfaces[] = {
    {Qualifier::uniform,
     Storage::uniform,
     "a uniform block",
     "a member of a uniform block",
     {},
     &Environment::uniform_buffer_bindings},
    {Qualifier::buffer, Storage::buffer, "a storage block", "a member of a storage block", kMemoryQualifiers,
     &Environment::storage_buffer_bindings},
};

const Interface& interface_of(const BlockDeclaration& block) {
  for (const Interface& interface : kInterfaces) {
    if (block.qualifiers->has(interface.word)) return interface;
  }
  fail_at(*block.name, "block '{}' must be 'uniform' or 'buffer'", block.name->text);
}

Member check_member(Context& context, const Interface& interface, const Declarator& declarator,
                    bool may_be_open, const Layout& outer) {
  const Token& name = *declarator.name;
  const Qualifiers& qualifiers = *declarator.qualifiers;
  const Type& type = declarator.type;
  qualifiers.allow_only(kPrecisions | interface.word | interface.memory, Setting::row_major,
                        interface.member_name);
  context.check_name(name);
  check_complete({&qualifiers, may_be_open && type.array ? type.element() : type, &name});
  if (type.has_opaque()) fail_at(name, "a block cannot have a member of type '{}'", type);
  const uint32_t row_major =
      qualifiers.layout()[Setting::row_major].value_or(outer[Setting::row_major].value_or(0));
  return {name.text, type, check_precision(context, declarator), qualifiers.memory(), row_major != 0};
}

// Each interface has its own block names, but nothing else may use them.
void declare_block_name(Context& context, const Token& name, Storage storage) {
  context.check_name(name);
  Symbol* symbol = context.scopes.find(name.text);
  if (!symbol || symbol->kind != Symbol::Kind::block_name || symbol->interfaces.any(storage))
    symbol = &context.scopes.declare(name, {Symbol::Kind::block_name});
  symbol->interfaces |= storage;
}

}  // namespace

Layout block_layout(Context& context, const Token& at, Storage storage, Layout written) {
  for (const Setting setting : {Setting::packing, Setting::row_major})
    written.set(setting, written[setting].value_or(context.block_defaults[storage][setting].value_or(0)));
  if (written[Setting::packing] == static_cast<uint32_t>(BlockPacking::std430) && storage != Storage::buffer)
    fail_at(at, "layout(std430) is only for storage blocks");
  return written;
}

void declare_block(Context& context, const BlockDeclaration& block) {
  const Token& name = *block.name;
  context.require(feature::blocks, name);
  if (!context.scopes.is_global()) fail_at(name, "a block can only be declared outside of functions");
  const Interface& interface = interface_of(block);
  block.qualifiers->allow_only(interface.memory | interface.word,
                               {Setting::packing, Setting::row_major, Setting::binding},
                               interface.block_name);
  const Layout layout = block_layout(context, name, interface.storage, block.qualifiers->layout());

  MemberList members;
  for (const Declarator& declarator : block.members) {
    const bool may_be_open = interface.storage == Storage::buffer && &declarator == &block.members.back();
    Member member = check_member(context, interface, declarator, may_be_open, layout);
    member.memory |= block.qualifiers->memory();
    members.add(*declarator.name, member);
  }
  if (block.lengths.size() > 1) fail_at(name, "block '{}' cannot be an array of arrays", name.text);
  const Type type = array_of(context, name, members.finish(context, name, name.text, true), block.lengths);
  check_complete({block.qualifiers, type, &name});
  if (type.components() > INT32_MAX / 4) fail_at(name, "block '{}' is larger than 2 GiB", name.text);
  check_binding(name, layout, type, context.environment.*interface.bindings);

  declare_block_name(context, name, interface.storage);
  Variable* const variable = context.add({.name = block.instance ? block.instance->text : "",
                                          .type = type,
                                          .storage = interface.storage,
                                          .layout = layout});
  if (block.instance) {
    context.check_name(*block.instance);
    context.scopes.declare(*block.instance, {Symbol::Kind::variable, variable});
    return;
  }
  for (uint32_t i = 0; i < block.members.size(); ++i)
    context.scopes.declare(members.name_of(i), {Symbol::Kind::variable, variable, i});
}

}  // namespace paneless::shader::glsl
