#include "attach.h"

namespace paneless::test {
namespace {

TEST_CASE("a clear writes only the channels in the mask") {
  const Context gl({.width = 2, .height = 2, .target = GENERATE(Target::framebuffer, Target::pbuffer)});
  clear_to(kBlue);
  glColorMask(GL_TRUE, GL_FALSE, GL_FALSE, GL_FALSE);
  scissor_to({1, 0, 1, 1});
  clear_to({255, 255, 0, 0});
  CHECK(picture_is({"BB", "BM"}));
}

TEST_CASE("a clear writes only the stencil bits in the mask") {
  const Context gl({.depth_stencil = true});
  glClearStencil(0x3c);
  glClear(GL_STENCIL_BUFFER_BIT);
  glStencilMask(0x0f);
  glClearStencil(0x1f3);
  glClear(GL_STENCIL_BUFFER_BIT);
  paint_where_stencil_is(0x33);
  CHECK(viewport_is(kGreen));
}

TEST_CASE("alpha stays 1 in a buffer that has none") {
  const Context gl;
  attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGB8, 16);
  clear_to({255, 0, 0, 0});
  glColorMask(GL_FALSE, GL_TRUE, GL_FALSE, GL_TRUE);
  clear_to({0, 255, 0, 0});
  CHECK(viewport_is(kYellow));
}

TEST_CASE("integer buffers are cleared through the mask", "[es3]") {
  const Context gl;
  attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RG16I, 1);
  std::array<GLint, 4> value{-300, 7, 9, 9};
  glClearBufferiv(GL_COLOR, 0, value.data());
  glColorMask(GL_FALSE, GL_TRUE, GL_TRUE, GL_TRUE);
  value = {1, -2, 3, 4};
  glClearBufferiv(GL_COLOR, 0, value.data());
  CHECK_GL_ERROR(glClearBufferiv(GL_DEPTH, 0, value.data()), GL_INVALID_ENUM);
  glReadPixels(0, 0, 1, 1, GL_RGBA_INTEGER, GL_INT, value.data());
  CHECK(value == std::array{-300, -2, 0, 1});
}

TEST_CASE("a scissored clear between draws sets colour, depth and stencil") {
  const Context gl({.width = 3, .height = 1, .depth_stencil = true});
  use_color(kRed);
  draw_quad();
  glEnable(GL_SCISSOR_TEST);
  glScissor(1, 0, 2, 1);
  glClearColor(0, 1, 0, 1);
  glClearDepthf(0.25F);
  glClearStencil(5);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
  glScissor(2, 0, 1, 1);
  glClearDepthf(0.75F);
  glClear(GL_DEPTH_BUFFER_BIT);
  glDisable(GL_SCISSOR_TEST);
  glEnable(GL_DEPTH_TEST);
  glEnable(GL_STENCIL_TEST);
  glStencilFunc(GL_EQUAL, 5, 0xff);
  set_color(kBlue);
  draw_quad();
  CHECK(picture_is({"RGB"}));
}

}  // namespace
}  // namespace paneless::test
