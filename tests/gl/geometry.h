// Vertices in terms of the current viewport's pixels.
#pragma once

#include <vector>

#include "support/test.h"

namespace paneless::test {

struct Point {
  float x, y;
};

// From window coordinates to normalized device coordinates.
inline std::vector<Point> in_pixels(std::vector<Point> points) {
  GLfloat viewport[4] = {};
  glGetFloatv(GL_VIEWPORT, viewport);
  for (Point& point : points) point = {2 * point.x / viewport[2] - 1, 2 * point.y / viewport[3] - 1};
  return points;
}

// The centres of the first `count` pixels of the bottom row.
inline std::vector<Point> row_of_points(int count) {
  std::vector<Point> points(count);
  for (int i = 0; i < count; ++i) points[i] = {static_cast<float>(i) + 0.5f, 0.5f};
  return in_pixels(points);
}

inline const void* offset(size_t bytes) {
  return reinterpret_cast<const void*>(bytes);
}

inline void enable_attribute(GLuint index, GLint size, GLenum type, GLsizei stride = 0,
                             const void* pointer = nullptr) {
  glVertexAttribPointer(index, size, type, type != GL_FLOAT, stride, pointer);
  glEnableVertexAttribArray(index);
}

// Feeds attribute 0 from a new buffer, which stays bound.
inline GLuint bind_positions(const std::vector<Point>& points) {
  const GLuint buffer = make_buffer(GL_ARRAY_BUFFER, points, GL_DYNAMIC_DRAW);
  enable_attribute(0, 2, GL_FLOAT);
  return buffer;
}

// Feeds attribute 1 from a new buffer, which stays bound.
inline GLuint bind_colors(const std::vector<Rgba>& colors) {
  const GLuint buffer = make_buffer(GL_ARRAY_BUFFER, colors, GL_DYNAMIC_DRAW);
  enable_attribute(1, 4, GL_UNSIGNED_BYTE);
  return buffer;
}

// Draws attribute 0 in the colour that `expression` makes of attribute 1, `color`.
inline void use_vertex_colors(const std::string& expression = "color") {
  const GLuint program = glCreateProgram();
  attach_shader(program, GL_VERTEX_SHADER,
                R"(
      attribute vec4 position, color;
      varying vec4 shade;
      void main() { gl_Position = position; gl_PointSize = 1.0; shade = )" +
                    expression + "; }");
  attach_shader(program, GL_FRAGMENT_SHADER,
                "varying highp vec4 shade; void main() { gl_FragColor = shade; }");
  glBindAttribLocation(program, 1, "color");
  link_and_use(program);
}

// Covers one column of the viewport.
inline void draw_column(int x, float z = 0) {
  const std::vector<Point> edges = in_pixels({{static_cast<float>(x), 0}, {static_cast<float>(x + 1), 0}});
  draw_quad(edges[0].x, -1, edges[1].x, 1, z);
}

}  // namespace paneless::test
