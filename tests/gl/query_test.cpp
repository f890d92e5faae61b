#include <chrono>
#include <thread>

#include "support/test.h"

namespace paneless::test {
namespace {

constexpr GLuint64 kMinute = 60'000'000'000;

GLuint new_query() {
  GLuint query = 0;
  glGenQueries(1, &query);
  return query;
}

GLuint query_value(GLuint query, GLenum name = GL_QUERY_RESULT) {
  GLuint value = 77;
  glGetQueryObjectuiv(query, name, &value);
  return value;
}

GLint sync_value(GLsync sync, GLenum name) {
  GLint value = -1;
  glGetSynciv(sync, name, 1, nullptr, &value);
  return value;
}

TEST_CASE("an occlusion query tells whether any sample passed", "[es3]") {
  const Context gl({.depth_stencil = true});
  use_color(kRed);
  glEnable(GL_DEPTH_TEST);
  draw_quad();
  const GLuint query = new_query();
  for (const float z : {0.5f, -0.5f, 0.f}) {
    glBeginQuery(GL_ANY_SAMPLES_PASSED, query);
    draw_quad(-1, -1, 1, 1, z);
    glEndQuery(GL_ANY_SAMPLES_PASSED);
    CHECK(query_value(query) == (z < 0));
  }
}

TEST_CASE("an occlusion query spans flushes and framebuffers", "[es3]") {
  const Context gl;
  use_color(kRed);
  const GLuint query = new_query();
  const int visible_part = GENERATE(0, 1, 2, 3);
  glBeginQuery(GL_ANY_SAMPLES_PASSED, query);
  for (int part = 0; part < 3; ++part) {
    draw_quad(-1, -1, 1, 1, part == visible_part ? 0 : 2);
    if (part == 0) glFlush();
    if (part == 1) make_framebuffer(16, 16);
  }
  glEndQuery(GL_ANY_SAMPLES_PASSED);
  draw_quad();
  CHECK(query_value(query) == (visible_part < 3));
}

TEST_CASE("clears and blits do not count as samples", "[es3]") {
  const Context gl;
  const GLuint query = new_query();
  glBeginQuery(GL_ANY_SAMPLES_PASSED, query);
  clear_to(kRed);
  glColorMask(GL_FALSE, GL_TRUE, GL_TRUE, GL_TRUE);
  clear_to(kGreen);
  make_framebuffer(16, 16);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, gl.framebuffer());
  glBlitFramebuffer(0, 0, 16, 16, 15, 0, -3, 16, GL_COLOR_BUFFER_BIT, GL_LINEAR);
  glEndQuery(GL_ANY_SAMPLES_PASSED);
  CHECK(query_value(query) == GL_FALSE);
}

TEST_CASE("many queries wait at once, and polling makes them finish", "[es3]") {
  const Context gl;
  use_color(kRed);
  std::vector<GLuint> queries(300);
  for (size_t i = 0; i < queries.size(); ++i) {
    glBeginQuery(GL_ANY_SAMPLES_PASSED, queries[i] = new_query());
    draw_quad(-1, -1, 1, 1, i % 3 == 0 ? 0 : 2);
    glEndQuery(GL_ANY_SAMPLES_PASSED);
  }
  for (int tries = 0; tries < 30'000 && !query_value(queries.back(), GL_QUERY_RESULT_AVAILABLE); ++tries) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  REQUIRE(query_value(queries.back(), GL_QUERY_RESULT_AVAILABLE) == GL_TRUE);
  for (size_t i = 0; i < queries.size(); ++i) CHECK(query_value(queries[i]) == (i % 3 == 0));
}

TEST_CASE("queries that are begun again keep nothing of their last results", "[es3]") {
  const Context gl;
  use_color(kRed);
  std::vector<GLuint> queries(100);
  glGenQueries(100, queries.data());
  for (size_t round = 0; round < 3; ++round) {
    for (size_t i = 0; i < queries.size(); ++i) {
      glBeginQuery(GL_ANY_SAMPLES_PASSED, queries[i]);
      draw_quad(-1, -1, 1, 1, i % 3 == round ? 0 : 2);
      glEndQuery(GL_ANY_SAMPLES_PASSED);
    }
    for (size_t i = 0; i < queries.size(); ++i) REQUIRE(query_value(queries[i]) == (i % 3 == round));
  }
}

TEST_CASE("a query out of order gets its error", "[es3]") {
  const Context gl;
  const GLuint query = new_query();
  CHECK_GL_ERROR(glEndQuery(GL_ANY_SAMPLES_PASSED), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glBeginQuery(GL_ANY_SAMPLES_PASSED, query + 1), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(query_value(query), GL_INVALID_OPERATION);
  glBeginQuery(GL_ANY_SAMPLES_PASSED, query);
  CHECK_GL_ERROR(glBeginQuery(GL_ANY_SAMPLES_PASSED_CONSERVATIVE, new_query()), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(query_value(query), GL_INVALID_OPERATION);
  glEndQuery(GL_ANY_SAMPLES_PASSED);
  CHECK_GL_ERROR(glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, query), GL_INVALID_OPERATION);
}

TEST_CASE("a timer query lies within the timestamps around it", "[es3]") {
  const Context gl({.width = 512, .height = 512});
  SKIP_UNLESS(has_gl_extension("GL_EXT_disjoint_timer_query"), "the device has no timestamps");
  use_color(kRed);
  const GLuint queries[] = {new_query(), new_query(), new_query()};
  GL_PROC(glQueryCounterEXT)(queries[0], GL_TIMESTAMP_EXT);
  glBeginQuery(GL_TIME_ELAPSED_EXT, queries[1]);
  draw_quad();
  glFinish();
  glEndQuery(GL_TIME_ELAPSED_EXT);
  GL_PROC(glQueryCounterEXT)(queries[2], GL_TIMESTAMP_EXT);
  GLuint64 times[3] = {};
  for (int i : {0, 1, 2}) GL_PROC(glGetQueryObjectui64vEXT)(queries[i], GL_QUERY_RESULT, &times[i]);
  CHECK(times[1] > 0);
  CHECK(times[0] + times[1] <= times[2]);
}

TEST_CASE("a fence is signalled once the work before it is done", "[es3]") {
  const Context gl;
  clear_to(kRed);
  GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
  CHECK(sync_value(fence, GL_OBJECT_TYPE) == GL_SYNC_FENCE);
  const GLenum outcome = glClientWaitSync(fence, GL_SYNC_FLUSH_COMMANDS_BIT, kMinute);
  CHECK((outcome == GL_CONDITION_SATISFIED || outcome == GL_ALREADY_SIGNALED));
  CHECK(sync_value(fence, GL_SYNC_STATUS) == GL_SIGNALED);
  CHECK(glClientWaitSync(fence, 0, 0) == GL_ALREADY_SIGNALED);

  CHECK_GL_ERROR(glWaitSync(fence, 0, 1), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glFenceSync(GL_SYNC_FENCE, 0), GL_INVALID_ENUM);
  glDeleteSync(fence);
  CHECK_FALSE(glIsSync(fence));
  CHECK_GL_ERROR(glClientWaitSync(fence, 0, 0), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glDeleteSync(nullptr), GL_NO_ERROR);
}

TEST_CASE("a fence orders one context's drawing before another's reading", "[es3]") {
  const Context writer;
  const GLuint texture = make_texture(16, 16);
  make_framebuffer_on(texture);
  use_color(kGreen);
  draw_quad();
  GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
  glFlush();

  const Context reader({.share = writer.handle()});
  glWaitSync(fence, 0, GL_TIMEOUT_IGNORED);
  glBindTexture(GL_TEXTURE_2D, texture);
  use_fragment_shader(
      "uniform sampler2D source; void main() { gl_FragColor = texture2D(source, vec2(0.5)); }");
  draw_quad();
  CHECK(viewport_is(kGreen));
}

TEST_CASE("a query that counted no draw is not ready before an earlier one", "[es3]") {
  const Context gl({.width = 512, .height = 512});
  use_color(kRed);
  const GLuint queries[] = {new_query(), new_query()};
  glBeginQuery(GL_ANY_SAMPLES_PASSED, queries[0]);
  for (int i = 0; i < 8; ++i) draw_quad();
  glEndQuery(GL_ANY_SAMPLES_PASSED);
  glBeginQuery(GL_ANY_SAMPLES_PASSED, queries[1]);
  glEndQuery(GL_ANY_SAMPLES_PASSED);
  CHECK(query_value(queries[1]) == 0);
  CHECK(query_value(queries[0], GL_QUERY_RESULT_AVAILABLE) == GL_TRUE);
}

}  // namespace
}  // namespace paneless::test
