// Program binaries. One holds a link's request, with each shader as glslang translated it. Loading lowers and
// links again, which takes little time and keeps the format small. See docs/shaders.md.
#include <utility>

#include "base/checksum.h"
#include "shader/error.h"
#include "shader/program.h"

namespace paneless::shader {
namespace {

// The number changes with the layout, and with the meaning of the notes in spirv/module.h.
constexpr std::string_view kSignature = "Paneless program 1 " PANELESS_VERSION;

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

LinkRequest read_request(const Environment& environment, Bytes binary) {
  Reader reader{binary};
  const auto stored_checksum = load_unaligned<uint64_t>(reader.raw(8).data());
  if (stored_checksum != checksum(reader.rest)) fail("the binary is damaged");
  if (reader.sequence<std::string>() != kSignature) fail("the binary is from another version of the driver");
  if (load_unaligned<Environment>(reader.raw(sizeof environment).data()) != environment) {
    fail("the binary is from a device with other limits");
  }

  LinkRequest request;
  request.separable = reader.number() != 0;
  request.separate_feedback = reader.number() != 0;
  for (uint32_t left = reader.number(); left > 0; --left) {
    const auto name = reader.sequence<std::string>();
    request.attribute_bindings[name] = reader.number();
  }
  for (uint32_t left = reader.number(); left > 0; --left)
    request.feedback_varyings.push_back(reader.sequence<std::string>());
  while (!reader.rest.empty()) {
    const std::shared_ptr<const Shader> shader = restore(reader.sequence<std::vector<uint32_t>>());
    if (!shader->compiled) throw Error{shader->log};
    request.shaders[static_cast<size_t>(shader->stage)] = shader;
  }
  return request;
}

}  // namespace

std::vector<std::byte> serialize(const Environment& environment, const Program& program) {
  const LinkRequest& request = program.request;
  Writer writer{std::vector<std::byte>(sizeof(uint64_t))};
  writer.sequence(kSignature);
  writer.raw(bytes_of(environment));
  writer.number(request.separable ? 1 : 0);
  writer.number(request.separate_feedback ? 1 : 0);
  writer.number(request.attribute_bindings.size());
  for (const auto& [name, location] : request.attribute_bindings) {
    writer.sequence(name);
    writer.number(location);
  }
  writer.number(request.feedback_varyings.size());
  for (const std::string& name : request.feedback_varyings) writer.sequence(name);
  for (const auto& shader : request.shaders) {
    if (shader) writer.sequence(shader->translation);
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
