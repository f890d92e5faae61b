// Fences between contexts.
#include "fixture.h"

namespace paneless::test {
namespace {

TEST_CASE("after a server wait, finishing waits for the other context's work too") {
  DESKTOP_CONTEXT(1);
  const bool through_egl = GENERATE(false, true);
  const Context consumer({.target = Target::none, .share = gl.handle(), .desktop = true});
  gl.make_current();
  make_framebuffer(512, 512);
  glViewport(0, 0, 512, 512);
  const GLuint program = glCreateProgram();
  attach_body(program, GL_VERTEX_SHADER,
              "void main() { gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1); }");
  attach_body(program, GL_FRAGMENT_SHADER, "out vec4 c; void main() { c = vec4(0.5); }");
  link_and_use(program);
  glEnable(GL_BLEND);
  glDrawArraysInstanced(GL_TRIANGLES, 0, 3, 50);
  GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
  EGLSync egl_fence = eglCreateSync(gl.display(), EGL_SYNC_FENCE, nullptr);

  consumer.make_current();
  if (through_egl) {
    CHECK(eglWaitSync(gl.display(), egl_fence, 0));
  } else {
    glWaitSync(fence, 0, GL_TIMEOUT_IGNORED);
  }
  glFinish();
  CHECK(glClientWaitSync(fence, 0, 0) == GL_ALREADY_SIGNALED);
  eglDestroySync(gl.display(), egl_fence);
}

}  // namespace
}  // namespace paneless::test
