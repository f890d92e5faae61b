#include "fixture.h"

namespace paneless::test {
namespace {

TEST_CASE("a curve gives vertices and colours, and leaves the current colour") {
  LEGACY_CONTEXT(4, 1);
  count_in_pixels();
  const GLdouble places[] = {0, 0.5, 0, 99, 0.5, 0.5, 0, 99, 9, 0.5, 0};
  const GLfloat colors[] = {0, 0, 1, 1, 1, 0, 1, 1};
  glMap1d(GL_MAP1_VERTEX_3, 2, 4, 4, 3, places);
  glMap1f(GL_MAP1_COLOR_4, 2, 3, 4, 2, colors);
  glEnable(GL_MAP1_VERTEX_3);
  glEnable(GL_MAP1_COLOR_4);
  glBegin(GL_POINTS);
  glEvalCoord1f(3);
  glVertex2f(0.5F, 0.5F);
  glEnd();
  CHECK(picture_is({"W.M."}));
  Floats kept(9);
  glGetMapfv(GL_MAP1_VERTEX_3, GL_COEFF, kept.data());
  CHECK(kept == Floats{0, 0.5F, 0, 0.5F, 0.5F, 0, 9, 0.5F, 0});
  CHECK_GL_ERROR(glMap1f(GL_MAP1_COLOR_4, 1, 1, 4, 2, colors), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glMap1f(GL_MAP2_COLOR_4, 0, 1, 4, 2, colors), GL_INVALID_ENUM);
  CHECK_GL_ERROR(GL_PROC(glGetnMapfvARB)(GL_MAP1_VERTEX_3, GL_COEFF, 35, kept.data()), GL_INVALID_OPERATION);
}

TEST_CASE("a mesh covers its part of the grid, and has normals of its own") {
  LEGACY_CONTEXT(4, 1);
  const GLfloat corners[] = {-2, -2, 0, 2, -2, 2, 0, 2, 2, -2, 0, 2, 2, 2, 0, 2};
  glMap2f(GL_MAP2_VERTEX_4, 0, 1, 8, 2, 0, 1, 4, 2, corners);
  glMapGrid2f(4, 0, 1, 2, 0, 1);
  for (const GLenum name : {GL_MAP2_VERTEX_4, GL_AUTO_NORMAL, GL_LIGHTING, GL_LIGHT0}) glEnable(name);
  glMaterialfv(GL_FRONT, GL_AMBIENT, kBlack.normalized().data());
  glMaterialfv(GL_FRONT, GL_DIFFUSE, kGreen.normalized().data());
  glNormal3f(1, 0, 0);
  glEvalMesh2(GL_FILL, 1, 3, 0, 2);
  CHECK(picture_is({".GG."}));
  CHECK_GL_ERROR(glEvalMesh1(GL_FILL, 0, 1), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glEvalMesh2(GL_FILL, INT32_MIN, INT32_MAX, 0, 1), GL_OUT_OF_MEMORY);
}

}  // namespace
}  // namespace paneless::test
