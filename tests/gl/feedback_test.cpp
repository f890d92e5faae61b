#include "geometry.h"
#include "support/test.h"

namespace paneless::test {
namespace {

// Each vertex gives `number`, which is 100 times its instance plus its index, and `pair`.
struct Feedback {
  static void use_program_capturing(const std::vector<const char*>& outputs,
                                    GLenum mode = GL_INTERLEAVED_ATTRIBS) {
    const GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, R"(#version 300 es
        in vec4 position;
        flat out int number;
        out vec2 pair;
        void main() {
          gl_Position = position;
          gl_PointSize = 1.0;
          number = 100 * gl_InstanceID + gl_VertexID;
          pair = 2.0 * position.xy;
        })");
    attach_shader(program, GL_FRAGMENT_SHADER,
                  "#version 300 es\nout lowp vec4 color; void main() { color = vec4(1); }");
    glTransformFeedbackVaryings(program, static_cast<GLsizei>(outputs.size()), outputs.data(), mode);
    link_and_use(program);
  }

  // Full of -1.
  static GLuint bind_output(GLuint index, size_t count) {
    const GLuint buffer = make_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, std::vector(count, -1), GL_DYNAMIC_READ);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, index, buffer);
    return buffer;
  }

  static void capture_points(GLsizei count) {
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, count);
    glEndTransformFeedback();
  }

  template <class Value = int>
  static std::vector<Value> captured(size_t count) {
    return read_buffer<Value>(GL_TRANSFORM_FEEDBACK_BUFFER, count);
  }

  const Context gl{{.width = 2, .height = 1}};
};

TEST_CASE_METHOD(Feedback, "interleaved outputs are captured as GL sees them, and still drawn", "[es3]") {
  use_program_capturing({"pair", "gl_Position"});
  bind_output(0, 6);
  glVertexAttrib3f(0, 0.5f, 0.25f, -0.5f);
  const bool discard = GENERATE(false, true);
  if (discard) glEnable(GL_RASTERIZER_DISCARD);
  capture_points(1);
  CHECK(captured<float>(6) == std::vector{1.f, 0.5f, 0.5f, 0.25f, -0.5f, 1.f});
  CHECK(picture_is({discard ? ".." : ".W"}));
}

TEST_CASE("a pbuffer of no pixels captures, and passes no sample", "[es3]") {
  const Context gl({.width = 0, .height = 0, .target = Target::pbuffer});
  Feedback::use_program_capturing({"number"});
  Feedback::bind_output(0, 3);
  glViewport(0, 0, 1, 1);
  GLuint query = 0;
  glGenQueries(1, &query);
  glBeginQuery(GL_ANY_SAMPLES_PASSED, query);
  Feedback::capture_points(3);
  glEndQuery(GL_ANY_SAMPLES_PASSED);
  CHECK(Feedback::captured(3) == std::vector{0, 1, 2});
  GLuint passed = GL_TRUE;
  glGetQueryObjectuiv(query, GL_QUERY_RESULT, &passed);
  CHECK(passed == GL_FALSE);
}

TEST_CASE_METHOD(Feedback, "separate outputs go to their own ranges", "[es3]") {
  use_program_capturing({"pair", "number"}, GL_SEPARATE_ATTRIBS);
  bind_positions({{1, 2}, {3, 4}});
  const GLuint pairs = bind_output(0, 4);
  glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 1, bind_output(1, 4), 4, 8);
  capture_points(2);
  CHECK(captured(4) == std::vector{-1, 0, 1, -1});
  glBindBuffer(GL_TRANSFORM_FEEDBACK_BUFFER, pairs);
  CHECK(captured<float>(4) == std::vector{2.f, 4.f, 6.f, 8.f});
}

TEST_CASE_METHOD(Feedback, "draws append whole primitives, except while paused, and a query counts them",
                 "[es3]") {
  use_program_capturing({"number"});
  bind_output(0, 8);
  GLuint query = 0;
  glGenQueries(1, &query);
  glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, query);
  glBeginTransformFeedback(GL_LINES);
  glDrawArrays(GL_LINES, 10, 3);
  glPauseTransformFeedback();
  glDrawArrays(GL_TRIANGLES, 20, 3);
  glFlush();
  glResumeTransformFeedback();
  glDrawArraysInstanced(GL_LINES, 30, 3, 2);
  glEndTransformFeedback();
  glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
  CHECK(captured(8) == std::vector{10, 11, 30, 31, 130, 131, -1, -1});
  GLuint written = 0;
  glGetQueryObjectuiv(query, GL_QUERY_RESULT, &written);
  CHECK(written == 3);
}

