#include "probe.h"

namespace paneless::test {
namespace {

struct Upload {
  GLenum internal_format;
  GLenum format;
  GLenum type;
  std::vector<uint8_t> bytes;
  Rgba expected;
};

void check_upload(const Upload& upload) {
  INFO("internal format 0x" << std::hex << upload.internal_format << ", type 0x" << upload.type);
  bind_new_texture(GL_TEXTURE_2D);
  glTexImage2D(GL_TEXTURE_2D, 0, static_cast<GLint>(upload.internal_format), 1, 1, 0, upload.format,
               upload.type, upload.bytes.data());
  draw_texture();
  CHECK(viewport_is(upload.expected, 1));
}

TEST_CASE("each unsized format is sampled as its channels say") {
  const Context gl;
  const Upload uploads[] = {
      {GL_RGB, GL_RGB, GL_UNSIGNED_BYTE, {10, 20, 30}, {10, 20, 30, 255}},
      {GL_BGRA_EXT, GL_BGRA_EXT, GL_UNSIGNED_BYTE, {10, 20, 30, 40}, {30, 20, 10, 40}},
      {GL_ALPHA, GL_ALPHA, GL_UNSIGNED_BYTE, {70}, {0, 0, 0, 70}},
      {GL_LUMINANCE, GL_LUMINANCE, GL_UNSIGNED_BYTE, {70}, {70, 70, 70, 255}},
      {GL_LUMINANCE_ALPHA, GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE, {70, 9}, {70, 70, 70, 9}},
      {GL_RG, GL_RG, GL_UNSIGNED_BYTE, {70, 9}, {70, 9, 0, 255}},
      {GL_RGB, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, {0x10, 0xf8}, {255, 0, 132, 255}},
      {GL_RGBA, GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4, {0x34, 0x12}, {0x11, 0x22, 0x33, 0x44}},
      {GL_RGBA, GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1, {0xc1, 0x07}, kGreen},
      {GL_RGB, GL_RGB, GL_HALF_FLOAT_OES, {0, 0x3c, 0, 0x38, 0, 0x34}, {255, 128, 64, 255}},
      {GL_LUMINANCE, GL_LUMINANCE, GL_FLOAT, {0, 0, 0x80, 0x3e}, {64, 64, 64, 255}},
      {GL_DEPTH_COMPONENT, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, {0, 0, 0, 0x40}, {64, 64, 64, 255}},
      {GL_DEPTH_STENCIL, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, {0xff, 0, 0, 0x40}, {64, 64, 64, 255}},
  };
  for (const Upload& upload : uploads) check_upload(upload);
}

TEST_CASE("pixels are converted to a sized format", "[es3]") {
  const Context gl;
  const Upload uploads[] = {
      {GL_RGB565, GL_RGB, GL_UNSIGNED_BYTE, {255, 0, 132}, {255, 0, 132, 255}},
      {GL_RGB9_E5, GL_RGB, GL_HALF_FLOAT, {0, 0x3c, 0, 0x38, 0, 0x34}, {255, 128, 64, 255}},
      {GL_R11F_G11F_B10F, GL_RGB, GL_HALF_FLOAT, {0, 0xbc, 0, 0x38, 0, 0x34}, {0, 128, 64, 255}},
      {GL_R16F, GL_RED, GL_FLOAT, {0, 0, 0x40, 0x3f}, {191, 0, 0, 255}},
      {GL_RGB8_SNORM, GL_RGB, GL_BYTE, {127, 0x80, 64}, {255, 0, 129, 255}},
      {GL_SRGB8, GL_RGB, GL_UNSIGNED_BYTE, {188, 0, 255}, {128, 0, 255, 255}},
      {GL_BGRA8_EXT, GL_BGRA_EXT, GL_UNSIGNED_BYTE, {10, 20, 30, 40}, {30, 20, 10, 40}},
      {GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, GL_FLOAT, {0, 0, 0x80, 0x3e}, {64, 0, 0, 255}},
  };
  for (const Upload& upload : uploads) check_upload(upload);
}

TEST_CASE("unpacking follows the alignment, the row length and the skips") {
  const Context gl({.width = 1, .height = 2});
  bind_new_texture(GL_TEXTURE_2D);
  const uint8_t rows[3][8] = {{}, {0, 0, 0, 255, 0, 0}, {0, 0, 0, 0, 0, 255}};
  glPixelStorei(GL_UNPACK_ROW_LENGTH, 2);
  glPixelStorei(GL_UNPACK_SKIP_ROWS, 1);
  glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, rows);
  draw_texture();
  CHECK(picture_is({"B", "R"}));
  CHECK_GL_ERROR(glPixelStorei(GL_UNPACK_ALIGNMENT, 3), GL_INVALID_VALUE);
}

TEST_CASE("pixels come from an unpack buffer, converted or not", "[es3]") {
  const Context gl({.width = 2, .height = 1});
  const GLenum format = GENERATE(GL_RGBA, GL_RGB);
  make_buffer<uint8_t>(GL_PIXEL_UNPACK_BUFFER, {9, 9, 9, 9, 0, 0, 255, 255, 255, 0, 0, 255});
  bind_new_texture(GL_TEXTURE_2D);
  const auto upload_from = [&](uintptr_t offset) {
    glTexImage2D(GL_TEXTURE_2D, 0, static_cast<GLint>(format), 2, 1, 0, format, GL_UNSIGNED_BYTE,
                 reinterpret_cast<void*>(offset));
  };
  upload_from(4);
  CHECK_GL_ERROR(upload_from(8), GL_INVALID_OPERATION);
  draw_texture();
  CHECK(picture_is({format == GL_RGBA ? "BR" : "BY"}));
}

TEST_CASE("an ETC1 block is decoded") {
  const Context gl({.width = 4, .height = 4});
  // Individual mode, side by side: red and blue, with the least modifier, +2.
  const uint8_t block[] = {0xf0, 0x00, 0x0f, 0, 0, 0, 0, 0};
  bind_new_texture(GL_TEXTURE_2D);
  glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_ETC1_RGB8_OES, 4, 4, 0, 8, block);
  CHECK_GL_ERROR(glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_ETC1_RGB8_OES, 5, 4, 0, 8, block),
                 GL_INVALID_VALUE);
  draw_texture();
  CHECK(area_is({0, 0, 2, 4}, {255, 2, 2, 255}));
  CHECK(area_is({2, 0, 2, 4}, {2, 2, 255, 255}));
}

