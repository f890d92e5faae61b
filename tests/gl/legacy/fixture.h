#pragma once

#include <vector>

#include "support/test.h"

// Starts a test in a compatibility context whose pbuffer has this size, with depth and stencil.
#define LEGACY_CONTEXT(columns, rows)             \
  SKIP_UNLESS(has_desktop_gl(), "no desktop GL"); \
  const Context gl({.width = (columns),           \
                    .height = (rows),             \
                    .depth_stencil = true,        \
                    .target = Target::pbuffer,    \
                    .compat = true})

namespace paneless::test {

using Floats = std::vector<GLfloat>;

// Makes the coordinates of vertices those of the window.
inline void count_in_pixels() {
  GLint viewport[4];
  glGetIntegerv(GL_VIEWPORT, viewport);
  glMatrixMode(GL_PROJECTION);
  glOrtho(0, viewport[2], 0, viewport[3], -1, 1);
  glMatrixMode(GL_MODELVIEW);
}

inline void give_color(Rgba color) {
  glColor4ub(color.r, color.g, color.b, color.a);
}

// The vertices of a quad that covers one pixel of the bottom row.
inline void give_pixel(int x) {
  for (const auto& [right, up] : {std::pair(0, 0), {1, 0}, {1, 1}, {0, 1}}) glVertex2i(x + right, up);
}

// Links shaders of these types and sources, and makes the program current.
inline GLuint use_stages(std::initializer_list<std::pair<GLenum, std::string>> stages) {
  const GLuint program = glCreateProgram();
  for (const auto& [type, source] : stages) attach_shader(program, type, source);
  return link_and_use(program);
}

inline Floats get_floats(GLenum name, size_t count) {
  Floats values(count);
  glGetFloatv(name, values.data());
  return values;
}

}  // namespace paneless::test
