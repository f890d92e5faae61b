// Shaders that read the fixed-function state, stand beside a fixed stage, or have that state applied to them.
#include "fixture.h"

namespace paneless::test {
namespace {

const std::pair<GLenum, std::string> kVertexShader{GL_VERTEX_SHADER, R"(void main() {
  gl_Position = ftransform();
  gl_ClipVertex = gl_ModelViewMatrix * gl_Vertex;
  gl_FrontColor = gl_Color;
  gl_BackColor = gl_SecondaryColor;
  gl_TexCoord[1] = gl_MultiTexCoord1;
})"};
const std::pair<GLenum, std::string> kFragmentShader{GL_FRAGMENT_SHADER,
                                                     "void main() { gl_FragColor = gl_Color; }"};

// Runs the rest of the test with each mix of fixed stages and shaders.
void use_each_mix() {
  const int shaders = GENERATE(0, 1, 2, 3);
  if (shaders == 1) use_stages({kVertexShader});
  if (shaders == 2) use_stages({kFragmentShader});
  if (shaders == 3) use_stages({kVertexShader, kFragmentShader});
}

TEST_CASE("the alpha test applies to every mix of stages") {
  LEGACY_CONTEXT(3, 1);
  use_each_mix();
  count_in_pixels();
  glEnable(GL_ALPHA_TEST);
  for (const auto& [function, passes] : {std::pair(GL_NEVER, 0),
                                         {GL_LESS, 1},
                                         {GL_EQUAL, 2},
                                         {GL_LEQUAL, 3},
                                         {GL_GREATER, 4},
                                         {GL_NOTEQUAL, 5},
                                         {GL_GEQUAL, 6}}) {
    clear_to(kBlank);
    glAlphaFunc(function, 0.4F);
    for (int x = 0; x < 3; ++x) {
      const Rgba color{255, 0, 0, static_cast<uint8_t>(101 + x)};
      give_color(color);
      glRecti(x, 0, x + 1, 1);
      CHECK(pixel_is(x, 0, passes >> x & 1 ? color : kBlank));
    }
  }
}

TEST_CASE("clip planes, flat shading and the stipple apply to every mix of stages") {
  LEGACY_CONTEXT(6, 2);
  use_each_mix();
  count_in_pixels();
  glTranslatef(1, 0, 0);
  const GLdouble left_of_four[] = {-1, 0, 0, 4};
  glClipPlane(GL_CLIP_PLANE0 + 7, left_of_four);
  glEnable(GL_CLIP_PLANE0 + 7);
  const GLubyte rows[128] = {0b01010101, 0, 0, 0, 0b00111111};
  glPolygonStipple(rows);
  glEnable(GL_POLYGON_STIPPLE);
  glShadeModel(GL_FLAT);
  glBegin(GL_TRIANGLES);
  give_color(kRed);
  glVertex2i(-1, 0);
  glVertex2i(20, 0);
  give_color(kGreen);
  glVertex2i(-1, 20);
  glEnd();
  CHECK(picture_is({"..GGG.", ".G.G.."}));
}

TEST_CASE("a vertex's colour is clamped before it is interpolated") {
  LEGACY_CONTEXT(1, 1);
  use_each_mix();
  glBegin(GL_QUAD_STRIP);
  for (const GLfloat x : {-1.0F, 1.0F}) {
    glColor3f(x < 0 ? 9 : 0.2F, 0, 0);
    glVertex2f(x, 1);
    glVertex2f(x, -1);
  }
  glEnd();
  CHECK(viewport_is({153, 0, 0, 255}));
}

TEST_CASE("a vertex shader's back colour needs GL_VERTEX_PROGRAM_TWO_SIDE") {
  LEGACY_CONTEXT(3, 1);
  GENERATE(false, true) ? use_stages({kVertexShader}) : use_stages({kVertexShader, kFragmentShader});
  count_in_pixels();
  give_color(kRed);
  glSecondaryColor3f(0, 0, 1);
  glRecti(1, 0, 0, 1);
  glEnable(GL_VERTEX_PROGRAM_TWO_SIDE);
  glRecti(2, 0, 1, 1);
  glRecti(2, 0, 3, 1);
  CHECK(picture_is({"RBR"}));
}

TEST_CASE("a sprite replaces the coordinates that it is told to, and a smooth point is round") {
  LEGACY_CONTEXT(8, 8);
  use_stages(
      {kVertexShader, {GL_FRAGMENT_SHADER, "void main() { gl_FragColor = step(0.5, gl_TexCoord[1]); }"}});
  const auto draw_point = [](GLfloat size) {
    clear_to(kBlank);
    glPointSize(size);
    glBegin(GL_POINTS);
    glMultiTexCoord3f(GL_TEXTURE1, 0, 0, 1);
    glVertex2f(size / 8 - 1, size / 8 - 1);
    glEnd();
  };
  glActiveTexture(GL_TEXTURE1);
  glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, 1);
  glEnable(GL_POINT_SMOOTH);
  draw_point(8);
  CHECK(picture_is({"???BB???", "???BB???", "????????", "????????", ".??????."}));
  glEnable(GL_POINT_SPRITE);
  draw_point(2);
  CHECK(picture_is({"KR", "GY"}));
}

