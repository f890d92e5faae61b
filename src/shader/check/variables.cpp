// Variables, and the declarations that only qualify them.
#include "shader/check/declarations.h"
#include "shader/check/linkage.h"

namespace paneless::shader::glsl {
namespace {

// GLSL 4.60 §4.3
Storage storage_of(Context& context, const Declarator& declarator) {
  const Qualifiers& qualifiers = *declarator.qualifiers;
  const Token& name = *declarator.name;
  const Stage stage = context.language.stage;
  const bool global = context.scopes.is_global();
  if (!global || !qualifiers.has(kStorages)) {
    qualifiers.allow_only(
        kPrecisions | Flags{Qualifier::const_, Qualifier::precise}, {},
        global ? "a variable that is not an input, an output or a uniform" : "a local variable");
    return qualifiers.has(Qualifier::const_) ? Storage::constant : global ? Storage::global : Storage::local;
  }
  if (qualifiers.has(Qualifier::uniform)) return Storage::uniform;
  // Only where the shader could have asked for the compatibility profile does a conformance test demand this.
  if (qualifiers.has({Qualifier::attribute, Qualifier::varying}) && context.environment.has_compatibility &&
      !context.language.has(kLegacy))
    fail_at(name,
            "'attribute' and 'varying' need the compatibility profile after GLSL 4.10: put 'compatibility' "
            "after the version");
  if (qualifiers.has(Qualifier::attribute)) return Storage::input;
  if (qualifiers.has(Qualifier::varying)) {
    if (stage != Stage::vertex && stage != Stage::fragment &&
        !context.language.has(kCompatibility.in(Stage::geometry)))
      fail_at(name, "a {} shader has 'in' and 'out', not 'varying'", name_of(stage));
    return stage == Stage::fragment ? Storage::input : Storage::output;
  }
  if (qualifiers.has({Qualifier::in, Qualifier::out})) {
    context.require(feature::in_and_out, name);
    return qualifiers.has(Qualifier::in) ? Storage::input : Storage::output;
  }
  qualifiers.allow_only(kPrecisions | Flags{Qualifier::shared, Qualifier::precise}, {},
                        "a global variable outside of a block");
  if (stage != Stage::compute) fail_at(name, "only a compute shader can have shared variables");
  return Storage::shared;
}

// Returns the initializer if it is left for run time.
Node check_initializer(Context& context, const Token& name, Variable& variable, Node initializer) {
  const Storage storage = variable.storage;
  if (!initializer) {
    if (storage == Storage::constant) fail_at(name, "constant '{}' needs an initializer", name.text);
    return nullptr;
  }
  constexpr Flags<Storage> kOwn{Storage::local, Storage::global, Storage::constant};
  if (storage == Storage::uniform && !context.language.is_es()) {
    context.require(feature::uniform_initializers, name);
  } else if (!kOwn.any(storage)) {
    fail_at(name, "'{}' cannot have an initializer: its value comes from outside of the shader's code",
            name.text);
  }
  check_copyable(context, name, initializer);
  initializer = convert_to(context, name, initializer, variable.type, "the initializer");
  variable.initialized = true;
  if (storage == Storage::local) return initializer;
  variable.value = initializer->constant;
  if (variable.value) return nullptr;

  if (storage == Storage::constant && !context.scopes.is_global() &&
      context.has(feature::computed_constants)) {
    variable.storage = Storage::local;
  } else if (storage != Storage::global || !context.has(feature::computed_globals)) {
    const char* kind = storage == Storage::constant  ? "constant"
                       : storage == Storage::uniform ? "uniform"
                                                     : "global variable";
    fail_at(name, "the initializer of {} '{}' must be a constant expression", kind, name.text);
  }
  return initializer;
}

Node initialization(Context& context, const Token& name, Variable& variable, Node initializer) {
  if (!initializer && variable.storage != Storage::local) return nullptr;
  if (!initializer)
    return make_node(context, name, {.kind = Expression::Kind::declare, .has_effects = true},
                     {make_reference(context, variable)});
  return make_node(context, name,
                   {.kind = Expression::Kind::initialize,
                    .type = variable.type,
                    .precision = variable.precision,
                    .has_effects = true},
                   {make_reference(context, variable), initializer});
}

// GLSL 4.60 §4.1.9: an array with no size can be declared again with one.
Variable* resize(Context& context, const Declarator& declarator, Storage storage) {
  const Token& name = *declarator.name;
  const Symbol* symbol = declarator.type.array ? context.scopes.find_here(name.text) : nullptr;
  Variable* const earlier = symbol && !symbol->member ? symbol->variable : nullptr;
  if (!earlier || earlier->storage != storage || !differ_in_open_size(earlier->type, declarator.type) ||
      earlier->type.length() != ArraySize::kOpen)
    return nullptr;
  settle_size(name, name.text, *earlier->type.array, declarator.type.length());
  if (is_per_vertex(context.language.stage, *earlier)) check_vertex_count(context, name, *earlier);
  return earlier;
}

}  // namespace

Node declare_variable(Context& context, Declarator declarator, Node initializer) {
  const Token& name = *declarator.name;
  const Qualifiers& qualifiers = *declarator.qualifiers;
  const Storage storage = storage_of(context, declarator);
  if (!initializer && redeclare_built_in(context, declarator, storage)) return nullptr;
  context.check_name(name);
  if (initializer) declarator.type = with_sizes_from(context, declarator.type, initializer->type.array);
  if (Variable* const earlier = resize(context, declarator, storage)) {
    initializer = check_initializer(context, name, *earlier, initializer);
    return initializer ? initialization(context, name, *earlier, initializer) : nullptr;
  }

  Variable variable{.name = name.text,
                    .storage = storage,
                    .qualifiers = qualifiers.all(),
                    .layout = qualifiers.layout(),
                    .declaration = &name};
  if (!context.has(feature::implicit_sizes) && !is_per_vertex(context.language.stage, variable))
    check_complete(declarator);
  variable.type = with_implicit_size(context, declarator);
  // The shader's own variables take no memory, and so have no limit, until code reaches them.
  if (storage != Storage::local && storage != Storage::global) check_size(name, variable.type);
  if (variable.type.has_opaque() && storage != Storage::uniform)
    fail_at(name, "a variable of type '{}' must be a uniform", variable.type);
  variable.precision = check_precision(context, declarator);
  if (storage == Storage::input || storage == Storage::output)
    check_input_or_output(context, declarator, variable);
  if (storage == Storage::uniform) check_uniform(context, declarator, variable);
  initializer = check_initializer(context, name, variable, initializer);
  variable.fixed = initializer && variable.storage == Storage::local;

  Variable* const added =
      context.scopes.is_global() ? add_global(context, name, variable) : context.add(variable);
  context.scopes.declare(name, {Symbol::Kind::variable, added});
  return initialization(context, name, *added, initializer);
}

void declare_nothing(Context& context, const Declarator& declarator) {
  const Token& at = *declarator.name;
  const Qualifiers& qualifiers = *declarator.qualifiers;
  storage_of(context, declarator);
  if (declarator.type.has_open_size() && !context.has(feature::implicit_sizes))
    fail_at(at, "the array needs a size");
  if (qualifiers.precision()) check_precision(context, declarator);

  // GLSL ES 3.10 §4.4.6
  if (declarator.type.base != Base::atomic_counter) return;
  const Layout& layout = qualifiers.layout();
  check_binding(at, layout, kUint, context.environment.counter_buffer_bindings);
  const std::optional<uint32_t> binding = layout[Setting::binding];
  const std::optional<uint32_t> offset = layout[Setting::offset];
  if (binding && offset) context.counter_buffers[*binding].next_offset = *offset;
}

// GLSL 4.60 §4.8.1, §4.9; GLSL ES 1.00 §4.6.4
void requalify(Context& context, const Qualifiers& qualifiers, const Token& name) {
  const Symbol* symbol = context.scopes.find(name.text);
  Variable* const variable = symbol ? symbol->variable : find_built_in(context, name);
  if (!symbol && !variable) context.fail_undeclared(name);
  qualifiers.allow_only({Qualifier::invariant, Qualifier::precise}, {},
                        "a variable that is declared already");
  const char* word = qualifiers.has(Qualifier::invariant) ? "invariant" : "precise";
  if (!variable) fail_at(name, "'{}' cannot be {}", name.text, word);
  if (!context.scopes.is_global() &&
      (qualifiers.has(Qualifier::invariant) || !context.scopes.find_here(name.text)))
    fail_at(name, "'{}' can only be declared outside of functions", word);

  if (qualifiers.has(Qualifier::invariant)) {
    const bool is_varying_input = variable->storage == Storage::input && variable->type != kBool &&
                                  context.language.stage != Stage::vertex;
    if (is_varying_input) context.require(feature::invariant_inputs, name);
    if (!is_varying_input && variable->storage != Storage::output)
      fail_at(name, "'{}' cannot be invariant", name.text);
  }
  if (variable->used) fail_at(name, "'{}' must be declared {} before it is used", name.text, word);
  variable->qualifiers |= qualifiers.all();
  context.unit.has_precise = context.unit.has_precise || qualifiers.has(Qualifier::precise);
}

}  // namespace paneless::shader::glsl
