// Long runs and many threads.
#include <malloc.h>

#include <atomic>
#include <filesystem>
#include <fstream>
#include <thread>

#include "job.h"

#include "gl/geometry.h"

namespace paneless::test {
namespace {

long resident_mib(const std::string& field = "VmRSS:") {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != field) {
  }
  long kib = 0;
  REQUIRE(status >> kib);
  return kib / 1024;
}

auto open_descriptors() {
  return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {});
}

// The number that gave a wrong pixel.
int run_jobs_in_new_contexts(EGLDisplay display, int count, EGLContext share = EGL_NO_CONTEXT,
                             uint8_t tag = 0) {
  int wrong = 0;
  for (int i = 0; i < count; ++i) {
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, create_context(display, share));
    const Rgba color{static_cast<uint8_t>(i), tag, 1, 255};
    wrong += run_job(color, i % 3) != color || glGetError() != GL_NO_ERROR;
    destroy_current_context(display);
  }
  return wrong;
}

TEST_CASE("10,000 contexts come and go with memory and descriptors flat", "[memory]") {
  EGLDisplay display = open_display();
  CHECK(run_jobs_in_new_contexts(display, 200) == 0);
  const long memory = resident_mib();
  const auto descriptors = open_descriptors();
  CHECK(run_jobs_in_new_contexts(display, 10'000) == 0);
  std::printf("10,000 contexts: %ld MiB more\n", resident_mib() - memory);
  CHECK(resident_mib() - memory < 8);
  CHECK(open_descriptors() == descriptors);
}

TEST_CASE("2,000 uploads of 4 MiB with no flush stay under 512 MiB", "[memory]") {
  constexpr int kSide = 1024;
  const bool new_objects = GENERATE(false, true);
  const Context gl;
  use_fragment_shader("uniform sampler2D source; void main() { gl_FragColor = texture2D(source, vec2(0)); }");
  std::vector<Rgba> texels(size_t{kSide} * kSide);
  GLuint texture = make_texture(kSide, kSide, texels);
  for (int i = 0; i < 2000; ++i) {
    texels[0] = {static_cast<uint8_t>(i), static_cast<uint8_t>(i >> 8), 0, 255};
    if (new_objects) {
      glDeleteTextures(1, &texture);
      texture = make_texture(kSide, kSide, texels);
    } else {
      glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, kSide, kSide, GL_RGBA, GL_UNSIGNED_BYTE, texels.data());
    }
    draw_quad();
  }
  CHECK(viewport_is(texels[0]));
  std::printf("2,000 uploads: a peak of %ld MiB\n", resident_mib("VmHWM:"));
  CHECK(resident_mib("VmHWM:") < 512);
}

TEST_CASE("a context that never flushes stays bounded while another one submits", "[memory]") {
  constexpr int kSide = 1024;
  const Context gl;
  use_fragment_shader("uniform sampler2D source; void main() { gl_FragColor = texture2D(source, vec2(0)); }");
  const std::vector texels(size_t{kSide} * kSide, kGreen);
  const long memory = resident_mib();
  long most = 0;
  for (int i = 0; i < 150; ++i) {
    const GLuint texture = make_texture(kSide, kSide, texels);
    std::jthread([&] { run_jobs_in_new_contexts(gl.display(), 1); }).join();
    draw_quad();
    glDeleteTextures(1, &texture);
    most = std::max(most, resident_mib());
  }
  CHECK(viewport_is(kGreen));
  CHECK(most - memory < 300);
}

TEST_CASE("timer queries with no draw and no flush stay bounded", "[memory]") {
  const Context gl;
  GLuint query = 0;
  GL_PROC(glGenQueriesEXT)(1, &query);
  const auto count_time = GL_PROC(glQueryCounterEXT);
  long memory = 0;
  for (int i = 0; i < 400'000; ++i) {
    if (i == 200'000) memory = resident_mib();
    count_time(query, GL_TIMESTAMP_EXT);
  }
  CHECK(resident_mib() - memory < 48);
}

TEST_CASE("small buffers that are rewritten now and then hold no more than their size", "[memory]") {
  const Context gl;
  use_color(kRed);
  glEnableVertexAttribArray(0);
  const std::vector<float> corners(1000);
  const auto draw_and_rewrite = [&](GLuint buffer, size_t floats) {
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, nullptr);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glBufferSubData(GL_ARRAY_BUFFER, 0, static_cast<GLsizeiptr>(floats * sizeof(float)), corners.data());
  };
  const GLuint streamed = make_buffer(GL_ARRAY_BUFFER, corners, GL_STREAM_DRAW);
  long memory = 0;
  for (int i = 0; i < 3000; ++i) {
    if (i == 1000) memory = resident_mib();
    draw_and_rewrite(make_buffer(GL_ARRAY_BUFFER, std::vector<float>(6)), 6);
    for (int j = 0; j < 16; ++j) draw_and_rewrite(streamed, corners.size());
    if (i % 50 == 0) glFinish();
  }
  CHECK(resident_mib() - memory < 8);
}

TEST_CASE("8 threads render at once, in one share group or in their own", "[threads]") {
  EGLDisplay display = open_display();
  EGLContext share = GENERATE(false, true) ? create_context(display) : EGL_NO_CONTEXT;
  std::atomic<int> wrong = 0;
  std::vector<std::thread> threads(8);
  for (size_t i = 0; i < threads.size(); ++i) {
    threads[i] = std::thread([&, i] { wrong += run_jobs_in_new_contexts(display, 100, share, i); });
  }
  for (std::thread& thread : threads) thread.join();
  CHECK(wrong == 0);
  if (share) eglDestroyContext(display, share);
}

TEST_CASE("thousands of states leave a bounded number of pipelines", "[memory]") {
  const long memory = resident_mib();
  {
    const Context gl;
    use_color(kGreen);
    glEnable(GL_BLEND);
    constexpr GLenum kFactors[] = {GL_ZERO,      GL_ONE,       GL_SRC_COLOR,
                                   GL_DST_COLOR, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA};
    for (int state = 0; state < 6 * 6 * 6 * 6; ++state) {
      glBlendFuncSeparate(kFactors[state % 6], kFactors[state / 6 % 6], kFactors[state / 36 % 6],
                          kFactors[state / 216]);
      glScissor(0, 0, 0, 0);
      glEnable(GL_SCISSOR_TEST);
      draw_quad();
      if (state % 50 == 0) glFinish();
    }
  }
  malloc_trim(0);
  CHECK(resident_mib() - memory < 100);
}

TEST_CASE("a query that stays open does not grow", "[memory]") {
  const Context gl({.width = 1, .height = 1, .desktop = true});
  use_color(kGreen);
  bind_positions({{-1, -1}, {3, -1}, {-1, 3}});
  GLuint query = 0;
  glGenQueries(1, &query);
  glBeginQuery(GL_SAMPLES_PASSED, query);
  const auto draw_frames = [](int count) {
    for (int i = 0; i < count; ++i) {
      glDrawArrays(GL_TRIANGLES, 0, 3);
      glFlush();
    }
  };
  draw_frames(2'000);
  malloc_trim(0);
  const long memory = resident_mib();
  draw_frames(20'000);
  malloc_trim(0);  // Passing allocations wander through what earlier tests have freed.
  CHECK(resident_mib() - memory < 4);
  glEndQuery(GL_SAMPLES_PASSED);
  GLuint samples = 0;
  glGetQueryObjectuiv(query, GL_QUERY_RESULT, &samples);
  CHECK(samples == 22'000);
}

}  // namespace
}  // namespace paneless::test
