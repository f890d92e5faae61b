#pragma once

#include <string>

#include "gl/geometry.h"

// Starts a test in a core context whose target is one row of pixels.
#define DESKTOP_CONTEXT(pixels)                   \
  SKIP_UNLESS(has_desktop_gl(), "no desktop GL"); \
  const Context gl({.width = (pixels), .height = 1, .desktop = true})

namespace paneless::test {

inline void attach_body(GLuint program, GLenum type, const std::string& source) {
  attach_shader(program, type, "#version " + std::to_string(gl_version()) + "0\n" + source);
}

// A program that captures the `int value` which `body` works out for each vertex.
inline void capture_value(const std::string& body, const std::string& inputs = "") {
  const GLuint program = glCreateProgram();
  attach_body(program, GL_VERTEX_SHADER, inputs + "out int value; void main() { value = " + body + "; }");
  const char* name = "value";
  glTransformFeedbackVaryings(program, 1, &name, GL_INTERLEAVED_ATTRIBS);
  link_and_use(program);
  glEnable(GL_RASTERIZER_DISCARD);
}

inline GLuint begin_query(GLenum target) {
  GLuint query = 0;
  glGenQueries(1, &query);
  glBeginQuery(target, query);
  return query;
}

// What `draw` captures, up to `room` values.
template <class Draw>
std::vector<int> captured(GLenum mode, Draw draw, size_t room = 16) {
  glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0,
                   make_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, std::vector(room, -1)));
  glBeginTransformFeedback(mode);
  draw();
  glEndTransformFeedback();
  std::vector<int> values = read_buffer<int>(GL_TRANSFORM_FEEDBACK_BUFFER, room);
  std::erase(values, -1);
  return values;
}

}  // namespace paneless::test
