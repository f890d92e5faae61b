#include <cmath>

#include "fixture.h"

namespace paneless::test {
namespace {

TEST_CASE("a context with no version has the compatibility profile, and draws with no program") {
  LEGACY_CONTEXT(2, 1);
  CHECK(get_integer(GL_CONTEXT_PROFILE_MASK) == GL_CONTEXT_COMPATIBILITY_PROFILE_BIT);
  CHECK(gl_version() >= 32);
  CHECK(has_gl_extension("GL_ARB_compatibility"));
  const GLfloat left_half[] = {-1, -1, 0, -1, -1, 1, 0, 1};
  glEnableClientState(GL_VERTEX_ARRAY);
  glVertexPointer(2, GL_FLOAT, 0, left_half);
  glColor4f(1, 0, 0, 1);
  glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
  CHECK(picture_is({"R."}));
}

TEST_CASE("the functions of old extensions reach those of the core") {
  LEGACY_CONTEXT(1, 1);
  const GLhandleARB shader = GL_PROC(glCreateShaderObjectARB)(GL_FRAGMENT_SHADER_ARB);
  const GLhandleARB program = use_color(kRed);
  GLfloat type = 0;
  GL_PROC(glGetObjectParameterfvARB)(shader, GL_OBJECT_TYPE_ARB, &type);
  CHECK(type == GL_SHADER_OBJECT_ARB);
  GLint is_linked = 0;
  GL_PROC(glGetObjectParameterivARB)(program, GL_OBJECT_LINK_STATUS_ARB, &is_linked);
  CHECK(is_linked == GL_TRUE);
  CHECK(GL_PROC(glGetHandleARB)(GL_PROGRAM_OBJECT_ARB) == program);
  GL_PROC(glDeleteObjectARB)(shader);
  CHECK_GL_ERROR(GL_PROC(glDeleteObjectARB)(shader), GL_INVALID_VALUE);

  const GLshort triangle[] = {-1, -1, 3, -1, -1, 3};
  glEnable(GL_VERTEX_ARRAY_EXT);
  GL_PROC(glVertexPointerEXT)(2, GL_SHORT, 0, 3, triangle);
  GL_PROC(glLockArraysEXT)(0, 3);
  CHECK_GL_ERROR(GL_PROC(glLockArraysEXT)(0, 3), GL_INVALID_OPERATION);
  GL_PROC(glDrawArraysEXT)(GL_TRIANGLES, 0, 3);
  CHECK(viewport_is(kRed));
}

TEST_CASE("names need not come from glGen, and vertex array 0 is an object") {
  LEGACY_CONTEXT(1, 1);
  glBindBuffer(GL_ARRAY_BUFFER, 7);
  glBindTexture(GL_TEXTURE_2D, 7);
  glBeginQuery(GL_SAMPLES_PASSED, 7);
  glEndQuery(GL_SAMPLES_PASSED);
  CHECK((glIsBuffer(7) && glIsTexture(7) && glIsQuery(7)));
  GL_PROC(glVertexArrayElementBuffer)(0, 7);
  CHECK(get_integer(GL_ELEMENT_ARRAY_BUFFER_BINDING) == 7);
}

TEST_CASE("an offset with no buffer is not an address") {
  LEGACY_CONTEXT(1, 1);
  glVertexAttribPointer(1, 2, GL_FLOAT, GL_FALSE, 0, Floats(2).data());
  glEnableVertexAttribArray(1);
  glBindVertexBuffer(1, 0, 4, 8);
  glInterleavedArrays(GL_C3F_V3F, 0, nullptr);
  CHECK_GL_ERROR(glArrayElement(0), GL_NO_ERROR);
}

TEST_CASE("a viewport takes 0 for what is not a number") {
  LEGACY_CONTEXT(1, 1);
  SKIP_UNLESS(has_gl_extension("GL_ARB_viewport_array"), "no viewport arrays");
  GL_PROC(glViewportIndexedf)(0, NAN, 0, 1, NAN);
  CHECK(get_floats(GL_VIEWPORT, 4) == Floats{0, 0, 1, 0});
}

TEST_CASE("an indirect draw takes its command from the program's memory") {
  LEGACY_CONTEXT(2, 1);
  const GLfloat vertices[] = {9, 9, 0, -1, 1, -1, 1, 1, 0, 1};
  const GLuint command[] = {4, 1, 1, 0};
  glInterleavedArrays(GL_V2F, 0, vertices);
  CHECK_GL_ERROR(glDrawArraysIndirect(GL_QUADS, nullptr), GL_INVALID_OPERATION);
  glDrawArraysIndirect(GL_QUADS, command);
  CHECK(picture_is({".W"}));
}

}  // namespace
}  // namespace paneless::test
