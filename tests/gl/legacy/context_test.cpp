#include "fixture.h"

namespace paneless::test {
namespace {

TEST_CASE("a context with no version has the compatibility profile, and draws with no program") {
  LEGACY_CONTEXT(2, 1);
  CHECK(get_integer(GL_CONTEXT_PROFILE_MASK) == GL_CONTEXT_COMPATIBILITY_PROFILE_BIT);
  CHECK(gl_version() >= 32);
  CHECK(has_gl_extension("GL_ARB_compatibility"));
  const GLfloat left_half[] = {-1, -1, 0, -1, -1, 1, 0, 1};
  glEnableClientState(GL_VERTEX_ARRAY);
  glVertexPointer(2, GL_FLOAT, 0, left_half);
  glColor4f(1, 0, 0, 1);
  glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
  CHECK(picture_is({"R."}));
}

}  // namespace
}  // namespace paneless::test
