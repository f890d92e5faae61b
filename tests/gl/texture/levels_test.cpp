#include "probe.h"

namespace paneless::test {
namespace {

// Checks the levels of a texture of 4 x 4 by drawing it at each size.
void check_levels(const std::array<Rgba, 3>& expected, int tolerance = 0) {
  for (int level = 0; level < 3; ++level) {
    INFO("level " << level);
    glViewport(0, 0, 4 >> level, 4 >> level);
    draw_texture();
    CHECK(pixel_is(0, 0, expected[level], tolerance));
  }
}

TEST_CASE("levels can be specified in any order") {
  const Context gl;
  const std::array colors{kRed, kGreen, kBlue};
  bind_new_texture(GL_TEXTURE_2D, GL_NEAREST_MIPMAP_NEAREST);
  for (const int level : GENERATE(std::array{0, 1, 2}, std::array{2, 1, 0}, std::array{1, 0, 2})) {
    check_levels({kBlack, kBlack, kBlack});
    fill_level(GL_TEXTURE_2D, level, 4 >> level, colors[level]);
  }
  check_levels(colors);
}

TEST_CASE("a level of the wrong size does not cost the others their texels") {
  const Context gl;
  bind_new_texture(GL_TEXTURE_2D, GL_NEAREST_MIPMAP_NEAREST);
  for (int level = 0; level < 3; ++level) fill_level(GL_TEXTURE_2D, level, 4 >> level, kGreen);
  fill_level(GL_TEXTURE_2D, 0, 8, kRed);
  check_levels({kBlack, kBlack, kBlack});
  fill_level(GL_TEXTURE_2D, 0, 4, kBlue);
  check_levels({kBlue, kGreen, kGreen});
}

TEST_CASE("generated mipmaps average, and a framebuffer follows the moved level") {
  const Context gl;
  std::vector<Rgba> texels(16, kBlack);
  std::fill_n(texels.begin(), 4, kWhite);
  const GLuint texture = make_texture(4, 4, texels);
  const GLuint framebuffer = make_framebuffer_on(texture);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
  glGenerateMipmap(GL_TEXTURE_2D);
  clear_to(kRed);
  glBindFramebuffer(GL_FRAMEBUFFER, gl.framebuffer());
  check_levels({kRed, Rgba{128, 128, 128, 255}, Rgba{64, 64, 64, 255}}, 1);
  glDeleteFramebuffers(1, &framebuffer);
}

TEST_CASE("an upload does not reach the draws before it") {
  const Context gl({.width = 3, .height = 1});
  make_texture(1, 1, {kRed});
  glViewport(0, 0, 1, 1);
  draw_texture();
  glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &kGreen);
  glViewport(1, 0, 1, 1);
  draw_quad();
  fill_level(GL_TEXTURE_2D, 0, 1, kBlue);
  glViewport(2, 0, 1, 1);
  draw_quad();
  CHECK(picture_is({"RGB"}));
}

TEST_CASE("texels that were never written are blank") {
  const Context gl({.width = 2, .height = 1});
  const GLenum format = GENERATE(GL_RGBA, GL_RGB);
  const GLuint texture = bind_new_texture(GL_TEXTURE_2D);
  glTexImage2D(GL_TEXTURE_2D, 0, static_cast<GLint>(format), 2, 1, 0, format, GL_UNSIGNED_BYTE, nullptr);
  make_framebuffer_on(texture);
  glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 0, 1, 1, format, GL_UNSIGNED_BYTE, &kGreen);
  CHECK(picture_is({format == GL_RGB ? "KG" : ".G"}));
}

TEST_CASE("a cube map needs all of its faces") {
  const Context gl;
  bind_new_texture(GL_TEXTURE_CUBE_MAP);
  use_fragment_shader(
      "uniform samplerCube image; void main() { gl_FragColor = textureCube(image, vec3(0, -1, 0)); }");
  for (GLenum face = 0; face < 5; ++face)
    fill_level(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, 2, face == 3 ? kGreen : kRed);
  draw_quad();
  CHECK(viewport_is(kBlack));
  CHECK_GL_ERROR(glGenerateMipmap(GL_TEXTURE_CUBE_MAP), GL_INVALID_OPERATION);
  fill_level(GL_TEXTURE_CUBE_MAP_NEGATIVE_Z, 0, 2, kRed);
  draw_quad();
  CHECK(viewport_is(kGreen));
}

TEST_CASE("layers and slices keep their texels apart", "[es3]") {
  const Context gl;
  const GLenum target = GENERATE(GL_TEXTURE_3D, GL_TEXTURE_2D_ARRAY);
  const GLuint texture = bind_new_texture(target);
  const Rgba texels[] = {kRed, kGreen, kBlue};
  glTexImage3D(target, 0, GL_RGBA8, 1, 1, 3, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
  make_framebuffer(1, 1);
  glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0, 1);
  CHECK(pixel_is(0, 0, kGreen));
  clear_to(kYellow);
  glCopyTexSubImage3D(target, 0, 0, 0, 0, 0, 0, 1, 1);
  glBindFramebuffer(GL_FRAMEBUFFER, gl.framebuffer());
  glViewport(0, 0, 3, 1);
  draw_lookup(target == GL_TEXTURE_3D ? "sampler3D" : "sampler2DArray",
              "texelFetch(image, ivec3(0, 0, gl_FragCoord.x), 0)");
  CHECK(picture_is({"YYB"}));
}

TEST_CASE("immutable storage cannot be respecified, and bounds the base level", "[es3]") {
  const Context gl;
  bind_new_texture(GL_TEXTURE_2D);
  CHECK_GL_ERROR(glTexStorage2D(GL_TEXTURE_2D, 3, GL_RGBA8, 2, 2), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glTexStorage2D(GL_TEXTURE_2D, 2, GL_RGBA, 2, 2), GL_INVALID_ENUM);
  glTexStorage2D(GL_TEXTURE_2D, 2, GL_RGBA8, 2, 2);
  CHECK_GL_ERROR(fill_level(GL_TEXTURE_2D, 0, 2, kRed), GL_INVALID_OPERATION);
  glTexSubImage2D(GL_TEXTURE_2D, 1, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &kGreen);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 7);
  draw_texture();
  CHECK(viewport_is(kGreen));
}

TEST_CASE("the mipmaps of a 3D texture average across slices", "[es3]") {
  const Context gl;
  bind_new_texture(GL_TEXTURE_3D, GL_NEAREST_MIPMAP_NEAREST);
  const GLfloat texels[] = {1, 0, 0, 0, 1, 0};
  glTexImage3D(GL_TEXTURE_3D, 0, GENERATE(GL_RGB16F, GL_R11F_G11F_B10F), 1, 1, 2, 0, GL_RGB, GL_FLOAT,
               texels);
  glGenerateMipmap(GL_TEXTURE_3D);
  draw_lookup("sampler3D", "texelFetch(image, ivec3(0), 1)");
  CHECK(viewport_is({128, 128, 0, 255}, 1));
}

}  // namespace
}  // namespace paneless::test