TEST_CASE_METHOD(Feedback, "captured vertices feed the next draw", "[es3]") {
  use_program_capturing({"pair"});
  GLuint source = bind_positions({{1, 3}});
  GLuint result = bind_output(0, 2);
  for (int pass = 0; pass < 3; ++pass) {
    glBindBuffer(GL_ARRAY_BUFFER, source);
    enable_attribute(0, 2, GL_FLOAT);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, result);
    capture_points(1);
    std::swap(source, result);
  }
  CHECK(captured<float>(2) == std::vector{8.f, 24.f});
}

TEST_CASE_METHOD(Feedback, "each feedback object keeps its own buffer and place", "[es3]") {
  use_program_capturing({"number"});
  GLuint objects[2] = {};
  GLuint buffers[2] = {};
  glGenTransformFeedbacks(2, objects);
  for (int i : {0, 1}) {
    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, objects[i]);
    buffers[i] = bind_output(0, 2);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, i, 1);
    glPauseTransformFeedback();
  }
  for (int i : {0, 1}) {
    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, objects[i]);
    glResumeTransformFeedback();
    glDrawArrays(GL_POINTS, 10 + i, 1);
    glEndTransformFeedback();
    glBindBuffer(GL_TRANSFORM_FEEDBACK_BUFFER, buffers[i]);
    CHECK(captured(2) == std::vector{i, 10 + i});
  }
}

TEST_CASE_METHOD(Feedback, "active feedback refuses what would upset it", "[es3]") {
  use_program_capturing({"number"});
  CHECK_GL_ERROR(glBeginTransformFeedback(GL_POINTS), GL_INVALID_OPERATION);
  const GLuint buffer = bind_output(0, 2);
  CHECK_GL_ERROR(glBeginTransformFeedback(GL_LINE_STRIP), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glEndTransformFeedback(), GL_INVALID_OPERATION);
  glBeginTransformFeedback(GL_POINTS);
  CHECK_GL_ERROR(glBeginTransformFeedback(GL_POINTS), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glResumeTransformFeedback(), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glDrawArrays(GL_LINES, 0, 2), GL_INVALID_OPERATION);
  // Geometry shaders lift these two limits: what does not fit is dropped.
  const bool takes_any_draw = has_gl_extension("GL_OES_geometry_shader");
  const GLenum error = takes_any_draw ? GL_NO_ERROR : GL_INVALID_OPERATION;
  CHECK_GL_ERROR(glDrawArrays(GL_POINTS, 0, 3), error);
  CHECK_GL_ERROR(glDrawElements(GL_POINTS, 1, GL_UNSIGNED_INT, &buffer), error);
  CHECK_GL_ERROR(glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glUseProgram(0), GL_INVALID_OPERATION);
  glEndTransformFeedback();
  CHECK(captured(2) == (takes_any_draw ? std::vector{0, 1} : std::vector{-1, -1}));
}

TEST_CASE_METHOD(Feedback, "capture goes on past what one descriptor reaches, and draws once", "[es3]") {
  constexpr int kRecordWords = 64;
  constexpr int kCount = 200'000;
  constexpr int kInstances = 3;  // 154 MB, where CPU devices reach 128 MiB.
  const GLuint program = glCreateProgram();
  attach_shader(program, GL_VERTEX_SHADER, R"(#version 300 es
      out mat4 a, b, c, d;
      void main() {
        gl_Position = vec4(0, 0, gl_VertexID == 0 ? 0 : 9, 1);
        gl_PointSize = 64.0;
        a = b = c = d = mat4(gl_InstanceID * 200000 + gl_VertexID);
      })");
  attach_shader(program, GL_FRAGMENT_SHADER,
                "#version 300 es\nout lowp vec4 color; void main() { color = vec4(0.2); }");
  const char* const outputs[] = {"a", "b", "c", "d"};
  glTransformFeedbackVaryings(program, 4, outputs, GL_INTERLEAVED_ATTRIBS);
  link_and_use(program);
  constexpr size_t kWords = size_t{kCount * kInstances + 2} * kRecordWords;
  glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0,
                   make_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, kWords * 4, nullptr, GL_STREAM_READ));
  glEnable(GL_BLEND);
  glBlendFunc(GL_ONE, GL_ONE);
  glBeginTransformFeedback(GL_POINTS);
  glDrawArraysInstanced(GL_POINTS, 0, kCount, kInstances);
  glDrawArrays(GL_POINTS, 0, 2);
  glEndTransformFeedback();
  CHECK(pixel_is(0, 0, {204, 204, 204, 204}, 1));
  const auto* words =
      static_cast<float*>(glMapBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, kWords * 4, GL_MAP_READ_BIT));
  int wrong = 0;
  for (size_t i = 0; i < kWords / kRecordWords; ++i)
    wrong +=
        words[(i + 1) * kRecordWords - 1] == static_cast<float>(i % (size_t{kCount} * kInstances)) ? 0 : 1;
  CHECK(wrong == 0);
}

}  // namespace
}  // namespace paneless::test
