// Variables, and the declarations that only qualify.
#include "shader/check/declarations.h"
#include "shader/check/expressions.h"

namespace paneless::shader::glsl {
namespace {

constexpr std::array kLocalSizes = {Setting::local_size_x, Setting::local_size_y, Setting::local_size_z};

// GLSL ES 3.10 §4.3
Storage storage_of(Context& context, const Declarator& declarator) {
  const Qualifiers& qualifiers = *declarator.qualifiers;
  const bool global = context.scopes.is_global();
  if (!global || !qualifiers.has(kStorages)) {
    qualifiers.allow_only(
        kPrecisions | Qualifier::const_, {},
        global ? "a variable that is not an input, an output or a uniform" : "a local variable");
    return qualifiers.has(Qualifier::const_) ? Storage::constant : global ? Storage::global : Storage::local;
  }
  if (qualifiers.has(Qualifier::uniform)) return Storage::uniform;
  if (qualifiers.has(Qualifier::attribute)) return Storage::input;
  if (qualifiers.has(Qualifier::varying))
    return context.language.stage == Stage::vertex ? Storage::output : Storage::input;
  if (qualifiers.has({Qualifier::in, Qualifier::out})) {
    context.require(feature::in_and_out, *declarator.name);
    return qualifiers.has(Qualifier::in) ? Storage::input : Storage::output;
  }
  qualifiers.allow_only(kPrecisions | Qualifier::shared, {}, "a global variable outside of a block");
  if (context.language.stage != Stage::compute)
    fail_at(*declarator.name, "only a compute shader can have shared variables");
  return Storage::shared;
}

// Returns the initializer if it is left for run time.
Node check_initializer(Context& context, const Token& name, Variable& variable, Node initializer) {
  const Storage storage = variable.storage;
  if (!initializer) {
    if (storage == Storage::constant) fail_at(name, "constant '{}' needs an initializer", name.text);
    return nullptr;
  }
  if (storage != Storage::local && storage != Storage::global && storage != Storage::constant)
    fail_at(name, "'{}' cannot have an initializer: its value comes from outside of the shader's code",
            name.text);
  check_copyable(context, name, initializer);
  initializer = convert_to(context, name, initializer, variable.type, "the initializer");
  if (storage == Storage::local) return initializer;
  if (!initializer->constant) {
    fail_at(name, "the initializer of {} '{}' must be a constant expression",
            storage == Storage::constant ? "constant" : "global variable", name.text);
  }
  variable.value = initializer->constant;
  return nullptr;
}

// A built-in array can be declared again with fewer elements, if EXT_clip_cull_distance brought it.
bool resize_built_in(Context& context, const Declarator& declarator, Storage storage) {
  const Token& name = *declarator.name;
  Variable* const variable = name.is("gl_ClipDistance") ? find_built_in(context, name) : nullptr;
  if (!variable) return false;
  const Type& type = declarator.type;
  if (storage != variable->storage || !type.array || type.element() != variable->type.element() ||
      type.length() > variable->type.length())
    fail_at(name, "'{}' can only be declared as an output of type '{}', or a shorter one", name.text,
            variable->type);
  if (variable->used) fail_at(name, "'{}' must be declared before it is used", name.text);
  variable->type = with_sizes_from(context, type, variable->type.array);
  return true;
}

// GLSL ES 3.10 §4.4.1.1
void declare_local_size(Context& context, const Token& at, const Layout& layout) {
  Layout& inputs = context.unit.inputs;
  for (size_t axis = 0; axis < kLocalSizes.size(); ++axis) {
    const Setting setting = kLocalSizes[axis];
    const uint32_t size = layout[setting].value_or(1);
    const uint32_t limit = context.environment.work_group_size[axis];
    if (size == 0 || size > limit)
      fail_at(at, "local_size_{} must be from 1 to {}", std::string_view("xyz").substr(axis, 1), limit);
    if (inputs[setting].value_or(size) != size)
      fail_at(at, "the work group was declared with another size before");
    inputs.set(setting, size);
  }
}

}  // namespace

Node declare_variable(Context& context, Declarator declarator, Node initializer) {
  const Token& name = *declarator.name;
  const Storage storage = storage_of(context, declarator);
  if (!initializer && resize_built_in(context, declarator, storage)) return nullptr;
  context.check_name(name);
  if (initializer) declarator.type = with_sizes_from(context, declarator.type, initializer->type.array);
  check_complete(declarator);
  // The shader's own variables take no memory, and so have no limit, until code reaches them.
  if (storage != Storage::local && storage != Storage::global) check_size(name, declarator.type);
  if (declarator.type.has_opaque() && storage != Storage::uniform)
    fail_at(name, "a variable of type '{}' must be a uniform", declarator.type);

  Variable variable{name.text,
                    declarator.type,
                    check_precision(context, declarator),
                    storage,
                    declarator.qualifiers->all(),
                    declarator.qualifiers->layout()};
  if (storage == Storage::input || storage == Storage::output)
    check_input_or_output(context, declarator, variable);
  if (storage == Storage::uniform) check_uniform(context, declarator, variable);
  initializer = check_initializer(context, name, variable, initializer);
  variable.fixed = initializer != nullptr;
  variable.declaration = &name;

  Variable* const added = context.add(variable);
  context.scopes.declare(name, {Symbol::Kind::variable, added});
  if (!initializer) return nullptr;
  return make_node(context, name,
                   {.kind = Expression::Kind::initialize,
                    .type = added->type,
                    .precision = added->precision,
                    .has_effects = true},
                   {make_reference(context, *added), initializer});
}

void declare_nothing(Context& context, const Declarator& declarator) {
  const Token& at = *declarator.name;
  const Qualifiers& qualifiers = *declarator.qualifiers;
  storage_of(context, declarator);
  if (declarator.type.has_open_size()) fail_at(at, "the array needs a size");
  if (qualifiers.precision()) check_precision(context, declarator);

  // GLSL ES 3.10 §4.4.6
  if (declarator.type.base != Base::atomic_counter) return;
  const Layout& layout = qualifiers.layout();
  check_binding(at, layout, kUint, context.environment.counter_buffer_bindings);
  const std::optional<uint32_t> binding = layout[Setting::binding];
  const std::optional<uint32_t> offset = layout[Setting::offset];
  if (binding && offset) context.counter_buffers[*binding].next_offset = *offset;
}

// GLSL ES 3.10 §4.8.1, GLSL ES 1.00 §4.6.4
void requalify(Context& context, const Qualifiers& qualifiers, const Token& name) {
  const Symbol* symbol = context.scopes.find(name.text);
  Variable* const variable = symbol ? symbol->variable : find_built_in(context, name);
  if (!symbol && !variable) context.fail_undeclared(name);
  qualifiers.allow_only(Qualifier::invariant, {}, "a variable that is declared already");
  if (!context.scopes.is_global()) fail_at(name, "'invariant' can only be declared outside of functions");

  const bool is_varying_input = variable && variable->storage == Storage::input && variable->type != kBool &&
                                context.language.stage != Stage::vertex;
  if (is_varying_input) context.require(feature::invariant_inputs, name);
  if (!is_varying_input && (!variable || variable->storage != Storage::output))
    fail_at(name, "'{}' cannot be invariant", name.text);
  if (variable->used) fail_at(name, "'{}' must be declared invariant before it is used", name.text);
  variable->qualifiers |= Qualifier::invariant;
}

// GLSL ES 3.10 §4.4.1, §4.4.4
void declare_defaults(Context& context, const Token& at, const Qualifiers& qualifiers) {
  const Layout& layout = qualifiers.layout();
  if (!context.scopes.is_global()) fail_at(at, "a default layout can only be declared outside of functions");
  if (qualifiers.has(Qualifier::in)) {
    qualifiers.allow_only(
        Qualifier::in,
        {Setting::local_size_x, Setting::local_size_y, Setting::local_size_z, Setting::early_fragment_tests},
        "all inputs");
    if (layout[Setting::early_fragment_tests]) context.unit.inputs.set(Setting::early_fragment_tests, 1);
    if (std::ranges::any_of(kLocalSizes, [&](Setting setting) { return layout[setting].has_value(); }))
      declare_local_size(context, at, layout);
    return;
  }
  if (!qualifiers.has({Qualifier::uniform, Qualifier::buffer}))
    fail_at(at, "the declaration has qualifiers but no type");
  qualifiers.allow_only({Qualifier::uniform, Qualifier::buffer}, {Setting::packing, Setting::row_major},
                        "all blocks");
  const Storage storage = qualifiers.has(Qualifier::buffer) ? Storage::buffer : Storage::uniform;
  context.block_defaults[storage] = block_layout(context, at, storage, layout);
}

}  // namespace paneless::shader::glsl
