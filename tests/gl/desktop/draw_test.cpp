#include "gl/desktop/fixture.h"

namespace paneless::test {
namespace {

using Values = std::vector<int>;

TEST_CASE("strips and indexed draws are captured as lists, across pauses and flushes") {
  DESKTOP_CONTEXT(1);
  capture_value("gl_VertexID");
  make_buffer(GL_ELEMENT_ARRAY_BUFFER, std::vector<GLushort>{5, 6});
  CHECK(captured(GL_LINES, [] {
          glDrawArrays(GL_LINE_STRIP, 0, 3);
          glPauseTransformFeedback();
          glDrawArrays(GL_LINES, 20, 2);
          glResumeTransformFeedback();
          glFlush();
          glDrawElementsBaseVertex(GL_LINES, 2, GL_UNSIGNED_SHORT, nullptr, 10);
          CHECK_GL_ERROR(glDrawArrays(GL_POINTS, 0, 1), GL_INVALID_OPERATION);
        }) == Values{0, 1, 1, 2, 15, 16});
}

TEST_CASE("any index can restart a primitive") {
  DESKTOP_CONTEXT(1);
  capture_value("gl_VertexID");
  make_buffer(GL_ELEMENT_ARRAY_BUFFER, std::vector<GLubyte>{1, 2, 7, 255, 4});
  glEnable(GL_PRIMITIVE_RESTART);
  glPrimitiveRestartIndex(7);
  CHECK(captured(GL_LINES, [] { glDrawElements(GL_LINE_STRIP, 5, GL_UNSIGNED_BYTE, nullptr); }) ==
        Values{1, 2, 255, 4});
}

TEST_CASE("several draws of one command know their numbers and their bases") {
  DESKTOP_CONTEXT(1);
  SKIP_UNLESS(gl_version() >= 46, "no OpenGL 4.6");
  capture_value("gl_DrawID * 1000 + gl_BaseInstance * 100 + gl_InstanceID * 10 + int(a)",
                "layout(location = 1) in float a;");
  // Doubles take a copy, and so a draw by the host.
  if (GENERATE(false, true)) {
    make_buffer(GL_ARRAY_BUFFER, std::vector{5.0, 6.0, 7.0, 8.0});
    glVertexAttribPointer(1, 1, GL_DOUBLE, GL_FALSE, 0, nullptr);
  } else {
    make_buffer(GL_ARRAY_BUFFER, std::vector{5.F, 6.F, 7.F, 8.F});
    glVertexAttribPointer(1, 1, GL_FLOAT, GL_FALSE, 0, nullptr);
  }
  glEnableVertexAttribArray(1);
  glVertexAttribDivisor(1, 1);
  make_buffer(GL_DRAW_INDIRECT_BUFFER, Values{1, 1, 0, 0, 1, 2, 0, 2, 1, 1, 0, 0});
  make_buffer(GL_PARAMETER_BUFFER, Values{2});
  CHECK(captured(GL_POINTS, [] {
          GL_PROC(glMultiDrawArraysIndirectCount)(GL_POINTS, nullptr, 0, 3, 0);
        }) == Values{5, 1207, 1218});
  CHECK(captured(GL_POINTS, [] {
          glMultiDrawArrays(GL_POINTS, Values{0, 0}.data(), Values{1, 1}.data(), 2);
        }) == Values{5, 1005});
}

TEST_CASE("a draw takes its count from what was captured") {
  DESKTOP_CONTEXT(1);
  capture_value("gl_VertexID");
  CHECK_GL_ERROR(glDrawTransformFeedback(GL_POINTS, 0), GL_INVALID_OPERATION);
  captured(GL_POINTS, [] { glDrawArrays(GL_POINTS, 7, 3); });
  CHECK(captured(GL_POINTS, [] { glDrawTransformFeedbackInstanced(GL_POINTS, 0, 2); }) ==
        Values{0, 1, 2, 0, 1, 2});
}

TEST_CASE("the provoking vertex can change within a frame") {
  DESKTOP_CONTEXT(2);
  use_program(
      "#version 150\nin vec4 position; flat out int id; void main() { gl_Position = position; id = "
      "gl_VertexID; }",
      "#version 150\nflat in int id; out vec4 color; void main() { color = vec4(id < 2, id >= 2, 0, 1); }");
  draw_column(0);
  glProvokingVertex(GL_FIRST_VERTEX_CONVENTION);
  draw_column(1);
  CHECK(picture_is({"GR"}));
}

TEST_CASE("a geometry shader picks among viewports, and takes only its kind of primitive") {
  DESKTOP_CONTEXT(4);
  const GLuint program = glCreateProgram();
  attach_body(program, GL_VERTEX_SHADER, "void main() {}");
  attach_body(program, GL_GEOMETRY_SHADER, R"(
      layout(points, invocations = 2) in;
      layout(points, max_vertices = 1) out;
      void main() { gl_ViewportIndex = 1 + gl_InvocationID; gl_Position = vec4(0, 0, 0, 1); EmitVertex(); })");
  attach_body(program, GL_FRAGMENT_SHADER, "out vec4 color; void main() { color = vec4(1); }");
  link_and_use(program);
  glViewportIndexedf(1, 1, 0, 1, 1);
  glViewportIndexedf(2, 3, 0, 1, 1);
  glDrawArrays(GL_POINTS, 0, 1);
  CHECK(picture_is({".W.W"}));
  CHECK_GL_ERROR(glDrawArrays(GL_LINES, 0, 2), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glDrawArrays(GL_PATCHES, 0, 3), GL_INVALID_OPERATION);
}

}  // namespace
}  // namespace paneless::test
