// The fixed-function state that OpenGL ES 1.1 lacks.
#include "fixture.h"

namespace paneless::test {
namespace {

constexpr GLfloat kRedFloats[] = {1, 0, 0, 1};
constexpr GLfloat kGreenFloats[] = {0, 1, 0, 1};
constexpr GLfloat kNothing[] = {0, 0, 0, 1};

void bind_nearest(GLenum target) {
  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(target, texture);
  glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  glEnable(target);
}

// s grows by `scale` from the left edge of the viewport to the right.
void generate_s(GLdouble scale) {
  const GLdouble plane[] = {scale / 2, 0, 0, scale / 2};
  glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_OBJECT_LINEAR);
  glTexGendv(GL_S, GL_OBJECT_PLANE, plane);
  glEnable(GL_TEXTURE_GEN_S);
}

TEST_CASE("matrices come as doubles, and transposed") {
  LEGACY_CONTEXT(1, 1);
  const GLdouble rows[] = {1, 0, 0, 5, 0, 1, 0, 6, 0, 0, 1, 7, 0, 0, 0, 1};
  glLoadTransposeMatrixd(rows);
  glScaled(2, 3, 4);
  CHECK(get_floats(GL_MODELVIEW_MATRIX, 16) == Floats{2, 0, 0, 0, 0, 3, 0, 0, 0, 0, 4, 0, 5, 6, 7, 1});
  CHECK(get_floats(GL_TRANSPOSE_MODELVIEW_MATRIX, 16) ==
        Floats{2, 0, 0, 5, 0, 3, 0, 6, 0, 0, 4, 7, 0, 0, 0, 1});
  CHECK_GL_ERROR(glFrustum(-1, 1, -1, 1, 0, 1), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glMultMatrixd(nullptr), GL_INVALID_VALUE);
}

TEST_CASE("a unit that only shaders have takes an environment, and no other fixed state") {
  LEGACY_CONTEXT(1, 1);
  glActiveTexture(GL_TEXTURE0 + get_integer(GL_MAX_TEXTURE_COORDS));
  glMatrixMode(GL_TEXTURE);
  CHECK_GL_ERROR(glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, 1), GL_NO_ERROR);
  CHECK_GL_ERROR(glLoadIdentity(), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glPopMatrix(), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(get_floats(GL_TEXTURE_MATRIX, 16), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glEnable(GL_TEXTURE_2D), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, 1), GL_INVALID_OPERATION);
}

TEST_CASE("each face has its material, and either can follow the colour") {
  LEGACY_CONTEXT(2, 1);
  glEnable(GL_LIGHTING);
  glLightModelfv(GL_LIGHT_MODEL_AMBIENT, kNothing);
  glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1);
  glMaterialfv(GL_FRONT, GL_EMISSION, kRedFloats);
  glColorMaterial(GL_BACK, GL_EMISSION);
  glEnable(GL_COLOR_MATERIAL);
  give_color(kBlue);
  glRectf(-1, -1, 0, 1);
  glRectf(1, -1, 0, 1);
  CHECK(picture_is({"RB"}));

  glColorMaterial(GL_FRONT, GL_SPECULAR);
  give_color(kGreen);
  Floats kept(4);
  glGetMaterialfv(GL_BACK, GL_EMISSION, kept.data());
  CHECK(kept == Floats{0, 0, 1, 1});
  CHECK_GL_ERROR(glColorMaterial(GL_FRONT, GL_SHININESS), GL_INVALID_ENUM);
}

TEST_CASE("a separate specular colour is added after texturing") {
  LEGACY_CONTEXT(2, 1);
  bind_nearest(GL_TEXTURE_1D);
  glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, &kBlack);
  glEnable(GL_LIGHTING);
  glEnable(GL_LIGHT0);
  glMaterialfv(GL_FRONT, GL_SPECULAR, kGreenFloats);
  glRectf(-1, -1, 0, 1);
  glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR);
  glRectf(0, -1, 1, 1);
  CHECK(picture_is({"KG"}));
}

TEST_CASE("the sum of the colours is clamped before fog, which can go by a coordinate") {
  LEGACY_CONTEXT(1, 1);
  glEnable(GL_COLOR_SUM);
  glColor3f(1, 0, 0);
  glSecondaryColor3f(1, 1, 0);
  glEnable(GL_FOG);
  glFogi(GL_FOG_MODE, GL_LINEAR);
  glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
  glFogCoordf(0.8F);
  glRectf(-1, -1, 1, 1);
  CHECK(viewport_is({51, 51, 0, 255}));
}

