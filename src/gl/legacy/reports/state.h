// Selection and feedback, which report primitives in place of drawing them: GL 4.6 compatibility §21.2 and
// §21.3.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "gl/gl.h"

namespace paneless::gl {

// An array of the program's, which is filled from the start.
template <class Number>
struct ReportBuffer {
  void add(Number value) {
    if (count < values->size()) (*values)[count] = value;
    ++count;
  }
  bool has_overflowed() const { return count > values->size(); }

  std::optional<std::span<Number>> values;
  size_t count = 0;
};

struct Reports {
  GLenum mode = GL_RENDER;

  ReportBuffer<GLuint> hits;
  GLint hit_count = 0;
  std::optional<std::pair<GLfloat, GLfloat>> hit_depths;  // The least and the greatest since the last record.
  std::vector<GLuint> names;

  ReportBuffer<GLfloat> feedback;
  GLenum feedback_type = GL_2D;
};

}  // namespace paneless::gl
