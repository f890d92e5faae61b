// Points, lines and the fragment operations of OpenGL ES 1.1.
#include "gl/fixed/fixture.h"

namespace paneless::test {
namespace {

// The sum of a channel over the viewport, in pixels.
double total(uint8_t Rgba::*channel) {
  double sum = 0;
  for (const Rgba pixel : read_pixels({0, 0, 8, 8})) sum += pixel.*channel;
  return sum / 255;
}

TEST_CASE_METHOD(Es1, "sizes from an array shrink with the distance from the eye") {
  const GLfixed size = 0x140000;
  const Floats attenuation{0, 0, 1};
  glEnableClientState(GL_POINT_SIZE_ARRAY_OES);
  glPointSizePointerOES(GL_FIXED, 0, &size);
  glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, attenuation.data());
  glMatrixMode(GL_PROJECTION);
  glOrthof(-1, 7, -4, 4, 0, 9);
  draw(GL_POINTS, {3, 0, -4});
  CHECK(total(&Rgba::r) == 16);
  glClear(GL_COLOR_BUFFER_BIT);
  glPointParameterf(GL_POINT_SIZE_MAX, 2);
  draw(GL_POINTS, {3, 0, -4});
  CHECK(total(&Rgba::r) == 4);
}

TEST_CASE_METHOD(Es1, "a point whose centre is outside is not drawn") {
  glPointSize(8);
  draw(GL_POINTS, {1.1F, 0, 0});
  CHECK(viewport_is(kBlank));
}

TEST_CASE_METHOD(
    Es1, "a sprite has the top of its texture at the bottom, and other figures keep their coordinates") {
  use_texture({kRed, kGreen, kBlue, kYellow});
  glEnable(GL_POINT_SPRITE_OES);
  glTexEnvi(GL_POINT_SPRITE_OES, GL_COORD_REPLACE_OES, GL_TRUE);
  glViewport(0, 0, 2, 2);
  glPointSize(2);
  draw(GL_POINTS, {0, 0, 0});
  CHECK(picture_is({"RG", "BY"}));
  draw_square();
  CHECK(picture_is({"BY", "RG"}));
}

TEST_CASE_METHOD(Es1, "a smooth point covers the area of its circle") {
  glEnable(GL_POINT_SMOOTH);
  glPointSize(5);
  draw(GL_POINTS, {0.03F, 0.07F, 0});
  CHECK(total(&Rgba::a) == Approx(19.6).margin(0.6));
  CHECK(pixel_is(4, 4, kWhite));
  CHECK(pixel_is(1, 1, kBlank));
}

TEST_CASE_METHOD(Es1, "a smooth line covers the area of its rectangle") {
  SKIP_UNLESS(get_floats(GL_SMOOTH_LINE_WIDTH_RANGE, 2)[1] >= 2, "the device has no wide lines");
  glEnable(GL_LINE_SMOOTH);
  glLineWidth(1.5F);
  draw(GL_LINES, {-1, -0.3F, 0, 1, 0.3F, 0});
  CHECK(total(&Rgba::a) == Approx(1.5 * std::hypot(8, 2.4)).margin(0.4));
  CHECK(pixel_is(0, 7, kBlank));
}

TEST_CASE_METHOD(Es1, "fog thickens with the distance") {
  const Floats blue{0, 0, 1, 0};
  glEnable(GL_FOG);
  glFogfv(GL_FOG_COLOR, blue.data());
  glColor4f(1, 0, 0, 1);
  const auto [mode, left] =
      GENERATE(table<GLenum, uint8_t>({{GL_LINEAR, 128}, {GL_EXP, 155}, {GL_EXP2, 199}}));
  glFogx(GL_FOG_MODE, static_cast<GLfixed>(mode));
  draw_square(-0.5F);
  CHECK(viewport_is({left, 0, static_cast<uint8_t>(255 - left), 255}, 1));
}

TEST_CASE_METHOD(Es1, "the alpha test compares as the colour buffer would hold the values") {
  glEnable(GL_ALPHA_TEST);
  glColor4ub(255, 0, 0, 100);
  glAlphaFunc(GL_GREATER, 0.392F);
  draw_square();
  CHECK(viewport_is(kBlank));
  glAlphaFunc(GL_EQUAL, 0.392F);
  draw_square();
  CHECK(viewport_is({255, 0, 0, 100}));
}

TEST_CASE_METHOD(Es1, "each logic op has its truth table, and takes the place of blending") {
  glEnable(GL_BLEND);
  glBlendFunc(GL_ZERO, GL_ZERO);
  glEnable(GL_COLOR_LOGIC_OP);
  glColor4ub(0x33, 0x33, 0x33, 0x33);
  for (uint8_t table = 0; table < 16; ++table) {
    clear_to({0x55, 0x55, 0x55, 0x55});
    glLogicOp(GL_CLEAR + table);
    draw_square();
    const auto bits = static_cast<uint8_t>(table * 0x11);
    CHECK(viewport_is({bits, bits, bits, bits}));
  }
}

TEST_CASE("multisampling can replace alpha by one, and be switched off") {
  EGLDisplay display = open_display();
  const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_ALPHA_SIZE, 8, EGL_SAMPLES, 4, EGL_NONE};
  const EGLint size[] = {EGL_WIDTH, 8, EGL_HEIGHT, 8, EGL_NONE};
  EGLConfig config = nullptr;
  EGLint count = 0;
  REQUIRE(eglChooseConfig(display, wanted, &config, 1, &count));
  const Context gl({.target = Target::none, .major_version = 1});
  EGLSurface surface = eglCreatePbufferSurface(display, config, size);
  REQUIRE(eglMakeCurrent(display, surface, surface, gl.handle()));
  glViewport(0, 0, 8, 8);
  glEnable(GL_SAMPLE_ALPHA_TO_ONE);
  glColor4f(1, 0, 0, 0.2F);
  Es1::draw_square();
  CHECK(viewport_is(kRed));
  glEnable(GL_SAMPLE_COVERAGE);
  glSampleCoveragex(0, GL_FALSE);
  glDisable(GL_MULTISAMPLE);
  Es1::draw_square();
  CHECK(viewport_is({255, 0, 0, 51}));
  // The edges are hard, wherever they cross a pixel.
  glColor4f(0, 1, 0, 1);
  glTranslatef(1.1F, 0, 0);
  Es1::draw_square();
  CHECK(pixels_are({3, 0, 2, 1}, {{255, 0, 0, 51}, kGreen}));
  eglDestroySurface(display, surface);
}

}  // namespace
}  // namespace paneless::test
