// The built-in variables that a shader names, or declares again (GLSL 4.60 §7.1).
#include "shader/check/declarations.h"
#include "shader/check/linkage.h"
#include "shader/language/compatibility.h"

namespace paneless::shader::glsl {
namespace {

constexpr std::string_view kPerVertex = "gl_PerVertex";

// Zero unless the name is one of kPerVertexNames.
uint32_t per_vertex_bit(std::string_view name) {
  const auto* found = std::ranges::find(kPerVertexNames, name);
  return found == kPerVertexNames.end() ? 0 : 1U << (found - kPerVertexNames.begin());
}

const BuiltInVariable* row_of(const Context& context, std::string_view name) {
  for (const BuiltInVariable& row : find_built_in_variable(name)) {
    if (context.language.has(row.availability)) return &row;
  }
  return nullptr;
}

const Constant* integers(Context& context, const BuiltInConstant::Value& values, size_t count) {
  const std::array<Component, 3> components{values[0], values[1], values[2]};
  return context.folder.constant(std::span(components).first(count));
}

Type type_of(Context& context, const Token& at, const BuiltInVariable& row) {
  Type type = row.type;
  if (row.length && !type.array) type.array = context.pool.make(ArraySize{context.environment.*row.length});
  return with_implicit_size(context, {nullptr, type, &at});
}

MaybePrecision precision_of(const Context& context, MaybePrecision in_es) {
  return in_es && !context.language.is_es() ? Precision::high : in_es;
}

Variable* add(Context& context, const Token& name, const BuiltInVariable& row) {
  Variable*& known = context.built_ins[row.name];
  if (known) return known;
  Variable variable{.name = row.name,
                    .type = type_of(context, name, row),
                    .precision = precision_of(context, row.precision),
                    .storage = row.storage,
                    .qualifiers = row.qualifiers,
                    .built_in = &row};
  if (row.meaning == spv::BuiltInWorkgroupSize) {
    const Layout& inputs = context.unit.inputs;
    if (!inputs.has(Setting::local_size_x))
      fail_at(name, "'{}' cannot be used before the size is declared", name.text);
    variable.value = integers(context,
                              {inputs.value(Setting::local_size_x), inputs.value(Setting::local_size_y),
                               inputs.value(Setting::local_size_z)},
                              3);
  }
  return known = add_global(context, name, variable);
}

Variable* add(Context& context, const BuiltInConstant& row) {
  return context.built_ins[row.name] = context.add(
             {.name = row.name,
              .type = basic(Scalar::int32, row.components),
              .precision = precision_of(context, row.components == 1 ? Precision::medium : Precision::high),
              .storage = Storage::constant,
              .value = integers(context, row.value(context.environment), row.components)});
}

// gl_in or gl_out, without its type. Nothing if the stage has none.
std::optional<Variable> vertices_of(const Context& context, Storage storage) {
  const Variable variable{.name = storage == Storage::input ? "gl_in" : "gl_out", .storage = storage};
  return is_per_vertex(context.language.stage, variable) ? std::optional(variable) : std::nullopt;
}

Variable* add_vertices(Context& context, const Token& at, Variable variable, const MemberList& members,
                       uint32_t length) {
  const Type type = array_of(context, at, members.finish(context, at, kPerVertex, true), {&length, 1});
  variable.type = with_implicit_size(context, {nullptr, type, &at});
  check_vertex_count(context, at, variable);
  return context.built_ins[variable.name] = add_global(context, at, variable);
}

Variable* add_whole_vertices(Context& context, const Token& at, Storage storage) {
  const std::optional<Variable> variable = vertices_of(context, storage);
  if (!variable) return nullptr;
  MemberList members;
  for (const std::string_view name : kPerVertexNames) {
    if (const BuiltInVariable* row = row_of(context, name))
      members.add(
          at,
          {.name = name, .type = type_of(context, at, *row), .precision = row->precision, .built_in = row});
  }
  return add_vertices(context, at, *variable, members, ArraySize::kOpen);
}

// Only an open size can change.
void take_type(const Declarator& declarator, const Type& type) {
  const Token& name = *declarator.name;
  if (declarator.type == type) return;
  if (!differ_in_open_size(declarator.type, type))
    fail_at(name, "'{}' can only be declared with type '{}'", name.text, type);
  if (type.length() == ArraySize::kOpen) settle_size(name, name.text, *type.array, declarator.type.length());
}

// gl_FragCoord and gl_FragDepth: each declaration must say the same, and the first must precede any use.
void declare_convention(const Declarator& declarator, Variable& variable, Layout& modes,
                        Flags<Setting> settings) {
  const Token& name = *declarator.name;
  if (variable.used && !variable.declaration)
    fail_at(name, "'{}' must be declared before it is used", name.text);
  variable.declaration = &name;
  Layout layout = declarator.qualifiers->layout();
  for (const Setting setting : {Setting::origin_upper_left, Setting::pixel_center_integer, Setting::depth}) {
    if (settings.any(setting) && !layout.has(setting)) layout.set(setting, 0);
  }
  declare_modes(name, modes, layout);
}

Member redeclared_member(Context& context, const Declarator& declarator, const Variable& block) {
  const Token& name = *declarator.name;
  const BuiltInVariable* row = per_vertex_bit(name.text) != 0 ? row_of(context, name.text) : nullptr;
  if (!row && !find_compatibility_variable(name.text).empty()) context.fail_undeclared(name);
  if (!row) fail_at(name, "gl_PerVertex has no member '{}' here", name.text);
  Member member = check_varying_member(context, declarator, block);
  if (member.layout.has({Setting::location, Setting::component}))
    fail_at(name, "'{}' cannot have a location", name.text);
  member.type = type_of(context, name, *row);
  member.built_in = row;
  take_type(declarator, member.type);
  return member;
}

// Outside of gl_out, the members stay variables of their own.
void keep_outputs(Context& context, const Token& at, const Variable& block, std::span<const Member> members) {
  for (const std::string_view name : kPerVertexNames) {
    if (context.built_ins.contains(name))
      fail_at(at, "gl_PerVertex must be declared before '{}' is used", name);
  }
  for (const Member& member : members) {
    Variable& variable = *add(context, at, *member.built_in);
    take_type({nullptr, member.type, &at}, variable.type);
    variable.qualifiers |= member.qualifiers;
    variable.layout = member.layout;
    variable.declaration = &at;
    for (const Setting setting : {Setting::xfb_buffer, Setting::stream}) {
      if (block.layout.has(setting)) variable.layout.set(setting, block.layout.value(setting));
    }
  }
}

}  // namespace

Variable* find_built_in(Context& context, const Token& name) {
  if (const auto found = context.built_ins.find(name.text); found != context.built_ins.end())
    return found->second;
  if (name.is("gl_in")) return add_whole_vertices(context, name, Storage::input);
  if (name.is("gl_out")) return add_whole_vertices(context, name, Storage::output);
  if (const uint32_t bit = per_vertex_bit(name.text)) {
    if (context.language.stage == Stage::tess_control || !(context.per_vertex_outputs.value_or(bit) & bit))
      return nullptr;
  }
  if (const BuiltInVariable* row = row_of(context, name.text)) return add(context, name, *row);
  for (const BuiltInAlias& row : find_built_in_alias(name.text)) {
    if (context.language.has(row.availability))
      return add(context, name, find_built_in_variable(row.variable)[0]);
  }
  for (const BuiltInConstant& row : find_built_in_constant(name.text)) {
    if (context.language.has(row.availability)) return add(context, row);
  }
  return nullptr;
}

bool redeclare_built_in(Context& context, const Declarator& declarator, Storage storage) {
  const Token& name = *declarator.name;
  if (!name.text.starts_with("gl_") || !context.scopes.is_global()) return false;
  Variable* const variable = find_built_in(context, name);
  if (!variable && !find_compatibility_variable(name.text).empty()) context.fail_undeclared(name);
  if (!variable || !variable->built_in || variable->storage != storage) return false;

  if (context.per_vertex_outputs && per_vertex_bit(name.text) != 0)
    fail_at(name, "'{}' is declared in gl_PerVertex already", name.text);
  if (redeclare_color(context, declarator, *variable)) return true;

  const auto has = [&](std::string_view setting) {
    return context.language.has(find_layout_name(setting)[0].availability);
  };
  Flags<Setting> settings;

  if (name.is("gl_FragCoord") && has("origin_upper_left")) {
    settings = {Setting::origin_upper_left, Setting::pixel_center_integer};

  } else if (name.is("gl_FragDepth") && has("depth_any")) {
    settings = Setting::depth;

  } else if (name.is("gl_FragStencilRefARB") || (name.is("gl_PrimitiveID") && !context.language.is_es())) {
    context.log.warn(name, sentence("'{}' is built in, and needs no declaration", name.text));
    declarator.qualifiers->allow_only(kStorages | kPrecisions | Qualifier::flat, {}, name.text);
    take_type(declarator, variable->type);
    return true;

  } else if (!variable->built_in->type.has_open_size() &&
             variable->built_in->meaning != spv::BuiltInSampleMask &&
             !(per_vertex_bit(name.text) != 0 &&
               context.language.enabled.any(Extension::separate_shader_objects))) {
    return false;
  }
  const Qualifiers& qualifiers = *declarator.qualifiers;
  qualifiers.allow_only(kStorages | kPrecisions | Flags{Qualifier::invariant, Qualifier::precise}, settings,
                        name.text);
  take_type(declarator, variable->type);
  variable->qualifiers |= qualifiers.all();
  if (settings.any())
    declare_convention(declarator, *variable,
                       storage == Storage::input ? context.unit.inputs : context.unit.outputs, settings);
  return true;
}

void redeclare_per_vertex(Context& context, const BlockDeclaration& block, Storage storage) {
  const Token& at = *block.name;
  const std::optional<Variable> vertices = vertices_of(context, storage);
  const bool is_output = storage == Storage::output;
  if (!vertices && !(is_output && kVertexStages.any(context.language.stage)))
    fail_at(at, "a {} shader has no such gl_PerVertex", name_of(context.language.stage));
  if (vertices ? !block.instance || !block.instance->is(vertices->name) || block.lengths.size() != 1
               : block.instance != nullptr)
    fail_at(at, "this gl_PerVertex must have {}",
            vertices ? sentence("the instance name {}[]", vertices->name) : "no instance name");
  if (vertices ? context.built_ins.contains(vertices->name) : context.per_vertex_outputs.has_value())
    fail_at(at, "gl_PerVertex can be declared only once, and before it is used");

  Variable variable = vertices.value_or(Variable{.storage = storage});
  variable.layout = block.qualifiers->layout();
  variable.declaration = &at;
  if (variable.layout.has(Setting::location)) fail_at(at, "gl_PerVertex cannot have a location");
  MemberList members;
  uint32_t kept = 0;
  for (const Declarator& declarator : block.members) {
    // Two extensions of AMD count these among the members. They stay variables of their own.
    const bool is_layer = declarator.name->is("gl_Layer") || declarator.name->is("gl_ViewportIndex");
    if (is_layer && context.language.stage == Stage::vertex && find_built_in(context, *declarator.name))
      continue;
    members.add(*declarator.name, redeclared_member(context, declarator, variable));
    kept |= per_vertex_bit(declarator.name->text);
  }
  check_varying_block(context, block, variable, members.members());

  std::optional<uint32_t>& known =
      is_output ? context.unit.per_vertex_outputs : context.unit.per_vertex_inputs;
  if (known.value_or(kept) != kept) fail_at(at, "another shader declares gl_PerVertex with other members");
  known = kept;
  if (vertices) {
    add_vertices(context, at, variable, members, block.lengths[0]);
    return;
  }
  members.finish(context, at, kPerVertex, true);
  keep_outputs(context, at, variable, members.members());
  context.per_vertex_outputs = kept;
}

}  // namespace paneless::shader::glsl
