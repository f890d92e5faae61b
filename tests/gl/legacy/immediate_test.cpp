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

TEST_CASE("a quad is cut from its first corner") {
  LEGACY_CONTEXT(1, 1);
  const GLshort ring[] = {9, 9, -1, -1, 1, -1, 1, 1, -1, 1};
  const Rgba colors[] = {kBlue, kRed, kGreen, kRed, kGreen};
  glEnableClientState(GL_VERTEX_ARRAY);
  glEnableClientState(GL_COLOR_ARRAY);
  glVertexPointer(2, GL_SHORT, 0, ring);
  glColorPointer(4, GL_UNSIGNED_BYTE, 0, colors);
  const auto draw = GENERATE(
      +[] { glDrawArrays(GL_QUADS, 1, 4); }, +[] { glCallList(1); },
      +[] {
        glBegin(GL_QUADS);
        for (int i = 1; i < 5; ++i) glArrayElement(i);
        glEnd();
      });
  glNewList(1, GL_COMPILE);
  glDrawArrays(GL_QUADS, 1, 4);
  glEndList();
  draw();
  CHECK(viewport_is(kRed));
  glShadeModel(GL_FLAT);
  for (const int corner : {0, -2}) {
    clear_to(kBlank);
    glViewport(corner, corner, 3, 3);
    draw();
    CHECK(pixel_is(0, 0, kGreen));
  }
}

TEST_CASE("quads from arrays have no base vertex") {
  LEGACY_CONTEXT(1, 1);
  SKIP_UNLESS(gl_version() >= 46, "no draw parameters");
  use_stages({{GL_VERTEX_SHADER, R"(#version 460 compatibility
    void main() { gl_Position = gl_Vertex; gl_FrontColor = vec4(gl_BaseVertex, 1, 0, 1); })"}});
  const GLshort ring[] = {9, 9, -1, -1, 1, -1, 1, 1, -1, 1};
  glEnableClientState(GL_VERTEX_ARRAY);
  glVertexPointer(2, GL_SHORT, 0, ring);
  glDrawArrays(GL_QUADS, 1, 4);
  CHECK(viewport_is(kGreen));
}

void emit(Rgba color, GLenum face = GL_FRONT) {
  glMaterialfv(face, GL_EMISSION, color.normalized().data());
}

TEST_CASE("each vertex is lit with the material that it had") {
  LEGACY_CONTEXT(2, 1);
  count_in_pixels();
  glEnable(GL_LIGHTING);
  glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
  glMaterialfv(GL_FRONT_AND_BACK, GL_AMBIENT, kBlack.normalized().data());
  const GLenum face = GENERATE(GL_FRONT, GL_BACK);
  glFrontFace(face == GL_FRONT ? GL_CCW : GL_CW);
  emit(kRed, face);
  glBegin(GENERATE(GL_QUADS, GL_POLYGON, GL_TRIANGLE_FAN));
  glVertex2i(0, 1);
  glVertex2i(0, 0);
  emit(kGreen, face);
  glVertex2i(2, 0);
  glVertex2i(2, 1);
  emit(kBlue, face);
  glEnd();
  CHECK(pixels_are({0, 0, 2, 1}, {{191, 64, 0, 255}, {64, 191, 0, 255}}, 1));
  glRecti(0, 0, 2, 1);
  CHECK(viewport_is(kBlue));
}

TEST_CASE("each vertex has its own shininess") {
  LEGACY_CONTEXT(2, 1);
  count_in_pixels();
  glEnable(GL_LIGHTING);
  glEnable(GL_LIGHT0);
  glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, kBlack.normalized().data());
  glMaterialfv(GL_FRONT, GL_SPECULAR, kRed.normalized().data());
  glNormal3f(0, 0, 0.5F);
  glBegin(GL_QUADS);
  for (const int x : {0, 1}) {
    glMateriali(GL_FRONT, GL_SHININESS, x + 1);
    give_pixel(x);
  }
  glEnd();
  CHECK(pixels_are({0, 0, 2, 1}, {{128, 0, 0, 255}, {64, 0, 0, 255}}, 1));
}

TEST_CASE("a shader sees the material of its own object") {
  LEGACY_CONTEXT(2, 1);
  count_in_pixels();
  use_stages({{GL_VERTEX_SHADER,
               "void main() { gl_Position = ftransform(); gl_FrontColor = gl_FrontMaterial.emission; }"}});
  const bool tracks = GENERATE(false, true);
  glColorMaterial(GL_FRONT, GL_EMISSION);
  if (tracks) glEnable(GL_COLOR_MATERIAL);
  const auto give = [&](Rgba color) { tracks ? give_color(color) : emit(color); };
  const bool is_listed = GENERATE(false, true);
  if (is_listed) glNewList(1, GL_COMPILE);
  give(kRed);
  glRecti(0, 0, 1, 1);
  give(kGreen);
  glBegin(GL_POLYGON);
  give_pixel(1);
  give(kBlue);
  glEnd();
  if (is_listed) {
    glEndList();
    glCallList(1);
  }
  CHECK(picture_is({"RG"}));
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
