#pragma once

#include <array>

#include "gl/object.h"
#include "gpu/program/vertex_format.h"

namespace paneless::gl {

class Buffer;
class Context;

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
    for (GLuint i = 0; i < kMaxVertexAttributes; ++i) attributes[i].binding = i;
  }

  const VertexBinding& binding_of(uint32_t attribute) const {
    return bindings[attributes[attribute].binding];
  }
  bool is_enabled(uint32_t attribute) const { return (enabled >> attribute) & 1; }

  uint32_t enabled = 0;
  std::array<VertexAttribute, kMaxVertexAttributes> attributes;
  std::array<VertexBinding, kMaxVertexAttributes> bindings;
  std::shared_ptr<Buffer> elements;
};

// False, with the error, if there is no such attribute. There are as many bindings as attributes.
bool check_attribute_index(Context& gl, GLuint index);
// The core profile has no array 0. False, with the error, if that is bound there.
bool check_array_exists(Context& gl);
// The array with this name; else null, with the error.
VertexArray* named_array(Context& gl, GLuint name);

// What glVertexAttribPointer and glEnableVertexAttribArray do, with their errors.
void set_attribute_pointer(Context& gl, GLuint index, GLint size, GLenum type, GLboolean normalized,
                           GLsizei stride, const void* pointer);
void enable_attribute(Context& gl, GLuint index, bool on);

}  // namespace paneless::gl
