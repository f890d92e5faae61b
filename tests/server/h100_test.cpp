// What an H100 has taught, on a recent lavapipe that the fault layer poses as one.
#include <cmath>

#include "fault_layer.h"
#include "support/test.h"

namespace paneless::test {
namespace {

void attach_renderbuffer(GLenum point, GLenum format, int samples) {
  GLuint renderbuffer = 0;
  glGenRenderbuffers(1, &renderbuffer);
  glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
  glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, 1, 1);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, renderbuffer);
}

int passes_of_quad() {
  const int before = placements().passes;
  draw_quad();
  glFinish();
  return placements().passes - before;
}

TEST_CASE("an H100 has OpenGL ES 3.2, and OpenGL 4.6 in both profiles", "[h100]") {
  const auto [options, version] = GENERATE(
      table<ContextOptions, int>({{ContextOptions(), 32}, {{.desktop = true}, 46}, {{.compat = true}, 46}}));
  const Context gl(options);
  CHECK_THAT(reinterpret_cast<const char*>(glGetString(GL_RENDERER)), Catch::Contains("H100"));
  CHECK(gl_version() == version);
  clear_to(kGreen);
  CHECK(viewport_is(kGreen));
}

TEST_CASE("an H100 draws a costly pass in compute shaders, and a cheap one in its pipeline", "[h100]") {
  const Context gl({.width = 640, .height = 480});
  glFinish();
  use_color(kRed);
  glViewport(0, 0, 16, 16);
  CHECK(passes_of_quad() == 1);
  CHECK(viewport_is(kRed));

  glViewport(0, 0, 640, 480);
  use_fragment_shader(R"(#version 300 es
      in highp vec2 uv;
      out highp vec4 result;
      void main() {
        highp float x = uv.x;
        for (int i = 0; i < 100; i++) x = 0.25 * x * x + 0.25 * x + 0.5;
        result = vec4(0, x, 0, 1);
      })");
  CHECK(passes_of_quad() == 0);
  CHECK(viewport_is(kGreen));
}

TEST_CASE("an H100 draws a shadow map in its pipeline, where that was measured to be faster", "[h100]") {
  const Context gl({.depth_stencil = true});
  make_framebuffer(2048, 2048, true);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 0);
  glViewport(0, 0, 2048, 2048);
  glEnable(GL_DEPTH_TEST);
  glClear(GL_DEPTH_BUFFER_BIT);
  glFinish();
  use_color(kRed);
  CHECK(passes_of_quad() == 1);
}

TEST_CASE("on an H100, what draws stream is in video memory", "[h100]") {
  const Context gl;
  glFinish();
  const auto before = placements().buffers;
  use_color(kGreen);
  const std::vector<float> corners(1 << 19);
  glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, corners.data());
  glEnableVertexAttribArray(0);
  for (int i = 0; i < 64; ++i) glDrawArrays(GL_TRIANGLES, 0, 3000);
  int on_device = 0;
  for (const auto& [handle, buffer] : placements().buffers) {
    if (before.contains(handle)) continue;
    CHECK(buffer.is_on_device);
    ++on_device;
  }
  CHECK(on_device > 0);
}

TEST_CASE("on an H100, a unit of polygon offset is two steps of a float, as in NVIDIA's GL", "[h100]") {
  const Context gl({.width = 1, .height = 1, .compat = true});
  attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT32F, 0);
  glClear(GL_DEPTH_BUFFER_BIT);
  glEnable(GL_DEPTH_TEST);
  glEnable(GL_POLYGON_OFFSET_FILL);
  glPolygonOffset(0, 1000);
  use_color(kGreen);
  draw_quad(-1, -1, 1, 1, 0.5F);
  float depth = 0;
  glReadPixels(0, 0, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
  CHECK(std::ldexp(depth - 0.75F, 24) == Approx(2000).margin(2));
}

TEST_CASE("on an H100, the built-in colours are taken at a covered sample, as in NVIDIA's GL", "[h100]") {
  const Context gl({.width = 1, .height = 1, .compat = true});
  GLuint multisampled = 0;
  glGenFramebuffers(1, &multisampled);
  glBindFramebuffer(GL_FRAMEBUFFER, multisampled);
  attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 4);
  clear_to({0, 0, 0, 0});
  // It covers only the sample at x = 1/8, half way along. At the pixel's centre, red would be 0.
  glBegin(GL_QUADS);
  for (const auto& [x, y] : {std::pair(-1.F, -9.F), {-0.5F, -9.F}, {-0.5F, 9.F}, {-1.F, 9.F}}) {
    glColor3f(x == -1 ? 1 : 0, 0, 0);
    glVertex2f(x, y);
  }
  glEnd();
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, gl.framebuffer());
  glBlitFramebuffer(0, 0, 1, 1, 0, 0, 1, 1, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer(GL_FRAMEBUFFER, gl.framebuffer());
  CHECK(viewport_is({32, 0, 0, 64}, 1));
}

}  // namespace
}  // namespace paneless::test
