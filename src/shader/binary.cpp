// Program binaries. One holds a link's request, with the source of each shader, and loading compiles and
// links again. So it does not depend on the release or the device that wrote it. See docs/programs.md.
#include <utility>

#include "base/checksum.h"
#include "shader/error.h"
#include "shader/language/version.h"
#include "shader/program.h"

namespace paneless::shader {
namespace {

constexpr std::string_view kSignature = "Paneless program 3";
// Format 1 has the release after its signature, then the limits of its device, and only SPIR-V for each
// shader.
constexpr std::string_view kSignatureOfFormat1 = "Paneless program 1 ";
constexpr size_t kLimitBytesOfFormat1 = 208;

struct Writer {
  std::vector<std::byte> out;

  void raw(Bytes data) { out.insert(out.end(), data.begin(), data.end()); }
  void number(size_t value) { raw(bytes_of(static_cast<uint32_t>(value))); }
  template <class Sequence>
  void sequence(const Sequence& elements) {
    number(elements.size());
    raw(std::as_bytes(std::span(elements)));
  }
};

struct Reader {
  Bytes rest;

  Bytes raw(size_t size) {
    if (size > rest.size()) fail("the binary is cut short");
    return std::exchange(rest, rest.subspan(size)).first(size);
  }
  uint32_t number() { return load_unaligned<uint32_t>(raw(4).data()); }
  template <class Sequence>
  Sequence sequence() {
    const size_t count = number();
    const Bytes data = raw(count * sizeof(typename Sequence::value_type));
    Sequence elements(count, 0);
    if (count != 0) std::memcpy(elements.data(), data.data(), data.size());
    return elements;
  }
};

std::shared_ptr<const Shader> read_stored_shader(const Environment& environment, Reader& reader) {
  return restore(environment, reader.sequence<std::vector<uint32_t>>());
}

enum class Origin : uint8_t { sources, stored, foreign };

// Stages go by name, since their numbers change when one is added.
Stage read_stage(Reader& reader) {
  const auto name = reader.sequence<std::string>();
  for (const Stage stage : kStages) {
    if (name == name_of(stage)) return stage;
  }
  fail("the binary has a shader of a stage that this driver lacks");
}

std::shared_ptr<const Shader> read_shader(const Environment& environment, Reader& reader) {
  const Stage stage = read_stage(reader);
  const auto origin = static_cast<Origin>(reader.number());
  if (origin == Origin::stored) return read_stored_shader(environment, reader);
  if (origin == Origin::foreign) {
    ForeignModule foreign{reader.sequence<std::vector<uint32_t>>(), reader.sequence<std::string>()};
    for (uint32_t left = reader.number(); left > 0; --left) {
      const uint32_t id = reader.number();
      foreign.constants[id] = reader.number();
    }
    return specialize(environment, stage, std::move(foreign));
  }
  std::vector<std::shared_ptr<const Shader>> parts;
  for (uint32_t left = reader.number(); left > 0; --left)
    parts.push_back(compile(environment, stage, reader.sequence<std::string>()));
  if (parts.empty()) fail("the binary has a shader with no source");
  return combine(environment, parts);
}

void write_shader(Writer& writer, const Shader& shader) {
  writer.sequence(std::string_view(name_of(shader.stage)));
  const Origin origin = shader.foreign           ? Origin::foreign
                        : shader.sources.empty() ? Origin::stored
                                                 : Origin::sources;
  writer.number(static_cast<size_t>(origin));
  if (origin == Origin::stored) return writer.sequence(shader.stored_spirv);
  if (shader.foreign) {
    writer.sequence(shader.foreign->words);
    writer.sequence(shader.foreign->entry_point);
    writer.number(shader.foreign->constants.size());
    for (const auto& [id, value] : shader.foreign->constants) writer.raw(bytes_of(std::array{id, value}));
    return;
  }
  writer.number(shader.sources.size());
  for (const std::string& source : shader.sources) writer.sequence(source);
}

LinkRequest read_request(const Environment& environment, Bytes binary) {
  Reader reader{binary};
  const auto stored_checksum = load_unaligned<uint64_t>(reader.raw(8).data());
  if (stored_checksum != checksum(reader.rest)) fail("the binary is damaged");
  const auto signature = reader.sequence<std::string>();
  const bool is_format_1 = signature.starts_with(kSignatureOfFormat1);
  if (!is_format_1 && signature != kSignature)
    fail("the binary is of a format that this version of the driver does not know");
  if (is_format_1) reader.raw(kLimitBytesOfFormat1);

  LinkRequest request;
  request.separable = reader.number() != 0;
  request.separate_feedback = reader.number() != 0;
  for (uint32_t left = reader.number(); left > 0; --left) {
    const auto name = reader.sequence<std::string>();
    request.attribute_bindings[name] = reader.number();
  }
  for (uint32_t left = reader.number(); left > 0; --left)
    request.feedback_varyings.push_back(reader.sequence<std::string>());
  for (uint32_t left = is_format_1 ? 0 : reader.number(); left > 0; --left) {
    const auto name = reader.sequence<std::string>();
    request.color_bindings[name] = {reader.number(), reader.number()};
  }
  const auto read = is_format_1 ? read_stored_shader : read_shader;
  while (!reader.rest.empty()) {
    const auto shader = read(environment, reader);
    if (!shader->compiled) throw Error{shader->log};
    request.shaders[static_cast<size_t>(shader->stage)] = shader;
  }
  return request;
}

}  // namespace

std::vector<std::byte> serialize(const Program& program) {
  const LinkRequest& request = program.request;
  Writer writer{std::vector<std::byte>(sizeof(uint64_t))};
  writer.sequence(kSignature);
  writer.number(request.separable ? 1 : 0);
  writer.number(request.separate_feedback ? 1 : 0);
  writer.number(request.attribute_bindings.size());
  for (const auto& [name, location] : request.attribute_bindings) {
    writer.sequence(name);
    writer.number(location);
  }
  writer.number(request.feedback_varyings.size());
  for (const std::string& name : request.feedback_varyings) writer.sequence(name);
  writer.number(request.color_bindings.size());
  for (const auto& [name, place] : request.color_bindings) {
    writer.sequence(name);
    writer.raw(bytes_of(place));
  }
  for (const auto& shader : request.shaders) {
    if (shader) write_shader(writer, *shader);
  }
  store_unaligned(writer.out.data(), checksum(Bytes(writer.out).subspan(sizeof(uint64_t))));
  return std::move(writer.out);
}

std::shared_ptr<const Program> deserialize(const Environment& environment, Bytes binary) {
  try {
    return link(environment, read_request(environment, binary));
  } catch (const Error& error) {
    return std::make_shared<Program>(Program{.log = error.log});
  }
}

}  // namespace paneless::shader
