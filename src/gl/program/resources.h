// Looking up a program's active resources (ES 3.1 §7.3.1).
#pragma once

#include "gl/program/objects.h"

namespace paneless::gl {

enum class Interface : uint8_t {
  uniform,
  uniform_block,
  counter_buffer,
  input,
  output,
  feedback_varying,
  buffer_variable,
  storage_block,
};

const shader::Resources& resources_of(const shader::Program& program, Interface interface);
// The inputs, if they are those of a vertex shader.
const shader::Resources& attributes_of(const shader::Program& program);
// With the terminator.
GLint longest_name(const shader::Resources& resources);
GLuint index_by_name(const shader::Resources& resources, const GLchar* name);
GLint location_by_name(const shader::Resources& resources, const GLchar* name);
// Null, with the error, if there is none.
const shader::Resource* resource_at(Context& gl, const shader::Resources& resources, GLuint index);

// A row of ES 3.1 table 7.2.
struct Property {
  struct Subject {
    const Program& program;
    Interface interface;
    GLuint index;
    const shader::Resource& resource;
  };

  GLenum name;
  Flags<Interface> interfaces;
  std::vector<GLint> (*get)(const Subject& subject);
  Features needs = es20;
};

// Null, with the error, if there is none or if the interface lacks it.
const Property* find_property(Context& gl, GLenum name, Interface interface);

}  // namespace paneless::gl
