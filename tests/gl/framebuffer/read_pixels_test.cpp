#include "attach.h"

namespace paneless::test {
namespace {

TEST_CASE("a read leaves the pixels that are outside the framebuffer") {
  const Context gl({.width = 2, .height = 2});
  clear_to(kRed);
  std::vector<Rgba> pixels(4, kWhite);
  glReadPixels(-1, 1, 2, 2, GL_BGRA_EXT, GL_UNSIGNED_BYTE, pixels.data());
  glReadPixels(INT32_MAX, INT32_MIN, 2, 2, GL_RGBA, GL_UNSIGNED_BYTE, pixels.data());
  CHECK(pixels == std::vector{kWhite, kBlue, kWhite, kWhite});
}

TEST_CASE("a read in the buffer's own format skips the padding of rows") {
  const Context gl;
  attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGB8, 2);
  clear_to({1, 2, 3, 4});
  REQUIRE(get_integer(GL_IMPLEMENTATION_COLOR_READ_FORMAT) == GL_RGB);
  std::vector<uint8_t> bytes(8, 9);
  glReadPixels(0, 0, 1, 2, GL_RGB, GL_UNSIGNED_BYTE, bytes.data());
  CHECK(bytes == std::vector<uint8_t>{1, 2, 3, 9, 1, 2, 3, 9});
  CHECK_GL_ERROR(glReadPixels(0, 0, 1, 1, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, bytes.data()),
                 GL_INVALID_OPERATION);
  CHECK_GL_ERROR(GL_PROC(glReadnPixelsKHR)(0, 0, 1, 2, GL_RGB, GL_UNSIGNED_BYTE, 6, bytes.data()),
                 GL_INVALID_OPERATION);
  CHECK_GL_ERROR(GL_PROC(glReadnPixelsKHR)(0, 0, 1, 2, GL_RGB, GL_UNSIGNED_BYTE, 7, bytes.data()),
                 GL_NO_ERROR);
}

TEST_CASE("reads into a pack buffer each see their own moment", "[es3]") {
  const Context gl;
  attach_renderbuffer(GL_COLOR_ATTACHMENT0, GENERATE(GL_RGBA8, GL_RGB565, GL_SRGB8_ALPHA8), 2);
  make_buffer(GL_PIXEL_PACK_BUFFER, std::vector(3, kWhite));
  const auto read_to = [](GLenum format, uintptr_t offset) {
    glReadPixels(0, 0, 1, 1, format, GL_UNSIGNED_BYTE, reinterpret_cast<void*>(offset));
  };
  clear_to(kRed);
  read_to(GL_RGBA, 0);
  clear_to(kYellow);
  read_to(GL_BGRA_EXT, 8);
  CHECK_GL_ERROR(read_to(GL_RGBA, 9), GL_INVALID_OPERATION);
  CHECK(read_buffer<Rgba>(GL_PIXEL_PACK_BUFFER, 3) == std::vector{kRed, kWhite, kCyan});
}

TEST_CASE("floats are read back unclamped", "[es3]") {
  const Context gl;
  attach_renderbuffer(GL_COLOR_ATTACHMENT0, GENERATE(GL_RG16F, GL_RG32F), 1);
  glClearColor(-2.5F, 1024, 3, 0);
  glClear(GL_COLOR_BUFFER_BIT);
  std::array<GLfloat, 4> pixel{};
  glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, pixel.data());
  CHECK(pixel == std::array<GLfloat, 4>{-2.5F, 1024, 0, 1});
}

TEST_CASE("a buffer of unsigned floats holds no negative value", "[es3]") {
  const Context gl;
  attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_R11F_G11F_B10F, 1);
  use_fragment_shader("void main() { gl_FragColor = vec4(-2, 2, 0.5, 0); }");
  draw_quad();
  std::array<GLfloat, 4> pixel{};
  glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, pixel.data());
  CHECK(pixel == std::array<GLfloat, 4>{0, 2, 0.5F, 1});
}

}  // namespace
}  // namespace paneless::test
