#include "geometry.h"
#include "support/test.h"

namespace paneless::test {
namespace {

TEST_CASE("a clear fills the target, whatever the viewport") {
  const Context gl({.target = GENERATE(Target::framebuffer, Target::pbuffer)});
  glViewport(1, 1, 2, 2);
  clear_to({10, 20, 30, 40});
  CHECK(area_is({0, 0, 16, 16}, {10, 20, 30, 40}));
}

TEST_CASE("a scissored clear leaves the rest") {
  const Context gl({.width = 4, .height = 3, .target = GENERATE(Target::framebuffer, Target::pbuffer)});
  use_color(kBlue);
  draw_quad();
  glEnable(GL_SCISSOR_TEST);
  glScissor(1, 0, 2, 1);
  clear_to(kRed);
  glScissor(3, 2, 100, 100);
  clear_to(kGreen);
  glScissor(-5, 1, 6, 1);
  clear_to(kWhite);
  glScissor(1, 1, 0, 0);
  clear_to(kYellow);
  CHECK(picture_is({"BBBG", "WBBB", "BRRB"}));
  CHECK_GL_ERROR(glScissor(0, 0, -1, 1), GL_INVALID_VALUE);
}

TEST_CASE("a clear obeys the colour mask, with and without a scissor") {
  const Context gl({.width = 3, .height = 1});
  clear_to(kBlack);
  glColorMask(GL_TRUE, GL_FALSE, GL_FALSE, GL_FALSE);
  clear_to({255, 255, 255, 0});
  glColorMask(GL_FALSE, GL_FALSE, GL_TRUE, GL_FALSE);
  glEnable(GL_SCISSOR_TEST);
  glScissor(1, 0, 1, 1);
  clear_to(kWhite);
  CHECK(picture_is({"RMR"}));
}

TEST_CASE("a masked clear ignores the draw state, and leaves it as it was") {
  const Context gl({.width = 2, .height = 1, .depth_stencil = true});
  use_color(kBlue);
  bind_positions(row_of_points(1));
  glEnable(GL_BLEND);
  glBlendFunc(GL_ZERO, GL_ZERO);
  glEnable(GL_CULL_FACE);
  glCullFace(GL_FRONT_AND_BACK);
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_NEVER);
  glColorMask(GL_TRUE, GL_FALSE, GL_TRUE, GL_TRUE);
  glDrawArrays(GL_POINTS, 0, 1);
  clear_to(kYellow);
  glDrawArrays(GL_POINTS, 0, 1);
  CHECK(picture_is({"RR"}));
  glDepthFunc(GL_LESS);
  glDrawArrays(GL_POINTS, 0, 1);
  CHECK(picture_is({".R"}));
}

TEST_CASE("the depth mask and the front stencil mask limit a clear") {
  const Context gl({.depth_stencil = true});
  glClearStencil(0x1a5);  // Bits beyond the buffer's are dropped.
  glClear(GL_STENCIL_BUFFER_BIT);
  glDepthMask(GL_FALSE);
  glClearDepthf(0);
  glStencilMaskSeparate(GL_FRONT, 0x0f);
  glStencilMaskSeparate(GL_BACK, 0xf0);
  glClearStencil(0x3c);
  glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);

  glEnable(GL_DEPTH_TEST);
  glEnable(GL_STENCIL_TEST);
  glStencilFunc(GL_EQUAL, 0xac, 0xff);
  use_color(kGreen);
  draw_quad();
  CHECK(viewport_is(kGreen));
}

TEST_CASE("clearing depth keeps stencil, and clearing stencil keeps depth") {
  const Context gl({.depth_stencil = true});
  glClearStencil(7);
  glClear(GL_STENCIL_BUFFER_BIT);
  CHECK(viewport_is(kBlank));
  glClearDepthf(0.25f);
  glClear(GL_DEPTH_BUFFER_BIT);
  use_color(kGreen);
  glEnable(GL_STENCIL_TEST);
  glStencilFunc(GL_EQUAL, 7, 0xff);
  draw_quad();
  CHECK(viewport_is(kGreen));

  glClear(GL_STENCIL_BUFFER_BIT);
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_GREATER);
  set_color(kBlue);
  draw_quad();
  CHECK(viewport_is(kBlue));
}

TEST_CASE("a clear goes to the framebuffer that was bound for it") {
  const Context gl;
  const GLuint texture = make_texture(16, 16);
  make_framebuffer_on(texture);
  clear_to(kGreen);
  glBindFramebuffer(GL_FRAMEBUFFER, gl.framebuffer());
  clear_to(kRed);
  use_fragment_shader(
      "uniform sampler2D source; void main() { gl_FragColor = texture2D(source, vec2(0.5)); }");
  draw_quad(-1, -1, 0, 1);
  CHECK(area_is({0, 0, 8, 16}, kGreen));
  CHECK(area_is({8, 0, 8, 16}, kRed));
}

TEST_CASE("a clear with a bad mask or no framebuffer is refused") {
  const Context gl;
  glClearColor(1, 1, 1, 1);
  CHECK_GL_ERROR(glClear(GL_COLOR_BUFFER_BIT | 1), GL_INVALID_VALUE);
  CHECK(viewport_is(kBlank));
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  CHECK_GL_ERROR(glClear(GL_COLOR_BUFFER_BIT), GL_INVALID_FRAMEBUFFER_OPERATION);
}

TEST_CASE("glClearBuffer clears one attachment, in its own type", "[es3]") {
  const Context gl({.width = 2, .height = 1});
  GLuint integers = 0;
  glGenRenderbuffers(1, &integers);
  glBindRenderbuffer(GL_RENDERBUFFER, integers);
  glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA32I, 2, 1);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_RENDERBUFFER, integers);
  glDrawBuffers(2, std::array<GLenum, 2>{GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1}.data());
  glClearBufferfv(GL_COLOR, 0, kGreen.normalized().data());
  glClearBufferiv(GL_COLOR, 1, std::array{-1, 2, -3, 4}.data());
  glColorMask(GL_FALSE, GL_TRUE, GL_FALSE, GL_FALSE);
  glClearBufferiv(GL_COLOR, 1, std::array{9, 0x7654321f, 9, 9}.data());
  CHECK(viewport_is(kGreen));

  std::array<GLint, 4> value{};
  glReadBuffer(GL_COLOR_ATTACHMENT1);
  glReadPixels(1, 0, 1, 1, GL_RGBA_INTEGER, GL_INT, value.data());
  CHECK(value == std::array{-1, 0x7654321f, -3, 4});
  CHECK_GL_ERROR(glClearBufferiv(GL_DEPTH, 0, value.data()), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glClearBufferiv(GL_STENCIL, 1, value.data()), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glClearBufferiv(GL_COLOR, get_integer(GL_MAX_DRAW_BUFFERS), value.data()), GL_INVALID_VALUE);
}

TEST_CASE("rasterizer discard drops clears and draws", "[es3]") {
  const Context gl;
  glEnable(GL_RASTERIZER_DISCARD);
  clear_to(kRed);
  use_color(kRed);
  draw_quad();
  CHECK(viewport_is(kBlank));
}

}  // namespace
}  // namespace paneless::test
