#include "gl/desktop/fixture.h"

namespace paneless::test {
namespace {

using Values = std::vector<int>;

int end_query(GLenum target, GLuint query) {
  glEndQuery(target);
  GLint result = -1;
  glGetQueryObjectiv(query, GL_QUERY_RESULT, &result);
  return result;
}

TEST_CASE("samples are counted exactly, into a buffer too") {
  DESKTOP_CONTEXT(8);
  use_color(kRed);
  const GLuint query = begin_query(GL_SAMPLES_PASSED);
  draw_quad();
  glFlush();
  draw_column(2);
  CHECK(end_query(GL_SAMPLES_PASSED, query) == 9);
  glGetQueryBufferObjectiv(query, make_buffer(GL_ARRAY_BUFFER, Values(2)), GL_QUERY_RESULT, 4);
  CHECK(read_buffer<int>(GL_ARRAY_BUFFER, 2) == Values{0, 9});
}

TEST_CASE("queries that read one counter may overlap") {
  DESKTOP_CONTEXT(1);
  SKIP_UNLESS(gl_version() >= 46, "no OpenGL 4.6");
  capture_value("gl_VertexID");
  const GLuint generated = begin_query(GL_PRIMITIVES_GENERATED);
  const GLuint written = begin_query(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
  captured(
      GL_POINTS,
      [] {
        for (const int overflows : {0, 1}) {
          const GLuint overflow = begin_query(GL_TRANSFORM_FEEDBACK_OVERFLOW);
          glDrawArrays(GL_POINTS, 0, 3);
          CHECK(end_query(GL_TRANSFORM_FEEDBACK_OVERFLOW, overflow) == overflows);
        }
      },
      4);
  CHECK(end_query(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, written) == 4);
  CHECK(end_query(GL_PRIMITIVES_GENERATED, generated) == 6);
}

TEST_CASE("a condition discards draws and clears") {
  DESKTOP_CONTEXT(2);
  use_color(kRed);
  const GLuint query = begin_query(GL_ANY_SAMPLES_PASSED);
  CHECK_GL_ERROR(glBeginConditionalRender(query, GL_QUERY_WAIT), GL_INVALID_OPERATION);
  glEndQuery(GL_ANY_SAMPLES_PASSED);
  glBeginConditionalRender(query, GL_QUERY_WAIT);
  clear_to(kBlue);
  draw_column(0);
  glEndConditionalRender();
  glBeginConditionalRender(query, GL_QUERY_WAIT_INVERTED);
  draw_column(1);
  glEndConditionalRender();
  CHECK(picture_is({".R"}));
}

TEST_CASE("discarded primitives are counted, and still draw nothing") {
  DESKTOP_CONTEXT(1);
  const GLuint program = glCreateProgram();
  attach_body(program, GL_VERTEX_SHADER, "void main() { gl_Position = vec4(0, 0, 0, 1); }");
  attach_body(program, GL_FRAGMENT_SHADER, "out vec4 c; void main() { c = vec4(1); }");
  link_and_use(program);
  glEnable(GL_RASTERIZER_DISCARD);
  glDrawArrays(GL_POINTS, 0, 1);
  GLuint query = 0;
  glGenQueries(1, &query);
  glBeginQuery(GL_PRIMITIVES_GENERATED, query);
  glDrawArrays(GL_POINTS, 0, 2);
  CHECK(viewport_is(kBlank));
  glDisable(GL_RASTERIZER_DISCARD);
  glDrawArrays(GL_POINTS, 0, 1);
  glEndQuery(GL_PRIMITIVES_GENERATED);
  CHECK(viewport_is(kWhite));
  GLuint count = 0;
  glGetQueryObjectuiv(query, GL_QUERY_RESULT, &count);
  CHECK(count == 3);
}

}  // namespace
}  // namespace paneless::test