TEST_CASE("an ETC2 block with alpha replaces part of an image", "[es3]") {
  const Context gl({.width = 6, .height = 4});
  // Alpha is 100 - 3 * 2. The colour is differential: 16 of 31 in each channel, plus 2.
  const uint8_t block[] = {100, 0x20, 0, 0, 0, 0, 0, 0, 0x80, 0x80, 0x80, 0x02, 0, 0, 0, 0};
  bind_new_texture(GL_TEXTURE_2D);
  glTexStorage2D(GL_TEXTURE_2D, 1, GL_COMPRESSED_RGBA8_ETC2_EAC, 6, 4);
  glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 4, 0, 2, 4, GL_COMPRESSED_RGBA8_ETC2_EAC, 16, block);
  CHECK_GL_ERROR(
      glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 4, GL_COMPRESSED_RGBA8_ETC2_EAC, 16, block),
      GL_INVALID_OPERATION);
  draw_texture();
  CHECK(area_is({4, 0, 2, 4}, {134, 134, 134, 94}));
  CHECK(area_is({0, 0, 4, 4}, kBlank, 2));
}

TEST_CASE("a refused upload leaves the texture as it was") {
  const Context gl;
  make_texture(1, 1, {kGreen});
  const auto specify = [](GLint level, GLint internal_format, GLsizei width, GLenum format, GLenum type) {
    glTexImage2D(GL_TEXTURE_2D, level, internal_format, width, 1, 0, format, type, &kRed);
  };
  CHECK_GL_ERROR(specify(-1, GL_RGBA, 1, GL_RGBA, GL_UNSIGNED_BYTE), GL_INVALID_VALUE);
  CHECK_GL_ERROR(specify(0, GL_RGBA, 1 << 20, GL_RGBA, GL_UNSIGNED_BYTE), GL_INVALID_VALUE);
  CHECK_GL_ERROR(specify(0, 4, 1, GL_RGBA, GL_UNSIGNED_BYTE), GL_INVALID_VALUE);
  CHECK_GL_ERROR(specify(0, GL_RGB, 1, GL_RGBA, GL_UNSIGNED_BYTE), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(specify(0, GL_RGBA, 1, GL_RGBA, GL_UNSIGNED_SHORT_5_6_5), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(specify(0, GL_RGBA, 1, GL_RGBA, GL_RGBA), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glTexSubImage2D(GL_TEXTURE_2D, 0, INT32_MAX, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &kRed),
                 GL_INVALID_VALUE);
  CHECK_GL_ERROR(glTexSubImage2D(GL_TEXTURE_2D, 1, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &kRed),
                 GL_INVALID_OPERATION);
  draw_texture();
  CHECK(viewport_is(kGreen));
}

TEST_CASE("compressed and uncompressed formats keep to their own calls", "[es3]") {
  const Context gl;
  const uint8_t data[64] = {};
  bind_new_texture(GL_TEXTURE_2D);
  CHECK_GL_ERROR(
      glTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB8_ETC2, 4, 4, 0, GL_RGB, GL_UNSIGNED_BYTE, data),
      GL_INVALID_VALUE);
  CHECK_GL_ERROR(glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB8_ETC2, 0, 0, 4, 4, 0), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, 4, 4, 0, 48, data), GL_INVALID_ENUM);
  glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB8_ETC2, 4, 4, 0, 8, data);
  CHECK_GL_ERROR(glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_RGB, 48, data),
                 GL_INVALID_OPERATION);
}

}  // namespace
}  // namespace paneless::test