TEST_CASE("generated coordinates reach lines and rectangles, of which the rectangle goes first") {
  LEGACY_CONTEXT(4, 1);
  const Rgba texels[] = {kRed, kGreen, kBlue, kYellow};
  bind_nearest(GL_TEXTURE_1D);
  glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
  generate_s(1);
  glRectf(-1, -1, 1, 1);
  CHECK(picture_is({"RGBY"}));

  bind_nearest(GL_TEXTURE_RECTANGLE);
  glTexImage2D(GL_TEXTURE_RECTANGLE, 0, GL_RGBA, 4, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
  generate_s(4);
  glTexCoord4f(0, 0, 0, 2);
  glRectf(-1, -1, 1, 1);
  CHECK(picture_is({"RRGG"}));
  CHECK_GL_ERROR(glTexGeni(GL_R, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glTexGeni(GL_Q, GL_TEXTURE_GEN_MODE, GL_NORMAL_MAP), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glTexGenf(GL_S, GL_EYE_PLANE, 1), GL_INVALID_ENUM);
}

TEST_CASE("a comparison of depths becomes a colour by the depth mode, with or without a shader") {
  LEGACY_CONTEXT(2, 1);
  const GLfloat depths[] = {0.25F, 0.75F};
  bind_nearest(GL_TEXTURE_2D);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 2, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT, depths);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE);
  generate_s(2);
  glTexCoord4f(0, 0, 1, 2);
  const bool has_shader = GENERATE(false, true);
  if (has_shader)
    use_stages(
        {{GL_FRAGMENT_SHADER,
          "uniform sampler2DShadow s; void main() { gl_FragColor = shadow2DProj(s, gl_TexCoord[0]); }"}});
  for (const auto& [mode, row] :
       {std::pair(GL_LUMINANCE, "KW"), {GL_INTENSITY, ".W"}, {GL_RED, "KR"}, {GL_ALPHA, ".K"}}) {
    glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_TEXTURE_MODE, mode);
    give_color(mode == GL_ALPHA ? kBlack : kWhite);
    glRectf(-1, -1, 1, 1);
    CHECK(picture_is({row}));
  }
}

TEST_CASE("a 1D texture of depths is compared with r") {
  LEGACY_CONTEXT(1, 1);
  const GLfloat depth = 0.5F;
  bind_nearest(GL_TEXTURE_1D);
  glTexImage1D(GL_TEXTURE_1D, 0, GL_DEPTH_COMPONENT, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
  glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE);
  glTexCoord3f(0, 1, 0);
  glRectf(-1, -1, 1, 1);
  CHECK(viewport_is(kWhite));
}

TEST_CASE("an intensity adds to alpha too") {
  LEGACY_CONTEXT(1, 1);
  const GLubyte intensity = 51;
  bind_nearest(GL_TEXTURE_2D);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_INTENSITY8, 1, 1, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, &intensity);
  glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_ADD);
  give_color({10, 20, 30, 40});
  glRectf(-1, -1, 1, 1);
  CHECK(viewport_is({61, 71, 81, 91}));
}

TEST_CASE("a unit's bias chooses the level") {
  LEGACY_CONTEXT(2, 1);
  const Rgba texels[] = {kRed, kRed, kGreen};
  bind_nearest(GL_TEXTURE_1D);
  glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
  glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
  glTexImage1D(GL_TEXTURE_1D, 1, GL_RGBA, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels + 2);
  generate_s(1);
  glRectf(-1, -1, 0, 1);
  glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, 1);
  glRectf(0, -1, 1, 1);
  CHECK(picture_is({"RG"}));
}

TEST_CASE("the stipple of a strip runs on through its vertices, and that of a line starts anew") {
  LEGACY_CONTEXT(8, 2);
  count_in_pixels();
  glEnable(GL_LINE_STIPPLE);
  glLineStipple(2, 0b0101);
  glBegin(GL_LINES);
  for (const GLfloat x : {0.5F, 3.5F, 3.5F, 8.5F}) glVertex2f(x, 0.5F);
  glEnd();
  glBegin(GL_LINE_STRIP);
  for (const GLfloat x : {0.5F, 3.5F, 8.5F}) glVertex2f(x, 1.5F);
  glEnd();
  CHECK(picture_is({"WW..WW..", "WW.WW..W"}));
}

TEST_CASE("colours are clamped where glClampColor says") {
  LEGACY_CONTEXT(1, 1);
  const GLuint texture = make_texture(1, 1);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, 1, 1, 0, GL_RGBA, GL_FLOAT, nullptr);
  make_framebuffer_on(texture);
  if (GENERATE(false, true)) use_stages({{GL_FRAGMENT_SHADER, "void main() { gl_FragColor = gl_Color; }"}});
  const Floats color{2, -1, 0.5F, 1};
  const auto drawn = [&] {
    glColor4fv(color.data());
    glRectf(-1, -1, 1, 1);
    Floats result(4);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, result.data());
    return result;
  };
  glFogfv(GL_FOG_COLOR, color.data());
  CHECK(drawn() == Floats{1, 0, 0.5F, 1});
  glClampColor(GL_CLAMP_VERTEX_COLOR, GL_FIXED_ONLY);
  CHECK(drawn() == color);
  CHECK(get_floats(GL_FOG_COLOR, 4) == color);
  glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_TRUE);
  CHECK(drawn() == Floats{1, 0, 0.5F, 1});
  CHECK(get_floats(GL_FOG_COLOR, 4) == Floats{1, 0, 0.5F, 1});
}

}  // namespace
}  // namespace paneless::test
