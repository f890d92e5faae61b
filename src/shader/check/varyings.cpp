// Inputs and outputs, loose or in blocks (GLSL 4.60 §4.3.4, §4.3.6, §4.3.9).
#include "shader/check/declarations.h"

namespace paneless::shader::glsl {
namespace {

// What a type can be or hold, as far as the rules ask.
enum class Trait : uint8_t {
  boolean,
  integer,
  wide,
  matrix,
  structure,
  array,
  array_of_arrays,
  array_of_structures,
  nested_member
};

constexpr std::array kTraitNames = {"be or hold a boolean",
                                    "be or hold an integer",
                                    "be or hold a number of 64 bits",
                                    "be a matrix",
                                    "be a structure",
                                    "be an array",
                                    "be an array of arrays",
                                    "be an array of structures",
                                    "be a structure that holds an array or a structure"};

// In the order of Trait.
std::array<bool, kTraitNames.size()> traits_in(const Type& type) {
  return {type.has(Scalar::boolean),
          type.has({Scalar::int32, Scalar::uint32, Scalar::int64, Scalar::uint64}),
          type.has(kWideScalars),
          type.columns > 1,
          type.structure != nullptr,
          type.array != nullptr,
          type.array && type.array->inner,
          type.array && type.structure,
          type.structure && type.structure->depth > 1};
}

// `composite` is a member of a block, or what a stage takes for each vertex. It can have any shape.
enum class Role : uint8_t { attribute, varying, composite, color };

struct Rule {
  Flags<Role> roles;
  Flags<Trait> traits;
  Availability allowed;
};

constexpr Rule kRules[] = {
    {Flags<Role>::all(), Trait::boolean, {}},
    {Flags<Role>::all(), Trait::integer, part::gpu_shader4},
    {Role::attribute, Trait::structure, {}},
    {Role::attribute, Trait::array, desktop_since(150)},
    {Role::attribute, Trait::wide, desktop_since(410).or_with(Extension::attributes_64bit)},
    {Role::varying, Trait::structure, since(300, 150)},
    {Role::varying, {Trait::array_of_arrays, Trait::array_of_structures, Trait::nested_member}, kOnDesktop},
    {Role::color, {Trait::wide, Trait::matrix, Trait::structure}, {}},
    {Role::color, Trait::array_of_arrays, kOnDesktop},
};

Role role_of(Stage stage, const Variable& variable) {
  if (stage == Stage::vertex && variable.storage == Storage::input) return Role::attribute;
  if (stage == Stage::fragment && variable.storage == Storage::output) return Role::color;
  return is_per_vertex(stage, variable) ? Role::composite : Role::varying;
}

std::string subject_of(const Context& context, Storage storage) {
  return sentence("a {} {}", name_of(context.language.stage), storage == Storage::input ? "input" : "output");
}

Flags<Qualifier> patch_if_any(Stage stage, Storage storage) {
  return stage == (storage == Storage::input ? Stage::tess_evaluation : Stage::tess_control)
             ? Flags(Qualifier::patch)
             : Flags<Qualifier>();
}

Flags<Setting> settings_of(Storage storage) {
  return storage == Storage::output ? kFeedbackSettings | Flags{Setting::location, Setting::stream}
                                    : Setting::location;
}

void check_qualifiers(Context& context, const Declarator& declarator, Storage storage, Role role,
                      Flags<Qualifier> words) {
  const Token& name = *declarator.name;
  const Qualifiers& qualifiers = *declarator.qualifiers;
  const bool is_varying = role == Role::varying || role == Role::composite;
  words |= kPrecisions | Qualifier::precise;
  if (is_varying)
    words |= Flags{Qualifier::centroid, Qualifier::sample} | patch_if_any(context.language.stage, storage);
  if (is_varying && (!qualifiers.has(Qualifier::varying) || context.has(feature::interpolated_varyings)))
    words |= kInterpolations;
  if (role != Role::attribute) words |= Qualifier::invariant;
  Flags<Setting> settings = settings_of(storage) | Setting::component;
  if (qualifiers.has({Qualifier::attribute, Qualifier::varying})) settings = {};
  if (role == Role::color) settings |= Setting::index;
  qualifiers.allow_only(words, settings, subject_of(context, storage));
  if (storage == Storage::input && qualifiers.has(Qualifier::invariant))
    context.require(feature::invariant_inputs, name);
  check_stream(context, name, qualifiers.layout());
}

void check_type(Context& context, const Declarator& declarator, Storage storage, Role role) {
  const Token& name = *declarator.name;
  const auto traits = traits_in(declarator.type);
  for (const Rule& rule : kRules) {
    if (!rule.roles.any(role) || context.language.has(rule.allowed)) continue;
    for (size_t i = 0; i < traits.size(); ++i) {
      if (traits[i] && rule.traits.any(Trait(i)))
        fail_at(name, "{} cannot {}", subject_of(context, storage), kTraitNames[i]);
    }
  }

  const bool has_integers = traits[static_cast<size_t>(Trait::integer)];
  if (role == Role::attribute || role == Role::color || declarator.qualifiers->has(Qualifier::flat)) return;
  if (context.language.stage == Stage::fragment && (has_integers || declarator.type.has(Scalar::float64)))
    fail_at(name, "input '{}' holds {}, so it must be 'flat'", name.text,
            has_integers ? "integers" : "doubles");
  if (has_integers) context.require(feature::smooth_integer_outputs, name);
}

void place_output(Context& context, const Token& at, Variable& output, std::span<Member> members) {
  const std::optional<uint32_t> stream = context.defaults[Storage::output][Setting::stream];
  if (stream && !output.layout.has(Setting::stream)) output.layout.set(Setting::stream, *stream);
  for (const Member& member : members) {
    if (member.layout.has(Setting::stream) &&
        member.layout.value(Setting::stream) != output.layout.value(Setting::stream))
      fail_at(at, "member '{}' must be in the stream of its block", member.name);
  }
  place_feedback(context, at, output, members);
}

// GLSL 4.60 §4.4.1: members without a location follow the one before.
void place_members(const Token& at, const Layout& block, std::span<Member> members) {
  const auto located = std::ranges::count_if(
      members, [](const Member& member) { return member.layout.has(Setting::location); });
  if (located != 0 && !block.has(Setting::location) && static_cast<size_t>(located) != members.size())
    fail_at(at, "block '{}' has no location, so all of its members need one, or none", at.text);
  uint64_t next = block.value(Setting::location);
  for (Member& member : members) {
    Layout layout = member.layout;
    if (located != 0 || block.has(Setting::location))
      layout.set(Setting::location, layout[Setting::location].value_or(std::min<uint64_t>(next, INT32_MAX)));
    check_component(at, member.type, layout);
    next = layout.value(Setting::location) + locations_of(member.type);
    if (located != 0) member.layout = layout;
  }
}

}  // namespace

void check_stream(Context& context, const Token& at, const Layout& layout) {
  const uint32_t limit = context.environment.vertex_streams;
  if (layout.has(Setting::stream) && layout.value(Setting::stream) >= limit)
    fail_at(at, "the stream must be below {}", limit);
}

void check_input_or_output(Context& context, const Declarator& declarator, Variable& variable) {
  const Token& name = *declarator.name;
  const Stage stage = context.language.stage;
  if (stage == Stage::compute) fail_at(name, "a compute shader cannot declare inputs or outputs");
  const Role role = role_of(stage, variable);
  check_qualifiers(context, declarator, variable.storage, role, kStorages);
  check_type(context, declarator, variable.storage, role);
  if (role == Role::composite) check_vertex_count(context, name, variable);

  const Layout& layout = variable.layout;
  if (layout.has(Setting::location))
    context.require(role == Role::attribute || role == Role::color ? feature::outer_locations
                                                                   : feature::varying_locations,
                    name);
  check_component(name, variable.type, layout);
  if (layout.has(Setting::index) && (!layout.has(Setting::location) || layout.value(Setting::index) > 1))
    fail_at(name, "the index of '{}' must be 0 or 1, and needs a location", name.text);
  if (variable.storage == Storage::output) place_output(context, name, variable, {});
}

Member check_varying_member(Context& context, const Declarator& declarator, const Variable& block) {
  const Qualifiers& qualifiers = *declarator.qualifiers;
  check_qualifiers(context, declarator, block.storage, Role::composite,
                   block.storage == Storage::input ? Qualifier::in : Qualifier::out);
  check_type(context, declarator, block.storage, Role::composite);
  if (qualifiers.layout().has(Setting::location))
    context.require(feature::member_locations, *declarator.name);
  context.unit.has_precise = context.unit.has_precise || qualifiers.has(Qualifier::precise);

  Member member{declarator.name->text, declarator.type, check_precision(context, declarator),
                qualifiers.all() | block.qualifiers, qualifiers.layout()};
  member.qualifiers.remove(kStorages | kPrecisions | Qualifier::smooth);
  return member;
}

void check_varying_block(Context& context, const BlockDeclaration& declaration, Variable& block,
                         std::span<Member> members) {
  const Token& at = *declaration.name;
  const Stage stage = context.language.stage;
  const Role role = role_of(stage, block);
  context.require(feature::varying_blocks, at);
  if (stage == Stage::compute || role == Role::attribute || role == Role::color)
    fail_at(at, "{} cannot be a block", subject_of(context, block.storage));
  declaration.qualifiers->allow_only(
      Flags{Qualifier::in, Qualifier::out, Qualifier::precise} | patch_if_any(stage, block.storage),
      settings_of(block.storage), "a block of inputs or outputs");
  if (block.layout.has(Setting::location)) context.require(feature::varying_locations, at);
  check_stream(context, at, block.layout);
  place_members(at, block.layout, members);
  if (block.storage == Storage::output) place_output(context, at, block, members);

  const size_t dimensions =
      declaration.lengths.size() - (role == Role::composite && !declaration.lengths.empty() ? 1 : 0);
  if (dimensions > 1) context.require(feature::arrays_of_block_arrays, at);
  if (dimensions != 0 && !members.empty() && members[0].layout.has(Setting::location))
    fail_at(at, "the members of an array of blocks cannot have locations");
}

}  // namespace paneless::shader::glsl
