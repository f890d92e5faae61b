#include "fixture.h"
#include "gl/texture/probe.h"

namespace paneless::test {
namespace {

TEST_CASE("a pop restores the groups that were pushed, and no others") {
  LEGACY_CONTEXT(2, 1);
  glColor3f(0, 1, 0);
  glPushAttrib(GL_CURRENT_BIT | GL_ENABLE_BIT | GL_VIEWPORT_BIT);
  glColor3f(1, 0, 0);
  glViewport(0, 0, 1, 1);
  glEnable(GL_SCISSOR_TEST);
  glScissor(0, 0, 0, 0);
  glEnable(GL_LIGHT3);
  glRectf(-1, -1, 1, 1);
  CHECK(get_integer(GL_ATTRIB_STACK_DEPTH) == 1);
  glPopAttrib();
  CHECK_FALSE(glIsEnabled(GL_LIGHT3));
  CHECK(get_floats(GL_SCISSOR_BOX, 4) == Floats{0, 0, 0, 0});
  glRectf(-1, -1, 1, 1);
  CHECK(picture_is({"GG"}));
}

TEST_CASE("a pop restores the bound textures and their parameters, but no deleted one") {
  LEGACY_CONTEXT(1, 1);
  const GLuint kept = bind_new_texture(GL_TEXTURE_2D);
  const GLuint deleted = bind_new_texture(GL_TEXTURE_1D);
  glPushAttrib(GL_ALL_ATTRIB_BITS);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 2);
  bind_new_texture(GL_TEXTURE_2D);
  glDeleteTextures(1, &deleted);
  glPopAttrib();
  CHECK(get_integer(GL_TEXTURE_BINDING_2D) == static_cast<GLint>(kept));
  CHECK(get_integer(GL_TEXTURE_BINDING_1D) == 0);
  GLint level = -1;
  glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, &level);
  CHECK(level == 0);
}

TEST_CASE("the client's stack keeps arrays and pixel storage") {
  LEGACY_CONTEXT(2, 1);
  const GLfloat left_half[] = {-1, -1, 0, -1, -1, 1, 0, 1};
  glEnableClientState(GL_VERTEX_ARRAY);
  glVertexPointer(2, GL_FLOAT, 0, left_half);
  glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
  glPixelStorei(GL_PACK_SKIP_ROWS, 100);
  glVertexPointer(4, GL_SHORT, 0, nullptr);
  glDisableClientState(GL_VERTEX_ARRAY);
  glPopClientAttrib();
  glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
  CHECK(picture_is({"W."}));
}

TEST_CASE("the attribute stacks have ends") {
  LEGACY_CONTEXT(1, 1);
  CHECK_GL_ERROR(glPopAttrib(), GL_STACK_UNDERFLOW);
  CHECK_GL_ERROR(glPopClientAttrib(), GL_STACK_UNDERFLOW);
  for (GLint i = 0; i < get_integer(GL_MAX_ATTRIB_STACK_DEPTH); ++i) glPushAttrib(GL_FOG_BIT);
  CHECK_GL_ERROR(glPushAttrib(0), GL_STACK_OVERFLOW);
}

TEST_CASE("a pop resets the units and default textures that were first used after its push") {
  LEGACY_CONTEXT(1, 1);
  glPushAttrib(GL_ALL_ATTRIB_BITS);
  glActiveTexture(GL_TEXTURE5);
  glEnable(GL_TEXTURE_3D);
  glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_ADD);
  glTexParameteri(GL_TEXTURE_3D, GL_TEXTURE_MAX_LEVEL, 2);
  glPopAttrib();
  glActiveTexture(GL_TEXTURE5);
  GLint mode = 0;
  GLint level = 0;
  glGetTexEnviv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, &mode);
  glGetTexParameteriv(GL_TEXTURE_3D, GL_TEXTURE_MAX_LEVEL, &level);
  CHECK(std::tuple(glIsEnabled(GL_TEXTURE_3D), mode, level) == std::tuple(GL_FALSE, GL_MODULATE, 1000));
}

}  // namespace
}  // namespace paneless::test
