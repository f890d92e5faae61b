// Long runs and many threads.
#include <atomic>
#include <filesystem>
#include <fstream>
#include <thread>

#include "job.h"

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

}  // namespace
}  // namespace paneless::test
