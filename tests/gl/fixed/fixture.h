#pragma once

#include "gl/texture/probe.h"
#include "support/test.h"

namespace paneless::test {

using Floats = std::vector<GLfloat>;

// An OpenGL ES 1.1 context with a pbuffer of 8 x 8.
struct Es1 {
  // Covers the viewport, with texture coordinates from 0 to 1 for the first unit.
  static void draw_square(GLfloat z = 0) {
    static constexpr GLbyte kCoords[] = {0, 0, 1, 0, 0, 1, 1, 1};
    glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    glTexCoordPointer(2, GL_BYTE, 0, kCoords);
    draw(GL_TRIANGLE_STRIP, {-1, -1, z, 1, -1, z, -1, 1, z, 1, 1, z});
    glDisableClientState(GL_TEXTURE_COORD_ARRAY);
  }

  static void draw(GLenum mode, const Floats& positions) {
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(3, GL_FLOAT, 0, positions.data());
    glDrawArrays(mode, 0, static_cast<GLsizei>(positions.size() / 3));
  }

  // Switches the active unit on, with a texture that is two texels wide.
  static void use_texture(const std::vector<Rgba>& texels) {
    bind_new_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 2, static_cast<GLsizei>(texels.size() / 2), 0, GL_RGBA,
                 GL_UNSIGNED_BYTE, texels.data());
    glEnable(GL_TEXTURE_2D);
  }

  static Floats get_floats(GLenum name, size_t count) {
    Floats values(count);
    glGetFloatv(name, values.data());
    return values;
  }

  const Context gl{{.width = 8,
                    .height = 8,
                    .depth_stencil = true,
                    .target = Target::pbuffer,
                    .debug = true,
                    .major_version = 1}};
};

}  // namespace paneless::test
