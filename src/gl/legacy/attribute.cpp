#include "gl/legacy/attribute.h"

#include "gl/buffer/buffer.h"

namespace paneless::gl {

AttributeValue current_attribute(const Context& gl, uint32_t array, bool is_long) {
  if (array >= kFirstConventionalArray)
    return AttributeValue::of(array, gl.fixed->current[array - kFirstConventionalArray]);
  const CurrentAttribute& current = gl.vertices.current[array];
  if (is_long) return AttributeValue::of(array, current.doubles);
  AttributeValue value = AttributeValue::of(array, current.bits);
  value.type = current.type;
  return value;
}

void set_current_attribute(Context& gl, const AttributeValue& value) {
  if (value.array >= kFirstConventionalArray) {
    gl.fixed->current[value.array - kFirstConventionalArray] = value.floats();
    return gl.touch(Dirty::fixed_current);
  }
  CurrentAttribute& current = gl.vertices.current[value.array];
  if (value.is_long) {
    current.doubles = std::bit_cast<std::array<GLdouble, 4>>(value.words);
  } else {
    std::copy_n(value.words.begin(), 4, current.bits.begin());
    current.type = value.type;
  }
  gl.touch(Dirty::vertex_sources);
}

AttributeValue fetch_attribute(Context& gl, uint32_t array, uint32_t vertex) {
  const VertexArray& arrays = *gl.vertices.array;
  const uint32_t source = arrays.array_for(array);
  const VertexAttribute& attribute = arrays.attributes[source];
  const VertexBinding& binding = arrays.binding_of(source);
  if (!arrays.is_enabled(source) || !(binding.buffer || binding.is_client_pointer))
    return current_attribute(gl, array, attribute.is_long);

  const NumericType type = attribute.format.numeric();
  AttributeValue value = attribute.is_long               ? AttributeValue::of<GLdouble>(array, {0, 0, 0, 1})
                         : type == NumericType::floating ? AttributeValue::of<GLfloat>(array, {0, 0, 0, 1})
                                                         : AttributeValue::of<GLuint>(array, {0, 0, 0, 1});
  value.type = type;
  const uint32_t size = attribute.format.size();
  const uint64_t offset = static_cast<uint64_t>(binding.offset) + attribute.relative_offset +
                          uint64_t{binding.divisor ? 0 : vertex} * binding.stride;
  if (binding.buffer && !binding.buffer->contains(static_cast<GLintptr>(offset), size)) return value;
  const gpu::HostBytes stored = binding.buffer ? binding.buffer->read(gl, offset, size) : nullptr;
  const std::byte* from = binding.buffer ? stored.get() : reinterpret_cast<const std::byte*>(offset);
  auto* to = reinterpret_cast<std::byte*>(value.words.data());
  if (attribute.is_long) {
    std::memcpy(to, from, size);
  } else {
    gpu::convert_vertices(attribute.format, from, 0, 1, to);
  }
  return value;
}

}  // namespace paneless::gl
