// Texturing in OpenGL ES 1.1.
#include "gl/fixed/fixture.h"

namespace paneless::test {
namespace {

void set_environment(const std::vector<std::pair<GLenum, GLint>>& parameters) {
  for (const auto& [name, value] : parameters) glTexEnvi(GL_TEXTURE_ENV, name, value);
}

TEST_CASE_METHOD(Es1, "a unit whose texture is incomplete is off") {
  use_texture({kRed, kRed});
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
  draw_square();
  CHECK(viewport_is(kWhite));
  glTexImage2D(GL_TEXTURE_2D, 1, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, &kRed);
  draw_square();
  CHECK(viewport_is(kRed));
}

TEST_CASE_METHOD(Es1, "a combiner reads the texture of another unit, if that is on") {
  use_texture({kRed, kRed});
  set_environment({{GL_TEXTURE_ENV_MODE, GL_COMBINE}, {GL_COMBINE_RGB, GL_ADD}, {GL_SRC1_RGB, GL_TEXTURE3}});
  draw_square();
  CHECK(viewport_is(kWhite));
  glActiveTexture(GL_TEXTURE3);
  use_texture({kBlue, kBlue});
  set_environment(
      {{GL_TEXTURE_ENV_MODE, GL_COMBINE}, {GL_COMBINE_RGB, GL_REPLACE}, {GL_SRC0_RGB, GL_PREVIOUS}});
  draw_square();
  CHECK(viewport_is(kMagenta));
}

TEST_CASE_METHOD(Es1, "mipmaps follow each change to the first level") {
  glEnable(GL_TEXTURE_2D);
  glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
  glViewport(0, 0, 1, 1);
  const std::vector texels{kRed, kRed, kBlue, kBlue};
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels.data());
  draw_square();
  CHECK(viewport_is({128, 0, 128, 255}, 1));
  glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 1, 2, 1, GL_RGBA, GL_UNSIGNED_BYTE, texels.data());
  draw_square();
  CHECK(viewport_is(kRed));
  clear_to(kGreen);
  glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 2, 2);
  clear_to(kBlack);
  draw_square();
  CHECK(viewport_is(kGreen));
}

TEST_CASE_METHOD(Es1, "a paletted image brings its levels, and cannot be changed in part") {
  std::vector<uint8_t> data{0x00, 0xf8, 0xe0, 0x07, 0x1f, 0x00};  // Red, green and blue.
  data.resize(32);
  data.insert(data.end(), {0x01, 0x20, 0x10});
  const auto specify = [&](GLint level, GLsizei size) {
    glCompressedTexImage2D(GL_TEXTURE_2D, level, GL_PALETTE4_R5_G6_B5_OES, 2, 2, 0, size, data.data());
  };
  CHECK_GL_ERROR(specify(1, 35), GL_INVALID_VALUE);
  CHECK_GL_ERROR(specify(-2, 36), GL_INVALID_VALUE);
  CHECK_GL_ERROR(specify(-1, 34), GL_INVALID_VALUE);
  specify(-1, 35);
  glEnable(GL_TEXTURE_2D);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  glViewport(0, 0, 2, 2);
  draw_square();
  glViewport(2, 0, 1, 1);
  draw_square();
  CHECK(picture_is({"BR.", "RGG"}));
  CHECK_GL_ERROR(glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, data.data()),
                 GL_INVALID_OPERATION);
  CHECK_GL_ERROR(
      glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 2, GL_PALETTE4_R5_G6_B5_OES, 34, data.data()),
      GL_INVALID_OPERATION);
}

TEST_CASE_METHOD(Es1, "a texture is drawn to a rectangle of the window, whatever applies to polygons") {
  use_texture({kRed, kGreen, kBlue, kYellow});
  const GLint upside_down[] = {0, 2, 2, -2};
  glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_CROP_RECT_OES, upside_down);
  glViewport(0, 0, 1, 1);
  glEnable(GL_CULL_FACE);
  glCullFace(GL_FRONT_AND_BACK);
  glEnable(GL_LIGHTING);
  glEnable(GL_DEPTH_TEST);
  GL_PROC(glDrawTexfOES)(1, 1, 0.5F, 2, 2);
  GL_PROC(glDrawTexfOES)(2, 1, 0.6F, 2, 2);
  draw_square();
  CHECK(picture_is({".RGG.", ".BYY.", "....."}));
}

TEST_CASE_METHOD(Es1, "an external texture takes precedence") {
  const Rgba texel = kGreen;
  const GLuint source = bind_new_texture(GL_TEXTURE_2D);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, &texel);
  const EGLAttrib preserved[] = {EGL_IMAGE_PRESERVED, EGL_TRUE, EGL_NONE};
  EGLImage image = eglCreateImage(gl.display(), gl.handle(), EGL_GL_TEXTURE_2D,
                                  reinterpret_cast<EGLClientBuffer>(uintptr_t{source}), preserved);
  use_texture({kRed, kRed});
  GL_PROC(glEGLImageTargetTexture2DOES)(GL_TEXTURE_EXTERNAL_OES, image);
  glEnable(GL_TEXTURE_EXTERNAL_OES);
  draw_square();
  CHECK(viewport_is(kGreen));
  eglDestroyImage(gl.display(), image);
}

TEST_CASE("ES 1.1 draws a texture that ES 2.0 made") {
  const Context maker;
  const GLuint texture = bind_new_texture(GL_TEXTURE_2D);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, &kCyan);
  const Context user({.target = Target::pbuffer, .share = maker.handle(), .major_version = 1});
  glBindTexture(GL_TEXTURE_2D, texture);
  glEnable(GL_TEXTURE_2D);
  Es1::draw_square();
  CHECK(viewport_is(kCyan));
}

}  // namespace
}  // namespace paneless::test
