#include "fixture.h"

namespace paneless::test {
namespace {

TEST_CASE("the raster position is transformed, clipped and lit like a vertex") {
  LEGACY_CONTEXT(4, 4);
  const bool is_lit = GENERATE(false, true);
  const GLfloat blue[] = {0, 0, 1, 1};
  glLightModelfv(GL_LIGHT_MODEL_AMBIENT, blue);
  glEnable(GL_COLOR_MATERIAL);
  if (is_lit) glEnable(GL_LIGHTING);
  glColor3f(1, 0, 0.5F);
  glTranslatef(0.5F, 0, 0);
  glRasterPos3f(0, -0.5F, 0.5F);
  CHECK(get_floats(GL_CURRENT_RASTER_POSITION, 4) == Floats{3, 1, 0.75F, 1});
  CHECK(get_floats(GL_CURRENT_RASTER_COLOR, 4) == Floats{is_lit ? 0.0F : 1, 0, 0.5F, 1});
  glRasterPos2f(0.6F, 0);
  CHECK(get_integer(GL_CURRENT_RASTER_POSITION_VALID) == GL_FALSE);
  glWindowPos2i(-7, 9);
  CHECK(get_integer(GL_CURRENT_RASTER_POSITION_VALID) == GL_TRUE);
  CHECK(get_floats(GL_CURRENT_RASTER_POSITION, 4) == Floats{-7, 9, 0, 1});
}

TEST_CASE("a bitmap has the raster colour, moves the position, and is no polygon") {
  LEGACY_CONTEXT(7, 3);
  const GLubyte letter[] = {0b1110'0000, 0b1000'0000, 0b1000'0000};
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  glColor3f(1, 0, 0);
  glWindowPos2i(1, 0);
  glColor3f(0, 1, 0);
  glViewport(0, 0, 1, 1);
  glPolygonMode(GL_FRONT_AND_BACK, GL_POINT);
  glCullFace(GL_FRONT_AND_BACK);
  glEnable(GL_CULL_FACE);
  glBitmap(3, 3, 1, 0, 4, 0, letter);
  glPixelStorei(GL_UNPACK_SKIP_PIXELS, 5);
  glPixelStorei(GL_UNPACK_LSB_FIRST, GL_TRUE);
  glBitmap(3, 3, 1, 0, 4, 0, letter);
  CHECK(picture_is({"R.....R", "R.....R", "RRR.RRR"}));
  CHECK(get_floats(GL_CURRENT_RASTER_POSITION, 4)[0] == 9);
  CHECK_GL_ERROR(glBitmap(-1, 1, 0, 0, 0, 0, letter), GL_INVALID_VALUE);
}

TEST_CASE("the bitmaps of lists keep their order among other commands") {
  LEGACY_CONTEXT(4, 1);
  const GLubyte dot = 0x80;
  glNewList(1, GL_COMPILE);
  glBitmap(1, 1, 0, 0, 1, 0, &dot);
  glEndList();
  glNewList(2, GL_COMPILE);
  glColor3f(0, 1, 0);
  glRectf(-0.5F, -1, 0.5F, 1);
  glColorMask(GL_TRUE, GL_FALSE, GL_FALSE, GL_TRUE);
  glEndList();
  const GLubyte text[] = {1, 1, 2, 1, 1};
  glCallLists(5, GL_UNSIGNED_BYTE, text);
  CHECK(picture_is({"WGYR"}));
}

TEST_CASE("drawn pixels are zoomed, whichever fragment stage they pass") {
  LEGACY_CONTEXT(5, 3);
  const bool is_foggy = GENERATE(false, true);
  if (is_foggy) glEnable(GL_FOG);  // At a distance of 0, it changes nothing.
  const Rgba pixels[] = {kRed, kGreen, kBlue, kBlank};
  clear_to(kWhite);
  glEnable(GL_ALPHA_TEST);
  glAlphaFunc(GL_GREATER, 0);
  glWindowPos2i(1, 2);
  glPixelZoom(2, -1);
  glDrawPixels(2, 2, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
  CHECK(picture_is({"WWWWW", "WRRGG", "WBBWW"}));
  CHECK_GL_ERROR(glDrawPixels(1, 1, GL_RGBA_INTEGER, GL_UNSIGNED_BYTE, pixels), GL_INVALID_OPERATION);
}

TEST_CASE("a fragment shader gets drawn pixels as its colour") {
  LEGACY_CONTEXT(2, 1);
  const GLuint program = glCreateProgram();
  attach_shader(program, GL_VERTEX_SHADER, "void main() { gl_Position = vec4(0); gl_FrontColor = vec4(0); }");
  attach_shader(program, GL_FRAGMENT_SHADER, "void main() { gl_FragColor = gl_Color.bgra; }");
  link_and_use(program);
  const Rgba pixels[] = {kRed, kYellow};
  glWindowPos2i(0, 0);
  glDrawPixels(2, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
  CHECK(picture_is({"BC"}));
}

TEST_CASE("colour indices are shifted, offset and looked up") {
  LEGACY_CONTEXT(2, 1);
  const GLfloat red[] = {0, 1, 0, 0};
  const GLfloat green[] = {0, 0, 0, 1};
  glPixelMapfv(GL_PIXEL_MAP_I_TO_R, 4, red);
  glPixelMapfv(GL_PIXEL_MAP_I_TO_G, 4, green);
  glPixelMapfv(GL_PIXEL_MAP_I_TO_A, 1, &red[1]);
  glPixelTransferi(GL_INDEX_SHIFT, 1);
  glPixelTransferi(GL_INDEX_OFFSET, 5);
  const GLubyte bits = 0b0100'0000;
  glDrawPixels(2, 1, GL_COLOR_INDEX, GL_BITMAP, &bits);
  CHECK(picture_is({"RG"}));
}

TEST_CASE("drawn depths are tested, and drawn stencil indices are only masked") {
  LEGACY_CONTEXT(2, 1);
  if (GENERATE(false, true)) glEnable(GL_FOG);
  glClearDepth(0.5);
  glClearStencil(0x11);
  glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
  glEnable(GL_DEPTH_TEST);
  const GLfloat depths[] = {0.25F, 0.75F};
  glDrawPixels(2, 1, GL_DEPTH_COMPONENT, GL_FLOAT, depths);
  CHECK(picture_is({"W."}));
  GLfloat depth = 0;
  glReadPixels(0, 0, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
  CHECK(depth == Approx(0.25));

  std::array<GLubyte, 2> indices{0xa2, 0xb4};
  glStencilMask(0x0f);
  glDrawPixels(2, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, indices.data());
  glReadPixels(0, 0, 2, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, indices.data());
  CHECK(indices == std::array<GLubyte, 2>{0x12, 0x14});
}

TEST_CASE("pixels can be copied over themselves, and from partly outside") {
  LEGACY_CONTEXT(4, 1);
  const Rgba pixels[] = {kRed, kGreen, kBlue, kWhite};
  glDrawPixels(4, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
  glCopyPixels(-1, 0, 4, 1, GL_COLOR);
  CHECK(picture_is({"RRGB"}));
  glPixelTransferf(GL_BLUE_BIAS, 1);
  glCopyPixels(2, 0, 1, 1, GL_COLOR);
  glPixelTransferf(GL_BLUE_BIAS, 0);
  CHECK(picture_is({"CRGB"}));
  CHECK_GL_ERROR(glCopyPixels(0, 0, 1, 1, GL_RGBA), GL_INVALID_ENUM);
}

TEST_CASE("with multisampling off, all samples get what the centre of their pixel does") {
  LEGACY_CONTEXT(4, 1);
  GLuint framebuffer = 0;
  GLuint color = 0;
  glGenFramebuffers(1, &framebuffer);
  glGenRenderbuffers(1, &color);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glBindRenderbuffer(GL_RENDERBUFFER, color);
  glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, 4, 1);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, color);
  glDisable(GL_MULTISAMPLE);
  glRectf(-0.8F, -0.1F, 0.2F, 0.1F);
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
  glBlitFramebuffer(0, 0, 4, 1, 0, 0, 4, 1, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  CHECK(picture_is({"WW.."}));
}

TEST_CASE("the polygon stipple is unpacked and packed like a bitmap") {
  LEGACY_CONTEXT(1, 1);
  std::array<GLubyte, 128> rows{0b1100'0000};
  glPolygonStipple(rows.data());
  glPixelStorei(GL_PACK_LSB_FIRST, GL_TRUE);
  glGetPolygonStipple(rows.data());
  CHECK(rows == std::array<GLubyte, 128>{0b11});
}

TEST_CASE("bitmaps that follow each other keep their place among other draws") {
  LEGACY_CONTEXT(4, 1);
  count_in_pixels();
  const GLubyte bits[] = {0x80};
  give_color(kRed);
  glRasterPos2i(0, 0);
  for (int i = 0; i < 3; ++i) {
    glPixelStorei(GL_UNPACK_LSB_FIRST, i == 1);
    glBitmap(1, 1, 0, 0, 1, 0, bits);
  }
  give_color(kGreen);
  glRecti(2, 0, 4, 1);
  glBitmap(1, 1, 0, 0, 0, 0, bits);
  CHECK(picture_is({"R.GR"}));
}

}  // namespace
}  // namespace paneless::test
