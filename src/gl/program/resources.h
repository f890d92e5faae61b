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
  feedback_buffer,
  // Each stage has its own.
  subroutine,
  subroutine_uniform,
};

constexpr Flags<Interface> kNamed = ~Flags<Interface>{Interface::counter_buffer, Interface::feedback_buffer};
constexpr Flags<Interface> kLocated{Interface::uniform, Interface::input, Interface::output,
                                    Interface::subroutine_uniform};

const shader::Resources& resources_of(const shader::Program& program, Interface interface, Stage stage = {});
// The inputs, if they are those of a vertex shader.
const shader::Resources& attributes_of(const shader::Program& program);
// With the terminator.
GLint longest_name(const shader::Resources& resources);
GLuint index_by_name(const shader::Resources& resources, const GLchar* name);
GLint location_by_name(const shader::Resources& resources, const GLchar* name);
// Null if there is none. A name may have a subscript.
const shader::Resource* variable_by_name(const shader::Resources& resources, const GLchar* name);
// Null, with the error, if there is none.
const shader::Resource* resource_at(Context& gl, const shader::Resources& resources, GLuint index);

// A row of GL 4.6 table 7.2.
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
