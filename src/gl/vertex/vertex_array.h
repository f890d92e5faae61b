#pragma once

#include <array>

#include "gl/context/object.h"
#include "gpu/program/vertex_format.h"

namespace paneless::gl {

class Buffer;
class Context;

// The arrays of the generic attributes come first, and then those of fixed/state.h's conventional ones.
constexpr uint32_t kFirstConventionalArray = kMaxVertexAttributes;
constexpr uint32_t kArrayCount = 2 * kMaxVertexAttributes;

struct VertexAttribute {
  gpu::VertexFormat format;
  bool fetchable = true;  // The device has the format.
  bool is_long = false;   // Doubles that stay doubles.
  GLuint relative_offset = 0;
  GLuint binding = 0;
  // As the program gave them, for queries.
  GLenum type = GL_FLOAT;
  bool normalized = false;
  GLsizei stride = 0;
  const void* pointer = nullptr;
};

struct VertexBinding {
  std::shared_ptr<Buffer> buffer;
  GLintptr offset = 0;
  bool is_client_pointer = false;  // `offset` is an address.
  GLsizei stride = 16;
  GLuint divisor = 0;
};

// ES 3.1 §10.3 and §10.4
class VertexArray : public Object {
 public:
  explicit VertexArray(GLuint name) : Object(name) {
    for (GLuint i = 0; i < kArrayCount; ++i) attributes[i].binding = i;
  }

  const VertexBinding& binding_of(uint32_t attribute) const {
    return bindings[attributes[attribute].binding];
  }
  bool is_enabled(uint32_t attribute) const { return (enabled >> attribute) & 1; }
  void enable(uint32_t attribute, bool on) {
    enabled = (enabled & ~(1U << attribute)) | uint32_t{on} << attribute;
  }
  // A bit for each conventional attribute that comes from an array.
  uint32_t conventional_arrays() const { return enabled >> kFirstConventionalArray | (enabled & 1); }
  // The array that an attribute reads. Generic attribute 0 is the position too, and its array goes first.
  uint32_t array_for(uint32_t attribute) const {
    if (attribute % kFirstConventionalArray != 0) return attribute;
    return !is_enabled(0) && is_enabled(kFirstConventionalArray) ? kFirstConventionalArray : 0;
  }

  uint32_t enabled = 0;
  std::array<VertexAttribute, kArrayCount> attributes;
  std::array<VertexBinding, kArrayCount> bindings;
  std::shared_ptr<Buffer> elements;
};

// False, with the error, if there is no such attribute. There are as many bindings as attributes.
bool check_attribute_index(Context& gl, GLuint index);
// False, with the error, if the buffer of an enabled array is mapped.
bool check_arrays_not_mapped(Context& gl);
// The array with this name; else null, with the error.
VertexArray* named_array(Context& gl, GLuint name);

// What glVertexAttribPointer and glEnableVertexAttribArray do, with their errors, for any of the arrays.
void set_attribute_pointer(Context& gl, GLuint index, GLint size, GLenum type, GLboolean normalized,
                           GLsizei stride, const void* pointer);
void enable_attribute(Context& gl, GLuint index, bool on);

}  // namespace paneless::gl