TEST_CASE("built-in uniforms follow the state, among a program's own") {
  LEGACY_CONTEXT(1, 1);
  const GLuint program = use_stages({{GL_FRAGMENT_SHADER, R"(uniform float before;
    float read() { return gl_LightSource[3].linearAttenuation * gl_ModelViewMatrixInverse[3].x; }
    uniform float after;
    void main() { gl_FragColor = vec4(before, read(), after, gl_Fog.scale); })"}});
  CHECK(glGetUniformLocation(program, "gl_Fog.scale") == -1);
  glLightf(GL_LIGHT3, GL_LINEAR_ATTENUATION, 2);
  glTranslatef(-0.1F, 0, 0);
  glUniform1f(uniform("before"), 1);
  glRectf(-2, -2, 2, 2);
  CHECK(viewport_is({255, 51, 0, 255}));
  glUniform1f(uniform("after"), 0.6F);
  glFogf(GL_FOG_END, 2.5F);
  glRectf(-2, -2, 2, 2);
  CHECK(viewport_is({255, 51, 153, 102}));
}

TEST_CASE("conventional attributes alias no generic one") {
  LEGACY_CONTEXT(1, 1);
  use_stages({{GL_VERTEX_SHADER, R"(#version 330 compatibility
    layout(location = 1) in float one;
    layout(location = 2) in float two;
    void main() { gl_Position = gl_Vertex; gl_FrontColor = vec4(one, two, gl_Normal.x, gl_FogCoord); })"}});
  glVertexAttrib1f(1, 0.2F);
  glVertexAttrib1f(2, 0.4F);
  glNormal3f(0.6F, 0, 0);
  glFogCoordf(0.8F);
  glRectf(-1, -1, 1, 1);
  CHECK(viewport_is({51, 102, 153, 204}));
}

TEST_CASE("built-in varyings pass through a geometry shader, whose gl_ClipVertex clips") {
  LEGACY_CONTEXT(2, 1);
  use_stages({kVertexShader, {GL_GEOMETRY_SHADER, R"(#version 150 compatibility
    layout(triangles) in;
    layout(triangle_strip, max_vertices = 3) out;
    void main() {
      for (int i = 0; i < 3; ++i) {
        gl_Position = gl_in[i].gl_Position;
        gl_ClipVertex = -gl_in[i].gl_ClipVertex;
        gl_FrontColor = gl_in[i].gl_FrontColor + gl_in[i].gl_TexCoord[1];
        EmitVertex();
      }
    })"}});
  const GLdouble right[] = {1, 0, 0, 0};
  glClipPlane(GL_CLIP_PLANE0, right);
  glEnable(GL_CLIP_PLANE0);
  give_color(kRed);
  glMultiTexCoord2f(GL_TEXTURE1, 0, 1);
  draw_quad();
  CHECK(picture_is({"Y."}));
}

TEST_CASE("a program with no shaders has the fixed stages") {
  LEGACY_CONTEXT(1, 1);
  use_stages({});
  give_color(kCyan);
  glRectf(-1, -1, 1, 1);
  CHECK(viewport_is(kCyan));
}

TEST_CASE("the products of a light and a material have the material's alpha") {
  LEGACY_CONTEXT(1, 1);
  use_stages({{GL_FRAGMENT_SHADER, "void main() { gl_FragColor = gl_FrontLightProduct[0].diffuse; }"}});
  glLightfv(GL_LIGHT0, GL_DIFFUSE, kBlank.normalized().data());
  glMaterialfv(GL_FRONT, GL_DIFFUSE, kWhite.normalized().data());
  glRecti(-1, -1, 1, 1);
  CHECK(picture_is({"K"}));
}

}  // namespace
}  // namespace paneless::test
