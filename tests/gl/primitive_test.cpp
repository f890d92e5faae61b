#include "geometry.h"
#include "support/test.h"

namespace paneless::test {
namespace {

template <class Index>
void draw_indices(GLenum mode, GLenum type, const std::vector<int>& values, bool from_buffer) {
  // One more in front, so that the first index is not aligned to four bytes.
  std::vector<Index> indices(values.begin(), values.end());
  indices.insert(indices.begin(), 0);
  if (from_buffer) make_buffer(GL_ELEMENT_ARRAY_BUFFER, indices);
  glDrawElements(mode, static_cast<GLsizei>(values.size()), type,
                 from_buffer ? offset(sizeof(Index)) : &indices[1]);
}

// Runs the test once for each type of index and each place for indices. -1 is the type's largest value.
void draw_with_each_index_kind(GLenum mode, const std::vector<int>& values) {
  const size_t size = GENERATE(1, 2, 4);
  const bool from_buffer = GENERATE(false, true);
  UNSCOPED_INFO("indices of " << size << " bytes, from " << (from_buffer ? "a buffer" : "the client"));
  if (size == 1) draw_indices<GLubyte>(mode, GL_UNSIGNED_BYTE, values, from_buffer);
  if (size == 2) draw_indices<GLushort>(mode, GL_UNSIGNED_SHORT, values, from_buffer);
  if (size == 4) draw_indices<GLuint>(mode, GL_UNSIGNED_INT, values, from_buffer);
}

// The same, and once as an array, for vertices that follow each other.
void draw_each_way(GLenum mode, int first, int count) {
  if (GENERATE(true, false)) return glDrawArrays(mode, first, count);
  std::vector<int> values(count);
  for (int& value : values) value = first++;
  draw_with_each_index_kind(mode, values);
}

TEST_CASE("lists, strips and fans of triangles cover their pixels once, facing front") {
  const Context gl({.width = 4, .height = 3});
  use_color({100, 0, 0, 0});
  glEnable(GL_CULL_FACE);
  glEnable(GL_BLEND);
  glBlendFunc(GL_ONE, GL_ONE);
  SECTION("list, with two vertices left over") {
    bind_positions(in_pixels({{9, 9}, {1, 0}, {3, 0}, {1, 2}, {1, 2}, {3, 0}, {3, 2}, {0, 0}, {4, 3}}));
    draw_each_way(GL_TRIANGLES, 1, 8);
  }
  SECTION("strip") {
    bind_positions(in_pixels({{9, 9}, {1, 0}, {3, 0}, {1, 1}, {3, 1}, {1, 2}, {3, 2}}));
    draw_each_way(GL_TRIANGLE_STRIP, 1, 6);
  }
  SECTION("fan") {
    bind_positions(in_pixels({{9, 9}, {1, 0}, {3, 0}, {3, 1}, {3, 2}, {1, 2}}));
    draw_each_way(GL_TRIANGLE_FAN, 1, 5);
  }
  const Rgba o = kBlank;
  const Rgba x{100, 0, 0, 0};
  CHECK(pixels_are({0, 0, 4, 3}, {o, x, x, o, o, x, x, o, o, o, o, o}));
}

// The pixels at the ends of a line are left open, as GL lets them differ.
TEST_CASE("lines, strips and loops join the right vertices") {
  const Context gl({.width = 5, .height = 5});
  use_color(kRed);
  bind_positions(in_pixels({{2.5, 2.5}, {0.5, 0.5}, {4.5, 0.5}, {4.5, 4.5}, {0.5, 4.5}}));
  SECTION("list") {
    draw_each_way(GL_LINES, 1, 4);
    CHECK(picture_is({"?RRR?", ".....", ".....", ".....", "?RRR?"}));
  }
  SECTION("strip") {
    draw_each_way(GL_LINE_STRIP, 1, 4);
    CHECK(picture_is({"?RRR?", "....R", "....R", "....R", "?RRR?"}));
  }
  SECTION("loop") {
    draw_each_way(GL_LINE_LOOP, 1, 4);
    CHECK(picture_is({"?RRR?", "R...R", "R...R", "R...R", "?RRR?"}));
  }
}

TEST_CASE("too few vertices draw nothing") {
  const Context gl;
  use_color(kRed);
  bind_positions({{-1, -1}, {1, 1}});
  for (GLenum mode : {GL_LINES, GL_LINE_STRIP, GL_LINE_LOOP}) glDrawArrays(mode, 0, 1);
  for (GLenum mode : {GL_TRIANGLES, GL_TRIANGLE_STRIP, GL_TRIANGLE_FAN}) glDrawArrays(mode, 0, 2);
  glDrawArrays(GL_POINTS, 0, 0);
  glDrawElements(GL_POINTS, 0, GL_UNSIGNED_SHORT, nullptr);
  CHECK(viewport_is(kBlank));
}

TEST_CASE("indices pick vertices from buffers and from client arrays") {
  const Context gl({.width = 6, .height = 1});
  use_color(kRed);
  const std::vector<Point> points = row_of_points(6);
  if (GENERATE(true, false)) {
    bind_positions(points);
  } else {
    enable_attribute(0, 2, GL_FLOAT, 0, points.data());
  }
  draw_with_each_index_kind(GL_POINTS, {5, 2, 3, 2});
  CHECK(picture_is({"..RR.R"}));
}

TEST_CASE("the largest index is a vertex while restart is off") {
  const Context gl({.width = 1, .height = 1});
  use_color(kRed);
  std::vector<Point> points(0x10000, {-1, -1});
  points[1] = {3, -1};
  points[0xff] = points[0xffff] = {-1, 3};
  bind_positions(points);
  SECTION("bytes") {
    draw_indices<GLubyte>(GL_TRIANGLE_STRIP, GL_UNSIGNED_BYTE, {0, 1, -1}, true);
  }
  SECTION("shorts") {
    draw_indices<GLushort>(GL_TRIANGLE_STRIP, GL_UNSIGNED_SHORT, {0, 1, -1}, true);
  }
  CHECK(viewport_is(kRed));
}

TEST_CASE("a point has its size, and gl_PointCoord starts at its top left") {
  const Context gl({.width = 4, .height = 4, .target = GENERATE(Target::framebuffer, Target::pbuffer)});
  use_program("void main() { gl_Position = vec4(0.0, 0.0, 0.0, 1.0); gl_PointSize = 2.0; }",
              "void main() { gl_FragColor = vec4(step(0.5, gl_PointCoord), 0.0, 1.0); }");
  glDrawArrays(GL_POINTS, 0, 1);
  CHECK(picture_is({"....", ".KR.", ".GY.", "...."}));
}

TEST_CASE("a wide line has its width") {
  const Context gl({.width = 5, .height = 5});
  GLfloat range[2] = {};
  glGetFloatv(GL_ALIASED_LINE_WIDTH_RANGE, range);
  SKIP_UNLESS(range[1] >= 3, "the device has no wide lines");
  use_color(kRed);
  bind_positions(in_pixels({{0, 2.5}, {5, 2.5}}));
  glLineWidth(3);
  glDrawArrays(GL_LINES, 0, 2);
  CHECK(picture_is({".....", "?RRR?", "?RRR?", "?RRR?", "....."}));
}

TEST_CASE("culling and gl_FrontFacing follow the winding") {
  const Context gl({.width = 2, .height = 1, .target = GENERATE(Target::framebuffer, Target::pbuffer)});
  use_fragment_shader("void main() { gl_FragColor = gl_FrontFacing ? vec4(0, 1, 0, 1) : vec4(1, 0, 0, 1); }");
  const auto draw_both = [] {
    clear_to(kBlank);
    draw_quad(-1, -1, 0, 1);
    draw_quad(1, -1, 0, 1);
  };
  draw_both();
  CHECK(picture_is({"GR"}));
  glEnable(GL_CULL_FACE);
  draw_both();
  CHECK(picture_is({"G."}));
  glFrontFace(GL_CW);
  draw_both();
  CHECK(picture_is({".G"}));
  glCullFace(GL_FRONT);
  draw_both();
  CHECK(picture_is({"R."}));
  glCullFace(GL_FRONT_AND_BACK);
  draw_both();
  CHECK(picture_is({".."}));
}

TEST_CASE("the viewport may reach past the target, or be empty") {
  const Context gl({.width = 4, .height = 2});
  use_color(kRed);
  glViewport(-2, 1, 4, 100);
  draw_quad();
  set_color(kGreen);
  glViewport(3, 0, 1, 1);
  draw_quad(-5, -5, 5, 5);
  glViewport(0, 0, 0, 0);
  draw_quad();
  CHECK(picture_is({"RR..", "...G"}));
  CHECK_GL_ERROR(glViewport(0, 0, 1, -1), GL_INVALID_VALUE);
}

TEST_CASE("a bad draw gets its error and draws nothing") {
  const Context gl;
  use_color(kRed);
  bind_positions({{-1, -1}, {3, -1}, {-1, 3}});
  const GLushort indices[] = {0, 1, 2};
  CHECK_GL_ERROR(glDrawArrays(GL_TRIANGLE_FAN + 1, 0, 3), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glDrawArrays(GL_TRIANGLES, 0, -3), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glDrawElements(GL_TRIANGLES, -3, GL_UNSIGNED_SHORT, indices), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glDrawElements(GL_TRIANGLES, 3, GL_SHORT, indices), GL_INVALID_ENUM);
  CHECK(viewport_is(kBlank));
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  CHECK_GL_ERROR(glDrawArrays(GL_TRIANGLES, 0, 3), GL_INVALID_FRAMEBUFFER_OPERATION);
}

TEST_CASE("restart ends a primitive of any kind", "[es3]") {
  const Context gl({.width = 5, .height = 5});
  use_color(kRed);
  glEnable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
  bind_positions(in_pixels({{0, 0},
                            {1, 0},
                            {0, 1},
                            {1, 1},
                            {3, 0},
                            {5, 0},
                            {3, 1},
                            {5, 1},
                            {0.5, 0.5},
                            {4.5, 0.5},
                            {4.5, 4.5},
                            {0.5, 4.5},
                            {2.5, 0.5},
                            {2.5, 4.5}}));
  SECTION("strip") {
    draw_with_each_index_kind(GL_TRIANGLE_STRIP, {0, 1, 2, 3, -1, 4, 5, 6, 7});
    CHECK(picture_is({".....", "R..RR"}));
  }
  SECTION("fan") {
    draw_with_each_index_kind(GL_TRIANGLE_FAN, {-1, 0, 1, 3, 2, -1, -1, 4, 5, 7, 6, -1});
    CHECK(picture_is({".....", "R..RR"}));
  }
  SECTION("list") {
    draw_with_each_index_kind(GL_TRIANGLES, {0, 10, -1, 4, 5, 6, 6, 5, 7});
    CHECK(picture_is({".....", "...RR"}));
  }
  SECTION("loop") {
    draw_with_each_index_kind(GL_LINE_LOOP, {8, 9, 10, 11, -1, 12, 13});
    CHECK(picture_is({"?RRR?", "R.R.R", "R.R.R", "R.R.R", "?RRR?"}));
  }
}

TEST_CASE("a flat output comes from a primitive's last vertex", "[es3]") {
  const Context gl({.width = 4, .height = 4});
  use_program(R"(#version 300 es
      in vec4 position;
      flat out int number;
      void main() { gl_Position = position; number = gl_VertexID; })",
              R"(#version 300 es
      flat in highp int number;
      out highp vec4 color;
      void main() { color = vec4(number == 2, number == 3, number < 2, true); })");
  SECTION("strip") {
    bind_positions({{-1, -1}, {1, -1}, {-1, 1}, {1, 1}});
    draw_each_way(GL_TRIANGLE_STRIP, 0, 4);
    CHECK(picture_is({"?GGG", "R?GG", "RR?G", "RRR?"}));
  }
  SECTION("fan") {
    bind_positions({{-1, -1}, {1, -1}, {1, 1}, {-1, 1}});
    draw_each_way(GL_TRIANGLE_FAN, 0, 4);
    CHECK(picture_is({"GGG?", "GG?R", "G?RR", "?RRR"}));
  }
}

}  // namespace
}  // namespace paneless::test
