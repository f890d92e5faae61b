// The fixed-function vertex stage. Most of these are what llvmpipe cannot vouch for.
#include "gl/fixed/fixture.h"

namespace paneless::test {
namespace {

struct Lit : Es1 {
  Lit() {
    const Floats black{0, 0, 0, 1};
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, black.data());
  }

  static void set_material(GLenum name, const Floats& color) {
    glMaterialfv(GL_FRONT_AND_BACK, name, color.data());
  }
  static void set_light(GLenum name, const Floats& values) { glLightfv(GL_LIGHT0, name, values.data()); }
};

TEST_CASE_METHOD(Es1, "draws that differ in a matrix and a colour each get their own") {
  glScalef(0.125F, 1, 1);
  glTranslatef(-7, 0, 0);
  const Floats corners{-1, -1, 1, -1, -1, 1, 1, 1};
  make_buffer(GL_ARRAY_BUFFER, corners);
  glEnableClientState(GL_VERTEX_ARRAY);
  glVertexPointer(2, GL_FLOAT, 0, nullptr);
  for (const Rgba color : {kRed, kGreen, kBlue, kYellow, kCyan, kMagenta, kWhite, kBlack}) {
    glColor4ub(color.r, color.g, color.b, color.a);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    glTranslatex(0x20000, 0, 0);
  }
  CHECK(picture_is({"RGBYCMWK"}));
}

TEST_CASE_METHOD(Es1, "without the vertex array nothing is drawn") {
  glPointSize(8);
  glDrawArrays(GL_POINTS, 0, 1);
  CHECK(viewport_is(kBlank));
  draw_square();
  CHECK(viewport_is(kWhite));
}

TEST_CASE_METHOD(Es1, "flat shading takes the last vertex's colour") {
  const Rgba colors[] = {kRed, kGreen, kBlue};
  glShadeModel(GL_FLAT);
  glEnableClientState(GL_COLOR_ARRAY);
  glColorPointer(4, GL_UNSIGNED_BYTE, 0, colors);
  draw(GL_TRIANGLES, {-1, -1, 0, 3, -1, 0, -1, 3, 0});
  CHECK(viewport_is(kBlue));
}

TEST_CASE_METHOD(Es1, "colours are clamped before they are interpolated") {
  const Floats colors{0, 0, 0, 1, 9, 0, 0, 1, 0, 0, 0, 1, 9, 0, 0, 1};
  glEnableClientState(GL_COLOR_ARRAY);
  glColorPointer(4, GL_FLOAT, 0, colors.data());
  draw_square();
  CHECK(pixel_is(3, 0, {112, 0, 0, 255}, 1));  // 3.5 / 8
}

TEST_CASE_METHOD(Es1, "a clip plane cuts where it was set") {
  const Floats plane{1, 0, 0, 0};
  glTranslatef(0.5F, 0, 0);
  glClipPlanef(GL_CLIP_PLANE3, plane.data());
  glEnable(GL_CLIP_PLANE3);
  glLoadIdentity();
  draw_square();
  CHECK(picture_is({"......WW"}));
}

TEST_CASE_METHOD(Lit, "back faces are lit from behind only with two-sided lighting") {
  glNormal3f(0, 0, -1);
  glFrontFace(GL_CW);
  draw_square();
  CHECK(viewport_is(kBlack));
  glLightModelf(GL_LIGHT_MODEL_TWO_SIDE, 1);
  draw_square();
  CHECK(viewport_is({204, 204, 204, 255}, 1));
}

TEST_CASE_METHOD(Lit, "normals are rescaled or normalized") {
  glScalef(2, 2, 2);
  draw_square();
  CHECK(viewport_is({102, 102, 102, 255}, 1));
  glEnable(GENERATE(GL_RESCALE_NORMAL, GL_NORMALIZE));
  draw_square();
  CHECK(viewport_is({204, 204, 204, 255}, 1));
}

TEST_CASE_METHOD(Lit, "zero to the power of zero is one") {
  set_material(GL_DIFFUSE, {0, 0, 0, 1});
  set_material(GL_SPECULAR, {0, 1, 0, 1});
  set_light(GL_POSITION, {0.6F, 0, -0.8F, 0});
  glNormal3f(0, 0, -1);
  draw_square();
  CHECK(viewport_is(kGreen));
}

TEST_CASE_METHOD(Lit, "a vertex is lit at its place, whatever its w") {
  set_light(GL_POSITION, {0, 0, 4, 2});
  glLightf(GL_LIGHT0, GL_CONSTANT_ATTENUATION, 0);
  glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, 1);
  const Floats vertex{0, 0, -2, 4};
  glPointSize(8);
  glEnableClientState(GL_VERTEX_ARRAY);
  glVertexPointer(4, GL_FLOAT, 0, vertex.data());
  glDrawArrays(GL_POINTS, 0, 1);
  CHECK(viewport_is({82, 82, 82, 255}, 1));  // 0.8 / 2.5
}

TEST_CASE_METHOD(Es1, "a normal map generates all three coordinates") {
  const Rgba faces[] = {kRed, kGreen, kBlue, kYellow, kCyan, kMagenta};
  for (GLenum face = 0; face < 6; ++face)
    glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 &faces[face]);
  glEnable(GL_TEXTURE_CUBE_MAP);
  glEnable(GL_TEXTURE_GEN_STR_OES);
  GL_PROC(glTexGeniOES)(GL_TEXTURE_GEN_STR_OES, GL_TEXTURE_GEN_MODE_OES, GL_NORMAL_MAP_OES);
  glNormal3f(0, -1, 0);
  draw_square();
  CHECK(viewport_is(kYellow));
  glNormal3f(0, 0, -1);
  draw_square();
  CHECK(viewport_is(kMagenta));
}

}  // namespace
}  // namespace paneless::test
