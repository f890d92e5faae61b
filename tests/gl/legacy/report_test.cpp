#include "fixture.h"

namespace paneless::test {
namespace {

TEST_CASE("selection records the names and the depths of what is not clipped or culled") {
  LEGACY_CONTEXT(1, 1);
  std::vector<GLuint> hits(9);
  CHECK_GL_ERROR(glRenderMode(GL_SELECT), GL_INVALID_OPERATION);
  glSelectBuffer(9, hits.data());
  glRenderMode(GL_SELECT);
  CHECK_GL_ERROR(glLoadName(1), GL_INVALID_OPERATION);
  glEnable(GL_CULL_FACE);
  glPushName(7);
  glRectf(2, 2, 3, 3);
  glRectf(1, -1, -1, 1);
  glLoadName(8);
  glBegin(GL_LINES);
  glVertex3f(0, 0, -5);
  glVertex3f(0, 0, 3);
  glEnd();
  glPushName(9);
  glRectf(-9, -9, 9, 9);
  CHECK(glRenderMode(GL_SELECT) == 2);
  CHECK(hits == std::vector<GLuint>{1, 0, 0xffffffff, 8, 2, 0x80000000, 0x80000000, 8, 9});
  for (GLuint name = 0; name < 3; ++name) {
    glPushName(name);
    glRasterPos2i(0, 0);
  }
  CHECK(glRenderMode(GL_RENDER) == -1);
  CHECK(viewport_is(kBlank));
}

TEST_CASE("selection finds the same hits with the fixed vertex stage as with a shader") {
  LEGACY_CONTEXT(1, 1);
  if (GENERATE(false, true))
    use_stages(
        {{GL_VERTEX_SHADER,
          "void main() { gl_Position = ftransform(); gl_ClipVertex = gl_ModelViewMatrix * gl_Vertex; }"}});
  const GLshort corners[][3] = {{9, 9, 9}, {-1, -1, -2}, {1, -1, -2}, {-1, 1, 2},
                                {1, 1, 2}, {8, 8, 0},    {9, 8, 0},   {8, 9, 0}};
  const GLubyte indices[] = {0, 1, 2, 3, 4, 5, 6};
  glVertexPointer(3, GL_SHORT, 0, corners);
  glEnableClientState(GL_VERTEX_ARRAY);
  const GLdouble in_front[] = {0, 0, -1, 0};
  glClipPlane(GL_CLIP_PLANE1, in_front);
  glEnable(GL_CLIP_PLANE1);
  glScalef(0.5F, 0.5F, 0.25F);
  std::vector<GLuint> hits(8);
  glSelectBuffer(8, hits.data());
  glRenderMode(GL_SELECT);
  glPushName(1);
  glDrawElementsBaseVertex(GL_TRIANGLE_STRIP, 4, GL_UNSIGNED_BYTE, indices, 1);
  glLoadName(2);
  glDrawElementsBaseVertex(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, &indices[4], 1);
  CHECK(glRenderMode(GL_RENDER) == 1);
  CHECK(hits == std::vector<GLuint>{1, 0x40000000, 0x80000000, 1, 0, 0, 0, 0});
}

TEST_CASE("feedback returns primitives in window coordinates, clipped") {
  LEGACY_CONTEXT(8, 8);
  Floats values(40);
  glFeedbackBuffer(40, GL_3D_COLOR, values.data());
  glRenderMode(GL_FEEDBACK);
  glPassThrough(42);
  glBegin(GL_LINE_STRIP);
  glVertex2f(0, 0);
  glColor3f(0, 0, 1);
  glVertex2f(2, 0);
  glEnd();
  glWindowPos2i(1, 2);
  glBitmap(0, 0, 0, 0, 0, 0, nullptr);
  values.resize(glRenderMode(GL_RENDER));
  CHECK(values == Floats{GL_PASS_THROUGH_TOKEN, 42,                                                     //
                         GL_LINE_RESET_TOKEN,   4,  4, 0.5F, 1, 1, 1, 1, 8, 4, 0.5F, 0.5F, 0.5F, 1, 1,  //
                         GL_BITMAP_TOKEN,       1,  2, 0,    0, 0, 1, 1});
}

TEST_CASE("feedback and the raster position follow a vertex shader") {
  LEGACY_CONTEXT(8, 8);
  const GLuint program = glCreateProgram();
  attach_shader(program, GL_VERTEX_SHADER, "void main() { gl_Position = gl_Vertex.yxzw; }");
  link_and_use(program);
  glRasterPos2f(0.5F, 0);
  CHECK(get_floats(GL_CURRENT_RASTER_POSITION, 4) == Floats{4, 6, 0.5F, 1});
  Floats values(8);
  glFeedbackBuffer(8, GL_2D, values.data());
  glRenderMode(GL_FEEDBACK);
  glBegin(GL_TRIANGLES);
  for (const auto& [x, y] : {std::pair(0, 0), {1, 0}, {0, 1}}) glVertex2i(x, y);
  glEnd();
  CHECK(glRenderMode(GL_RENDER) == 8);
  CHECK(values == Floats{GL_POLYGON_TOKEN, 3, 4, 4, 4, 8, 8, 4});
}

}  // namespace
}  // namespace paneless::test
