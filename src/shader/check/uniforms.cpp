// Uniforms outside of blocks (GLSL 4.60 §4.4.3, §4.4.6 to §4.4.7).
#include "shader/check/declarations.h"

namespace paneless::shader::glsl {
namespace {

// GLSL ES 3.10 §4.4.7
void check_image(const Context& context, const Token& name, const Variable& image) {
  const bool is_es = context.language.is_es();
  const std::optional<uint32_t> written = image.layout[Setting::format];
  if (!written && !is_es && image.qualifiers.any(Qualifier::writeonly)) return;
  if (!written) fail_at(name, "image '{}' needs a format, such as layout(rgba8)", name.text);
  const auto format = static_cast<ImageFormat>(*written);
  const std::string spelling = spell(Setting::format, *written);
  const Scalar scalar = spelling.ends_with("ui")  ? Scalar::uint32
                        : spelling.ends_with('i') ? Scalar::int32
                                                  : Scalar::float32;
  if (scalar != image.type.scalar)
    fail_at(name, "the format of '{}' holds '{}', which '{}' does not", name.text, basic(scalar), image.type);

  constexpr Flags<ImageFormat> kReadAndWritten{ImageFormat::r32f, ImageFormat::r32i, ImageFormat::r32ui};
  if (is_es && !kReadAndWritten.any(format) &&
      !image.qualifiers.any({Qualifier::readonly, Qualifier::writeonly}))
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
  if (counter.type.has_open_size()) fail_at(name, "array '{}' needs a size", name.text);
  const uint64_t offset = counter.layout[Setting::offset].value_or(buffer.next_offset);
  const uint64_t bytes = counter.type.elements() * kCounterBytes;
  const uint32_t limit = context.environment.counter_buffer_size;
  if (offset % kCounterBytes != 0)
    fail_at(name, "the offset of '{}' must be a multiple of {}", name.text, kCounterBytes);
  if (offset + bytes > limit) fail_at(name, "'{}' must end within {} bytes of its buffer", name.text, limit);
  if (!buffer.bytes.claim(offset, bytes)) fail_at(name, "'{}' overlaps another counter", name.text);
  buffer.next_offset = offset + bytes;
  counter.layout.set(Setting::offset, static_cast<uint32_t>(offset));
}

}  // namespace

void check_uniform(Context& context, const Declarator& declarator, Variable& variable) {
  const Token& name = *declarator.name;
  const Qualifiers& qualifiers = *declarator.qualifiers;
  const Flags<Qualifier> plain = kPrecisions | Flags{Qualifier::uniform, Qualifier::precise};
  switch (variable.type.base) {
    case Base::atomic_counter:
      qualifiers.allow_only(plain, {Setting::binding, Setting::offset}, "an atomic counter");
      place_counter(context, name, variable);
      break;
    case Base::image:
      qualifiers.allow_only(plain | kMemoryQualifiers, {Setting::location, Setting::binding, Setting::format},
                            "an image");
      check_image(context, name, variable);
      check_binding(name, variable.layout, variable.type, context.environment.image_units);
      break;
    case Base::sampler:
      qualifiers.allow_only(plain, {Setting::location, Setting::binding}, "a sampler");
      check_binding(name, variable.layout, variable.type, context.environment.combined.textures);
      break;
    case Base::subroutine:
      qualifiers.allow_only(plain | Qualifier::subroutine, Setting::location, "a subroutine uniform");
      variable.signature = qualifiers.subroutine_types[0];
      break;
    default: qualifiers.allow_only(plain, Setting::location, "a uniform of this type");
  }
  if (variable.layout[Setting::location]) context.require(feature::uniform_locations, name);
  if (variable.layout[Setting::binding] && variable.type.base != Base::atomic_counter)
    context.require(feature::unit_bindings, name);
}

void check_binding(const Token& at, const Layout& layout, const Type& type, uint32_t limit) {
  const std::optional<uint32_t> binding = layout[Setting::binding];
  if (binding && *binding + type.elements() > limit)
    fail_at(at, "every binding of '{}' must be below {}", at.text, limit);
}

}  // namespace paneless::shader::glsl
