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

}  // namespace
}  // namespace paneless::test
