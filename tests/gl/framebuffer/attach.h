#pragma once

#include "support/test.h"

namespace paneless::test {

// Attaches a new, square renderbuffer to the bound framebuffer.
inline GLuint attach_renderbuffer(GLenum point, GLenum format, GLsizei size, GLsizei samples = 0) {
  GLuint renderbuffer = 0;
  glGenRenderbuffers(1, &renderbuffer);
  glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
  if (samples == 0) {
    glRenderbufferStorage(GL_RENDERBUFFER, format, size, size);
  } else {
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, size, size);
  }
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, renderbuffer);
  return renderbuffer;
}

// Paints green where the stencil buffer holds this value.
inline void paint_where_stencil_is(GLint value) {
  glEnable(GL_STENCIL_TEST);
  glStencilFunc(GL_EQUAL, value, 0xff);
  use_color(kGreen);
  draw_quad();
  glDisable(GL_STENCIL_TEST);
}

inline void scissor_to(Area area) {
  glEnable(GL_SCISSOR_TEST);
  glScissor(area.x, area.y, area.width, area.height);
}

}  // namespace paneless::test
