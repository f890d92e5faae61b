#include <algorithm>
#include <cmath>

#include "fixture.h"

namespace paneless::test {
namespace {

TEST_CASE("blocks that are joined keep the values that each vertex had") {
  LEGACY_CONTEXT(4, 1);
  count_in_pixels();
  give_color(kRed);
  glRecti(0, 0, 1, 1);
  glBegin(GL_QUADS);
  give_pixel(1);
  give_color(kGreen);
  give_pixel(2);
  glVertex2i(9, 9);
  glEnd();
  give_color(kBlue);
  glBegin(GL_TRIANGLE_FAN);
  give_pixel(3);
  glEnd();
  glColor3s(0, 32767, 32767);
  CHECK(get_floats(GL_CURRENT_COLOR, 4) == Floats{0, 1, 1, 1});
  CHECK(picture_is({"RRGB"}));
}

TEST_CASE("held vertices are drawn before the state changes, and before the context is released") {
  LEGACY_CONTEXT(2, 1);
  count_in_pixels();
  glRecti(0, 0, 1, 1);
  glTranslatef(1, 0, 0);
  give_color(kRed);
  glRecti(0, 0, 1, 1);
  REQUIRE(eglMakeCurrent(gl.display(), EGL_NO_SURFACE, EGL_NO_SURFACE, gl.handle()));
  gl.make_current();
  CHECK(picture_is({"WR"}));
}

TEST_CASE("only the calls of a vertex are allowed between glBegin and glEnd") {
  LEGACY_CONTEXT(1, 1);
  CHECK_GL_ERROR(glEnd(), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glBegin(0x20), GL_INVALID_ENUM);
  for (void (*call)() : {+[] { glEnable(GL_BLEND); }, +[] { glBegin(GL_LINES); },
                         +[] { glRecti(0, 0, 1, 1); }, +[] { CHECK(glGetError() == GL_NO_ERROR); }}) {
    glBegin(GL_POINTS);
    call();
    glEnd();
    CHECK(glGetError() == GL_INVALID_OPERATION);
  }
  CHECK_FALSE(glIsEnabled(GL_BLEND));
}

TEST_CASE("a flat polygon has the colour of its first vertex, and a quad that of its last") {
  LEGACY_CONTEXT(2, 2);
  const auto [mode, provoking] =
      GENERATE(std::pair(GL_POLYGON, kRed), std::pair(GL_QUADS, kYellow), std::pair(GL_QUAD_STRIP, kYellow));
  glProvokingVertex(GENERATE(GL_FIRST_VERTEX_CONVENTION, GL_LAST_VERTEX_CONVENTION));
  const GLshort ring[] = {-1, -1, 1, -1, 1, 1, -1, 1};
  const GLshort strip[] = {-1, -1, 1, -1, -1, 1, 1, 1};
  const Rgba colors[] = {kRed, kGreen, kBlue, kYellow};
  glShadeModel(GL_FLAT);
  glEnable(GL_CULL_FACE);
  glEnableClientState(GL_VERTEX_ARRAY);
  glEnableClientState(GL_COLOR_ARRAY);
  glVertexPointer(2, GL_SHORT, 0, mode == GL_QUAD_STRIP ? strip : ring);
  glColorPointer(4, GL_UNSIGNED_BYTE, 0, colors);
  glDrawArrays(mode, 0, 4);
  CHECK(viewport_is(provoking));
  clear_to(kBlank);
  glBegin(mode);
  for (int i = 0; i < 4; ++i) glArrayElement(i);
  glEnd();
  CHECK(viewport_is(provoking));
}

TEST_CASE("quads from indices start anew at a restart") {
  LEGACY_CONTEXT(3, 1);
  count_in_pixels();
  const GLfloat vertices[] = {0, 0, 0, 1, 1, 0, 1, 1, 2, 0, 2, 1, 3, 0, 3, 1};
  make_buffer<GLubyte>(GL_ELEMENT_ARRAY_BUFFER, {0, 2, 3, 1, 2, 99, 4, 6, 7, 5});
  glInterleavedArrays(GL_V2F, 0, vertices);
  glEnable(GL_PRIMITIVE_RESTART);
  glPrimitiveRestartIndex(99);
  glDrawElements(GL_QUADS, 10, GL_UNSIGNED_BYTE, nullptr);
  CHECK(picture_is({"W.W"}));
  CHECK_GL_ERROR(glDrawArrays(GL_QUADS, 0, INT32_MAX), GL_OUT_OF_MEMORY);
}

// Its edges run through the centres of the outer pixels of 5 x 5.
void draw_ring(bool shows_top = true, Rgba last_color = kWhite) {
  glBegin(GL_QUADS);
  glVertex2f(0.5F, 0.5F);
  glVertex2f(4.5F, 0.5F);
  glEdgeFlag(shows_top);
  glVertex2f(4.5F, 4.5F);
  glEdgeFlag(GL_TRUE);
  give_color(last_color);
  glVertex2f(0.5F, 4.5F);
  glEnd();
}

TEST_CASE("the outline of a quad has no diagonal, and follows its edge flags and its face") {
  LEGACY_CONTEXT(5, 5);
  count_in_pixels();
  glPolygonMode(GL_FRONT, GL_LINE);
  glPolygonMode(GL_BACK, GL_POINT);
  SECTION("front") {
    draw_ring(false);
    CHECK(picture_is({"?...?", "W...W", "W...W", "W...W", "?WWW?"}));
  }
  SECTION("back") {
    glFrontFace(GL_CW);
    draw_ring(false);
    CHECK(picture_is({"W....", ".....", ".....", ".....", "W...W"}));
  }
  SECTION("flat") {
    glShadeModel(GL_FLAT);
    draw_ring(true, kRed);
    CHECK(picture_is({"?RRR?", "R...R", "R...R", "R...R", "?RRR?"}));
  }
  SECTION("culled") {
    glEnable(GL_CULL_FACE);
    glCullFace(GL_FRONT);
    draw_ring();
    CHECK(viewport_is(kBlank));
  }
  CHECK(get_floats(GL_POLYGON_MODE, 2) == Floats{GL_LINE, GL_POINT});
}

TEST_CASE("the outline of a quad has the colour of its face") {
  LEGACY_CONTEXT(5, 5);
  count_in_pixels();
  glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  glShadeModel(GENERATE(GL_SMOOTH, GL_FLAT));
  glEnable(GL_LIGHTING);
  glEnable(GL_LIGHT0);
  glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
  glLightModelfv(GL_LIGHT_MODEL_AMBIENT, Floats{0, 0, 0, 1}.data());
  glMaterialfv(GL_FRONT, GL_EMISSION, Floats{1, 0, 0, 1}.data());
  glMaterialfv(GL_BACK, GL_DIFFUSE, Floats{0, 1, 0, 1}.data());
  glNormal3f(0, 0, -1);  // Only the back is turned to the light.
  glBegin(GL_QUADS);
  for (const auto& [x, y] : {std::pair(0, 0), {4, 0}, {4, 1}, {0, 1}, {0, 3}, {0, 4}, {4, 4}, {4, 3}})
    glVertex2d(x + 0.5, y + 0.5);
  glEnd();
  glBegin(GL_POINTS);
  glVertex2f(2.5F, 2.5F);
  glEnd();
  CHECK(picture_is({"?GGG?", "?GGG?", "..R..", "?RRR?", "?RRR?"}));
}

TEST_CASE("the outline of a quad has its polygon's depth offset") {
  LEGACY_CONTEXT(8, 8);
  count_in_pixels();
  glEnable(GL_DEPTH_TEST);
  const auto [mode, offset] =
      GENERATE(std::pair(GL_LINE, GL_POLYGON_OFFSET_LINE), std::pair(GL_POINT, GL_POLYGON_OFFSET_POINT));
  glPolygonMode(GENERATE(GL_FRONT, GL_FRONT_AND_BACK), mode);
  glPolygonOffset(-2, 0);
  // In the window, the depth is 0.5 along the bottom edge, and grows by 0.05 with each row.
  const auto depth_of_bottom_edge = [] {
    glClear(GL_DEPTH_BUFFER_BIT);
    glBegin(GL_QUADS);
    for (const auto& [x, y] : {std::pair(1, 0), {5, 0}, {5, 4}, {1, 4}})
      glVertex3d(x + 0.5, y + 0.5, -0.1 * y);
    glEnd();
    Floats row(8);
    glReadPixels(0, 0, 8, 1, GL_DEPTH_COMPONENT, GL_FLOAT, row.data());
    return std::lround(1000 * std::ranges::min(row));
  };
  glEnable(offset);
  CHECK(depth_of_bottom_edge() == 400);
  GL_PROC(glPolygonOffsetClamp)(-2, 0, -0.03F);
  CHECK(depth_of_bottom_edge() == 470);
  glPolygonOffset(0, 1 << 16);
  CHECK(depth_of_bottom_edge() > 500);
  glDisable(offset);
  CHECK(depth_of_bottom_edge() == 500);
}

TEST_CASE("a material that changes in a block holds for the primitives that end after it") {
  LEGACY_CONTEXT(3, 1);
  count_in_pixels();
  glEnable(GL_LIGHTING);
  glMaterialfv(GL_FRONT, GL_AMBIENT, kBlack.normalized().data());
  glEnable(GL_CULL_FACE);
  glBegin(GENERATE(GL_QUAD_STRIP, GL_TRIANGLE_STRIP));
  for (int x = 0; const Rgba color : {kWhite, kRed, kGreen, kBlue}) {
    glMaterialfv(GL_FRONT, GL_EMISSION, color.normalized().data());
    glVertex2i(x, 1);
    glVertex2i(x++, 0);
  }
  glEnd();
  CHECK(picture_is({"RGB"}));
}

TEST_CASE("generic attributes of any type go to a shader, and attribute 0 makes the vertex") {
  LEGACY_CONTEXT(2, 1);
  use_program(
      R"(#version 130
    #extension GL_ARB_explicit_attrib_location : require
    in vec4 position; layout(location = 3) in ivec2 numbers; flat out ivec2 passed;
    void main() { gl_Position = position; passed = numbers; })",
      "#version 130\nflat in ivec2 passed; out vec4 color; void main() { color = vec4(passed, 0, 1); }");
  glVertexAttribI2i(3, 1, 0);
  glBegin(GL_POINTS);
  glVertexAttrib2f(0, -0.5F, 0);
  glVertexAttribI2i(3, 0, 1);
  glColor3f(1, 1, 1);
  glVertex2f(0.5F, 0);
  glEnd();
  CHECK(picture_is({"RG"}));
}

TEST_CASE("the conventional arrays take the formats of desktop GL") {
  LEGACY_CONTEXT(1, 1);
  CHECK(get_integer(GL_SECONDARY_COLOR_ARRAY_SIZE) == 3);
  CHECK_GL_ERROR(glColorPointer(GL_BGRA, GL_UNSIGNED_BYTE, 0, nullptr), GL_NO_ERROR);
  CHECK(get_integer(GL_COLOR_ARRAY_SIZE) == GL_BGRA);
  CHECK_GL_ERROR(glColorPointer(2, GL_FLOAT, 0, nullptr), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glVertexPointer(3, GL_BYTE, 0, nullptr), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glNormalPointer(GL_INT_2_10_10_10_REV, 0, nullptr), GL_NO_ERROR);
  glInterleavedArrays(GL_T2F_C4UB_V3F, 0, nullptr);
  void* pointer = nullptr;
  glGetPointerv(GL_VERTEX_ARRAY_POINTER, &pointer);
  CHECK(reinterpret_cast<uintptr_t>(pointer) == 12);
  CHECK(get_integer(GL_COLOR_ARRAY_STRIDE) == 24);
  GLint is_enabled = 1;
  glGetVertexAttribiv(0, GL_VERTEX_ATTRIB_ARRAY_ENABLED, &is_enabled);
  CHECK(is_enabled == 0);
}

}  // namespace
}  // namespace paneless::test
