// Frames of tiny draws, for the patterns that put one kind of call around each.
#pragma once

#include <array>

#include "patterns.h"

namespace paneless::bench {

constexpr int kDraws = 500;
constexpr float kPixel = 2.f / kPatternSize;

// The lower left corner of a tiny triangle. No two overlap, and no edge passes through a pixel's centre.
inline std::array<float, 2> place_of(int draw) {
  const int row = draw / 25;
  return {static_cast<float>(draw % 25 * 10) * kPixel - 1, static_cast<float>(row * 10) * kPixel - 1};
}

template <class Number = float>
std::vector<Number> all_triangles() {
  std::vector<Number> corners;
  for (int draw = 0; draw < kDraws; ++draw) {
    const auto [x, y] = place_of(draw);
    corners.insert(corners.end(), {x, y, x + 4.25f * kPixel, y, x, y + 4.25f * kPixel});
  }
  return corners;
}

inline void bind_triangles() {
  const std::vector<float> corners = all_triangles();
  make_buffer(GL_ARRAY_BUFFER, corners.size() * sizeof(float), corners.data());
  glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, nullptr);
  glEnableVertexAttribArray(0);
}

inline GLuint start_with(const std::string& fragment = "void main() { color = vec4(0, 1, 0, 1); }") {
  start_pattern();
  bind_triangles();
  return make_versioned_program("#version 420\nin vec4 position; void main() { gl_Position = position; }",
                                "#version 420\nout vec4 color;" + fragment);
}

inline void start_fixed() {
  start_pattern();
  bind_triangles();
}

inline void draw_nth(int draw) {
  glDrawArrays(GL_TRIANGLES, 3 * draw, 3);
}

inline void measure_each(Run& run, int frames, const std::function<void(int)>& draw) {
  run.measure_frames(frames, [&](int /*frame*/) {
    glClear(GL_COLOR_BUFFER_BIT);
    for (int i = 0; i < kDraws; ++i) draw(i);
  });
}

}  // namespace paneless::bench
