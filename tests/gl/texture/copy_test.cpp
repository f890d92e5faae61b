#include "probe.h"

namespace paneless::test {
namespace {

TEST_CASE("a copy from the framebuffer keeps the channels of its format") {
  const Context gl({.target = GENERATE(Target::framebuffer, Target::pbuffer)});
  const std::pair<GLenum, Rgba> cases[] = {{GL_RGBA, {10, 20, 30, 40}},
                                           {GL_RGB, {10, 20, 30, 255}},
                                           {GL_ALPHA, {0, 0, 0, 40}},
                                           {GL_LUMINANCE, {10, 10, 10, 255}},
                                           {GL_LUMINANCE_ALPHA, {10, 10, 10, 40}}};
  bind_new_texture(GL_TEXTURE_2D);
  for (const auto& [format, expected] : cases) {
    clear_to({10, 20, 30, 40});
    glCopyTexImage2D(GL_TEXTURE_2D, 0, format, 1, 2, 4, 4, 0);
    draw_texture();
    CHECK(viewport_is(expected));
  }
}

TEST_CASE("a copy leaves the texels whose source is outside the framebuffer") {
  const Context gl({.width = 2, .height = 2});
  make_texture(2, 2, {kRed, kRed, kRed, kRed});
  clear_to(kGreen);
  glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, -1, 1, 2, 2);
  glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, INT32_MAX, INT32_MIN, 2, 2);
  draw_texture();
  CHECK(picture_is({"RR", "RG"}));
}

TEST_CASE("a copy cannot invent alpha") {
  const Context gl;
  const GLuint texture = bind_new_texture(GL_TEXTURE_2D);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, nullptr);
  make_framebuffer_on(texture);
  bind_new_texture(GL_TEXTURE_2D);
  CHECK_GL_ERROR(glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_ALPHA, 0, 0, 1, 1, 0), GL_INVALID_OPERATION);
}

GLuint make_storage(GLenum format, GLsizei size) {
  const GLuint texture = bind_new_texture(GL_TEXTURE_2D);
  glTexStorage2D(GL_TEXTURE_2D, 1, format, size, size);
  return texture;
}

void copy_image(GLuint from, GLuint to, GLsizei size) {
  GL_PROC(glCopyImageSubDataEXT)
  (from, GL_TEXTURE_2D, 0, 0, 0, 0, to, GL_TEXTURE_2D, 0, 0, 0, 0, size, size, 1);
}

TEST_CASE("a copy between images keeps the bits of compressed blocks", "[es3]") {
  const Context gl;
  const std::array<uint32_t, 2> block{0x000f00f0, 0};
  const GLuint words = make_storage(GL_RG32UI, 1);
  glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RG_INTEGER, GL_UNSIGNED_INT, block.data());
  const GLuint compressed = make_storage(GL_COMPRESSED_RGB8_ETC2, 4);
  copy_image(words, compressed, 1);
  draw_texture();
  CHECK(pixel_is(0, 0, {255, 2, 2, 255}));

  const GLuint back = make_storage(GL_RG32UI, 1);
  copy_image(compressed, back, 4);
  make_framebuffer_on(back);
  std::array<uint32_t, 4> read{};
  glReadPixels(0, 0, 1, 1, GL_RGBA_INTEGER, GL_UNSIGNED_INT, read.data());
  CHECK(read == std::array<uint32_t, 4>{block[0], 0, 0, 1});
  CHECK_GL_ERROR(copy_image(words, make_storage(GL_RGBA8, 1), 1), GL_INVALID_OPERATION);
}

TEST_CASE("a copy between images of three channels leaves alpha at 1", "[es3]") {
  const Context gl;
  const GLuint integers = make_storage(GL_RGB8UI, 1);
  glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGB_INTEGER, GL_UNSIGNED_BYTE, &kCyan);
  const GLuint normalized = make_storage(GL_RGB8, 1);
  copy_image(integers, normalized, 1);
  make_framebuffer_on(normalized);
  CHECK(pixel_is(0, 0, kCyan));
}

TEST_CASE("floats and wide channels are copied only to a sized format", "[es3]") {
  const Context gl;
  const GLenum format = GENERATE(GL_RGBA16F, GL_RGBA32F, GL_RGB10_A2);
  const GLuint source = make_texture(1, 1);
  glTexStorage2D(GL_TEXTURE_2D, 1, format, 1, 1);
  make_framebuffer_on(source);
  make_texture(1, 1);
  CHECK_GL_ERROR(glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, 1, 1, 0), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glCopyTexImage2D(GL_TEXTURE_2D, 0, format, 0, 0, 1, 1, 0), GL_NO_ERROR);
  CHECK_GL_ERROR(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_HALF_FLOAT, nullptr),
                 GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_HALF_FLOAT_OES, nullptr),
                 GL_NO_ERROR);
}

}  // namespace
}  // namespace paneless::test
