// The variables through which a shader meets the pipeline and the program: inputs, outputs and uniforms.
#include "shader/check/declarations.h"

namespace paneless::shader::glsl {
namespace {

// What a type can be or hold, as far as the rules of GLSL ES 3.10 §4.3.4 and §4.3.6 ask.
enum class Trait : uint8_t {
  boolean,
  matrix,
  structure,
  array,
  array_of_arrays,
  array_of_structures,
  nested_member
};

constexpr std::array kTraitNames = {"be or hold a boolean",
                                    "be a matrix",
                                    "be a structure",
                                    "be an array",
                                    "be an array of arrays",
                                    "be an array of structures",
                                    "be a structure that holds an array or a structure"};

struct Role {
  const char* name;
  Flags<Trait> forbidden;
  bool is_varying = false;
};

constexpr Flags<Trait> kNotInVaryings{Trait::boolean, Trait::array_of_arrays, Trait::array_of_structures,
                                      Trait::nested_member};
constexpr Role kVertexInput{"a vertex input", {Trait::boolean, Trait::structure, Trait::array}};
constexpr Role kVertexOutput{"a vertex output", kNotInVaryings, true};
constexpr Role kFragmentInput{"a fragment input", kNotInVaryings, true};
constexpr Role kFragmentOutput{"a fragment output",
                               {Trait::boolean, Trait::matrix, Trait::structure, Trait::array_of_arrays}};

// By stage: of an input, and of an output.
constexpr std::array<std::array<const Role*, 2>, kStageCount> kRoles = {{
    {&kVertexInput, &kVertexOutput},
    {},
    {},
    {},
    {&kFragmentInput, &kFragmentOutput},
    {},
}};

// In the order of Trait.
std::array<bool, kTraitNames.size()> traits_in(const Type& type) {
  return {type.has(Scalar::boolean),
          type.columns > 1,
          type.structure != nullptr,
          type.array != nullptr,
          type.array && type.array->inner,
          type.array && type.structure,
          type.structure && type.structure->depth > 1};
}

uint64_t elements_of(const Type& type) {
  return type.components() / type.without_arrays().components();
}

uint64_t locations_of(const Type& type) {
  if (!type.structure) return elements_of(type) * type.columns;
  uint64_t sum = 0;
  for (const Member& member : type.structure->members) sum += locations_of(member.type);
  return elements_of(type) * sum;
}

void check_varying(Context& context, const Token& name, const Variable& variable) {
  const bool has_integers = variable.type.has(Scalar::int32) || variable.type.has(Scalar::uint32);
  if (has_integers && !variable.qualifiers.any(Qualifier::flat)) {
    if (variable.storage == Storage::input)
      fail_at(name, "input '{}' holds integers, so it must be 'flat'", name.text);
    context.require(feature::smooth_integer_outputs, name);
  }
  if (variable.layout[Setting::location]) context.require(feature::varying_locations, name);
  if (variable.storage == Storage::input && variable.qualifiers.any(Qualifier::invariant))
    context.require(feature::invariant_inputs, name);
}

// GLSL ES 3.10 §4.4.7
void check_image(const Token& name, const Variable& image) {
  const std::optional<uint32_t> written = image.layout[Setting::format];
  if (!written) fail_at(name, "image '{}' needs a format, such as layout(rgba8)", name.text);
  const auto format = static_cast<ImageFormat>(*written);
  const Scalar scalar = format >= ImageFormat::rgba32ui  ? Scalar::uint32
                        : format >= ImageFormat::rgba32i ? Scalar::int32
                                                         : Scalar::float32;
  if (scalar != image.type.scalar)
    fail_at(name, "the format of '{}' holds '{}', which '{}' does not", name.text, basic(scalar), image.type);

  constexpr Flags<ImageFormat> kReadAndWritten{ImageFormat::r32f, ImageFormat::r32i, ImageFormat::r32ui};
  if (!kReadAndWritten.any(format) && !image.qualifiers.any({Qualifier::readonly, Qualifier::writeonly}))
    fail_at(name, "image '{}' must be 'readonly' or 'writeonly', unless its format is r32f, r32i or r32ui",
            name.text);
}

// GLSL ES 3.10 §4.4.6
void place_counter(Context& context, const Token& name, Variable& counter) {
  constexpr uint32_t kCounterBytes = 4;
  const std::optional<uint32_t> binding = counter.layout[Setting::binding];
  if (!binding) fail_at(name, "atomic counter '{}' needs a binding", name.text);
  check_binding(name, counter.layout, kUint, context.environment.counter_buffer_bindings);

  CounterBuffer& buffer = context.counter_buffers[*binding];
  const uint64_t offset = counter.layout[Setting::offset].value_or(buffer.next_offset);
  const uint64_t bytes = elements_of(counter.type) * kCounterBytes;
  const uint32_t limit = context.environment.counter_buffer_size;
  if (offset % kCounterBytes != 0)
    fail_at(name, "the offset of '{}' must be a multiple of {}", name.text, kCounterBytes);
  if (offset + bytes > limit) fail_at(name, "'{}' must end within {} bytes of its buffer", name.text, limit);
  if (!buffer.bytes.claim(offset, bytes)) fail_at(name, "'{}' overlaps another counter", name.text);
  buffer.next_offset = offset + bytes;
  counter.layout.set(Setting::offset, static_cast<uint32_t>(offset));
}

}  // namespace

void check_input_or_output(Context& context, const Declarator& declarator, const Variable& variable) {
  const Token& name = *declarator.name;
  const Type& type = variable.type;
  const Stage stage = context.language.stage;
  const bool is_output = variable.storage == Storage::output;
  const Role* role = kRoles[static_cast<size_t>(stage)][is_output ? 1 : 0];
  if (!role) fail_at(name, "a {} shader cannot declare inputs or outputs", name_of(stage));

  Flags<Qualifier> allowed = kPrecisions | kStorages;
  if (role->is_varying) allowed |= kInterpolations | Qualifier::centroid;
  if (role->is_varying || is_output) allowed |= Qualifier::invariant;
  declarator.qualifiers->allow_only(allowed, Setting::location, role->name);

  const auto traits = traits_in(type);
  for (size_t i = 0; i < traits.size(); ++i) {
    if (traits[i] && role->forbidden.any(Trait(i))) fail_at(name, "{} cannot {}", role->name, kTraitNames[i]);
  }
  if (type.structure || type.scalar != Scalar::float32) context.require(feature::integer_varyings, name);
  if (role->is_varying) check_varying(context, name, variable);

  const std::optional<uint32_t> location = variable.layout[Setting::location];
  if (location && !context.locations[variable.storage].claim(*location, locations_of(type)))
    fail_at(name, "'{}' shares a location with another {}", name.text, is_output ? "output" : "input");
}

void check_uniform(Context& context, const Declarator& declarator, Variable& variable) {
  const Token& name = *declarator.name;
  const Qualifiers& qualifiers = *declarator.qualifiers;
  const Flags<Qualifier> plain = kPrecisions | Qualifier::uniform;
  switch (variable.type.base) {
    case Base::atomic_counter:
      qualifiers.allow_only(plain, {Setting::binding, Setting::offset}, "an atomic counter");
      place_counter(context, name, variable);
      break;
    case Base::image:
      qualifiers.allow_only(plain | kMemoryQualifiers, {Setting::location, Setting::binding, Setting::format},
                            "an image");
      check_image(name, variable);
      check_binding(name, variable.layout, variable.type, context.environment.image_units);
      break;
    case Base::sampler:
      qualifiers.allow_only(plain, {Setting::location, Setting::binding}, "a sampler");
      check_binding(name, variable.layout, variable.type, context.environment.combined.textures);
      break;
    default: qualifiers.allow_only(plain, Setting::location, "a uniform of this type");
  }
  if (variable.layout[Setting::location]) context.require(feature::uniform_locations, name);
}

void check_binding(const Token& at, const Layout& layout, const Type& type, uint32_t limit) {
  const std::optional<uint32_t> binding = layout[Setting::binding];
  if (binding && *binding + elements_of(type) > limit)
    fail_at(at, "every binding of '{}' must be below {}", at.text, limit);
}

}  // namespace paneless::shader::glsl
