// Looking at textures through a shader.
#pragma once

#include "support/test.h"

namespace paneless::test {

// Draws the 2D texture of unit 0 across the viewport.
inline void draw_texture() {
  use_fragment_shader(R"(
    precision highp float;
    varying vec2 uv;
    uniform sampler2D image;
    void main() { gl_FragColor = texture2D(image, uv); })");
  draw_quad();
}

// Fills the viewport with `expression`, which may read `image`.
inline void draw_lookup(const std::string& sampler, const std::string& expression,
                        const std::string& version = "300") {
  use_fragment_shader("#version " + version + " es\nprecision highp float; in vec2 uv; out vec4 color;\n" +
                      "uniform highp " + sampler + " image;\nvoid main() { color = vec4(" + expression +
                      "); }");
  draw_quad();
}

// A new texture that is bound, and samples its nearest texel.
inline GLuint bind_new_texture(GLenum target, GLint min_filter = GL_NEAREST) {
  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(target, texture);
  glTexParameteri(target, GL_TEXTURE_MIN_FILTER, min_filter);
  glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  return texture;
}

inline void fill_level(GLenum target, GLint level, GLsizei size, Rgba color) {
  const std::vector<Rgba> texels(static_cast<size_t>(size) * size, color);
  glTexImage2D(target, level, GL_RGBA, size, size, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels.data());
}

}  // namespace paneless::test
