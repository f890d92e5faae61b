// No context sees the data of one that it shares nothing with.
#include <thread>

#include "geometry.h"
#include "support/test.h"

namespace paneless::test {
namespace {

constexpr Rgba kSecret{0x5E, 0xC2, 0xE7, 0xFF};

// Fills memory with the secret: some of it still in use, some given back.
struct Neighbour {
  Neighbour() {
    for (const GLenum usage : {GL_STATIC_DRAW, GL_STREAM_DRAW}) {
      std::vector<GLuint> freed;
      for (const size_t count : {4, 64, 1024, 16384, 65536}) {
        freed.push_back(make_buffer(GL_ARRAY_BUFFER, std::vector(count, kSecret), usage));
        make_buffer(GL_ARRAY_BUFFER, std::vector(count, kSecret), usage);
      }
      glFinish();
      glDeleteBuffers(static_cast<GLsizei>(freed.size()), freed.data());
    }
  }

  const Context gl;
};

TEST_CASE("vertices past the end of a buffer hold nothing of another context's") {
  constexpr int kWidth = 512;
  const Neighbour neighbour;
  const Context gl({.width = kWidth, .height = 1});
  use_vertex_colors();
  bind_positions(row_of_points(kWidth));
  bind_colors({kGreen});
  for (int rewrites = GENERATE(0, 8); rewrites > 0; --rewrites) {  // Streaming moves it to a ring.
    glDrawArrays(GL_POINTS, 0, 1);
    glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof kGreen, &kGreen);
  }
  glDrawArrays(GL_POINTS, 0, kWidth);
  const std::vector<Rgba> row = read_pixels({0, 0, kWidth, 1});
  CHECK(row[0] == kGreen);
  CHECK(std::count(row.begin(), row.end(), kSecret) == 0);
}

TEST_CASE("a new buffer is blank, even to a context that reads it before its maker flushes", "[es3]") {
  constexpr size_t kCount = 16384;
  const Neighbour neighbour;
  const Context maker;
  const GLuint buffer = make_buffer(GL_ARRAY_BUFFER, kCount * sizeof(Rgba), nullptr);
  std::vector<Rgba> seen(kCount, kWhite);
  std::jthread([&] {
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    EGLContext reader = eglCreateContext(maker.display(), EGL_NO_CONFIG_KHR, maker.handle(), version);
    eglMakeCurrent(maker.display(), EGL_NO_SURFACE, EGL_NO_SURFACE, reader);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    read_buffer(GL_ARRAY_BUFFER, kCount * sizeof(Rgba), seen.data());
    eglDestroyContext(maker.display(), reader);
  }).join();
  CHECK(std::count(seen.begin(), seen.end(), kBlank) == kCount);
}

TEST_CASE("a new texture is blank wherever it is read before an upload fills it", "[es3]") {
  const Context gl({.width = 3, .height = 1});
  const std::vector<Rgba> secrets(64, kSecret);
  const std::vector<Rgba> green(64, kGreen);
  const auto make = [](const std::vector<Rgba>& texels, std::initializer_list<int> levels) {
    const GLuint texture = make_texture(1, 1);
    glTexStorage2D(GL_TEXTURE_2D, 2, GL_RGBA8, 8, 8);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    for (const int level : levels)
      glTexSubImage2D(GL_TEXTURE_2D, level, 0, 0, 8 >> level, 8 >> level, GL_RGBA, GL_UNSIGNED_BYTE,
                      texels.data());
    return texture;
  };
  const GLuint freed[] = {make(secrets, {0, 1}), make(secrets, {0, 1})};
  glFinish();
  glDeleteTextures(2, freed);
  use_fragment_shader(R"(#version 300 es
    uniform sampler2D source; uniform int level; out lowp vec4 c;
    void main() { c = texelFetch(source, ivec2(1), level); })");
  make(green, {});
  draw_column(0);
  glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 8, 8, GL_RGBA, GL_UNSIGNED_BYTE, green.data());
  make(green, {0});
  draw_column(1);
  glUniform1i(uniform("level"), 1);
  draw_column(2);
  CHECK(picture_is({".G."}));
}

}  // namespace
}  // namespace paneless::test
