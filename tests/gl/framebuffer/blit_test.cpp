#include "attach.h"

namespace paneless::test {
namespace {

// Reads from a new framebuffer with blue and white above red and green, and draws to the context's own.
void read_from_quadrants(const Context& gl) {
  make_framebuffer_on(make_texture(2, 2, {kRed, kGreen, kBlue, kWhite}));
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, gl.framebuffer());
}

TEST_CASE("a blit scales and mirrors", "[es3]") {
  const Context gl({.width = 4, .height = 2, .target = GENERATE(Target::framebuffer, Target::pbuffer)});
  read_from_quadrants(gl);
  glBlitFramebuffer(2, 0, 0, 2, 0, 2, 4, 0, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer(GL_FRAMEBUFFER, gl.framebuffer());
  CHECK(picture_is({"GGRR", "WWBB"}));
}

TEST_CASE("a blit is clipped by its source and the scissor, without shifting", "[es3]") {
  const Context gl({.width = 6, .height = 2});
  read_from_quadrants(gl);
  scissor_to({0, 0, 5, 1});
  glBlitFramebuffer(-1, 0, 2, 2, 0, 0, 6, 2, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  scissor_to({0, 1, 6, 1});
  glBlitFramebuffer(INT32_MIN, 0, INT32_MAX, 2, INT32_MIN, 0, INT32_MAX, 2, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer(GL_FRAMEBUFFER, gl.framebuffer());
  CHECK(picture_is({"BW....", "..RRG."}));
}

TEST_CASE("a linear blit averages", "[es3]") {
  const Context gl({.width = 1, .height = 1});
  read_from_quadrants(gl);
  glBlitFramebuffer(0, 0, 2, 2, 0, 0, 1, 1, GL_COLOR_BUFFER_BIT, GL_LINEAR);
  CHECK_GL_ERROR(glBlitFramebuffer(0, 0, 2, 2, 0, 0, 1, 1, GL_DEPTH_BUFFER_BIT, GL_LINEAR),
                 GL_INVALID_OPERATION);
  glBindFramebuffer(GL_FRAMEBUFFER, gl.framebuffer());
  CHECK(viewport_is({128, 128, 128, 255}, 1));
  CHECK_GL_ERROR(glBlitFramebuffer(0, 0, 1, 1, 0, 0, 1, 1, GL_COLOR_BUFFER_BIT, GL_NEAREST),
                 GL_INVALID_OPERATION);
}

TEST_CASE("colour, depth and stencil are resolved or mirrored", "[es3]") {
  const Context gl({.width = 2, .height = 2, .depth_stencil = true});
  const GLsizei samples = GENERATE(0, 4);
  make_framebuffer(2, 2);
  attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 2, samples);
  attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, 2, samples);
  clear_to(kRed);
  glClearBufferfi(GL_DEPTH_STENCIL, 0, 0.75F, 0xa5);
  const GLint left = samples == 0 ? 1 : 0;
  scissor_to({left, 0, 1, 1});
  glClearBufferfi(GL_DEPTH_STENCIL, 0, 0.25F, 0xa5);
  scissor_to({left, 1, 1, 1});
  glClearBufferfi(GL_DEPTH_STENCIL, 0, 0.75F, 0x25);
  glDisable(GL_SCISSOR_TEST);

  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, gl.framebuffer());
  glBlitFramebuffer(2 * left, 0, 2 - 2 * left, 2, 0, 0, 2, 2,
                    GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer(GL_FRAMEBUFFER, gl.framebuffer());
  glEnable(GL_DEPTH_TEST);
  paint_where_stencil_is(0xa5);
  CHECK(picture_is({"RG", "RG"}));
}

TEST_CASE("a blit of depth leaves the stencil", "[es3]") {
  const Context gl({.depth_stencil = true});
  make_framebuffer(16, 16, true);
  glClearBufferfi(GL_DEPTH_STENCIL, 0, 0.25F, 7);
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, gl.framebuffer());
  glBlitFramebuffer(0, 0, 1, 1, 0, 0, 1, 1, GL_DEPTH_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer(GL_FRAMEBUFFER, gl.framebuffer());
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_GREATER);
  paint_where_stencil_is(0);
  CHECK(picture_is({"G."}));
}

}  // namespace
}  // namespace paneless::test
