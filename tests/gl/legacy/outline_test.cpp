// Polygon modes, smoothing and stipples.
#include <algorithm>
#include <cmath>

#include "fixture.h"

namespace paneless::test {
namespace {

// Its edges run through the centres of the outer pixels of 5 x 5.
void draw_ring(bool shows_top = true, Rgba last_color = kWhite) {
  glBegin(GL_QUADS);
  glVertex2f(0.5F, 0.5F);
  glVertex2f(4.5F, 0.5F);
  glEdgeFlag(shows_top);
  glVertex2f(4.5F, 4.5F);
  glEdgeFlag(GL_TRUE);
  give_color(last_color);
  glVertex2f(0.5F, 4.5F);
  glEnd();
}

TEST_CASE("the outline of a quad has no diagonal, and follows its edge flags and its face") {
  LEGACY_CONTEXT(5, 5);
  count_in_pixels();
  glPolygonMode(GL_FRONT, GL_LINE);
  glPolygonMode(GL_BACK, GL_POINT);
  SECTION("front") {
    draw_ring(false);
    CHECK(picture_is({"?...?", "W...W", "W...W", "W...W", "?WWW?"}));
  }
  SECTION("back") {
    glFrontFace(GL_CW);
    draw_ring(false);
    CHECK(picture_is({"W....", ".....", ".....", ".....", "W...W"}));
  }
  SECTION("flat") {
    glShadeModel(GL_FLAT);
    draw_ring(true, kRed);
    CHECK(picture_is({"?RRR?", "R...R", "R...R", "R...R", "?RRR?"}));
  }
  SECTION("culled") {
    glEnable(GL_CULL_FACE);
    glCullFace(GL_FRONT);
    draw_ring();
    CHECK(viewport_is(kBlank));
  }
  CHECK(get_floats(GL_POLYGON_MODE, 2) == Floats{GL_LINE, GL_POINT});
}

TEST_CASE("the outline of a quad has the colour of its face") {
  LEGACY_CONTEXT(5, 5);
  count_in_pixels();
  glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  glShadeModel(GENERATE(GL_SMOOTH, GL_FLAT));
  glEnable(GL_LIGHTING);
  glEnable(GL_LIGHT0);
  glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
  glLightModelfv(GL_LIGHT_MODEL_AMBIENT, Floats{0, 0, 0, 1}.data());
  glMaterialfv(GL_FRONT, GL_EMISSION, Floats{1, 0, 0, 1}.data());
  glMaterialfv(GL_BACK, GL_DIFFUSE, Floats{0, 1, 0, 1}.data());
  glNormal3f(0, 0, -1);  // Only the back is turned to the light.
  glBegin(GL_QUADS);
  for (const auto& [x, y] : {std::pair(0, 0), {4, 0}, {4, 1}, {0, 1}, {0, 3}, {0, 4}, {4, 4}, {4, 3}})
    glVertex2d(x + 0.5, y + 0.5);
  glEnd();
  glBegin(GL_POINTS);
  glVertex2f(2.5F, 2.5F);
  glEnd();
  CHECK(picture_is({"?GGG?", "?GGG?", "..R..", "?RRR?", "?RRR?"}));
}

TEST_CASE("the outline of a quad has its polygon's depth offset") {
  LEGACY_CONTEXT(8, 8);
  count_in_pixels();
  glEnable(GL_DEPTH_TEST);
  const auto [mode, offset] =
      GENERATE(std::pair(GL_LINE, GL_POLYGON_OFFSET_LINE), std::pair(GL_POINT, GL_POLYGON_OFFSET_POINT));
  glPolygonMode(GENERATE(GL_FRONT, GL_FRONT_AND_BACK), mode);
  glPolygonOffset(-2, 0);
  // In the window, the depth is 0.5 along the bottom edge, and grows by 0.05 with each row.
  const auto depth_of_bottom_edge = [] {
    glClear(GL_DEPTH_BUFFER_BIT);
    glBegin(GL_QUADS);
    for (const auto& [x, y] : {std::pair(1, 0), {5, 0}, {5, 4}, {1, 4}})
      glVertex3d(x + 0.5, y + 0.5, -0.1 * y);
    glEnd();
    Floats row(8);
    glReadPixels(0, 0, 8, 1, GL_DEPTH_COMPONENT, GL_FLOAT, row.data());
    return std::lround(1000 * std::ranges::min(row));
  };
  glEnable(offset);
  CHECK(depth_of_bottom_edge() == 400);
  GL_PROC(glPolygonOffsetClamp)(-2, 0, -0.03F);
  CHECK(depth_of_bottom_edge() == 470);
  glPolygonOffset(0, 1 << 16);
  CHECK(depth_of_bottom_edge() > 500);
  glDisable(offset);
  CHECK(depth_of_bottom_edge() == 500);
}

void draw_shape(GLenum mode, std::initializer_list<std::array<double, 3>> corners) {
  glBegin(mode);
  for (const auto& [x, y, z] : corners) glVertex3d(x + 0.5, y + 0.5, z);
  glEnd();
}

void use_vertex_shader(const std::string& body, const std::string& declarations = "") {
  use_stages({{GL_VERTEX_SHADER, declarations + "void main() { gl_Position = ftransform(); " + body + " }"}});
}

// Binds a framebuffer of four samples, and gives a function that resolves it into the pbuffer.
auto start_multisampling(int width, int height) {
  const GLuint framebuffer = make_framebuffer(width, height);
  GLint renderbuffer = 0;
  glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
                                        GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME, &renderbuffer);
  glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
  glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, width, height);
  clear_to(kBlank);
  return [=] {
    glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
  };
}

TEST_CASE("under a vertex shader an outline is culled, coloured and offset as its polygon is") {
  LEGACY_CONTEXT(5, 5);
  count_in_pixels();
  use_vertex_shader("gl_FrontColor = vec4(1, 0, 0, 1); gl_BackColor = vec4(0, 1, 0, 1);");
  glEnable(GL_DEPTH_TEST);
  glRecti(0, 0, 5, 5);
  glEnable(GL_VERTEX_PROGRAM_TWO_SIDE);
  glEnable(GL_CULL_FACE);
  glEnable(GL_POLYGON_OFFSET_LINE);
  glPolygonOffset(0, -4);
  glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  glFrontFace(GL_CW);
  draw_ring();
  CHECK(viewport_is(kRed));
  glCullFace(GL_FRONT);
  draw_ring();
  CHECK(picture_is({"GGGGG", "GRRRG", "GRRRG", "GRRRG", "GGGGG"}));
}

TEST_CASE("an outline has the flat inputs, the face and the number of its polygon") {
  LEGACY_CONTEXT(6, 3);
  count_in_pixels();
  // With so many varyings, each piece of an outline is an invocation of its own.
  const std::string padding = GENERATE("vec4 padding[1];", "vec4 padding[7];");
  use_program("#version 150 compatibility\nflat out int last; out " + padding + R"(
    void main() { gl_Position = ftransform(); last = gl_VertexID; padding[0] = vec4(1); })",
              "#version 150\nflat in int last; out vec4 color; in " + padding + R"(
    void main() { color = vec4(gl_PrimitiveID, last == 4 * gl_PrimitiveID + 3, gl_FrontFacing, padding[0]); })");
  const GLenum mode = GENERATE(GL_LINE, GL_FILL);
  glPolygonMode(GL_FRONT_AND_BACK, mode);
  draw_shape(
      GL_QUADS,
      {{-0.2, -0.2}, {2.2, -0.2}, {2.2, 2.2}, {-0.2, 2.2}, {2.8, -0.2}, {2.8, 2.2}, {5.2, 2.2}, {5.2, -0.2}});
  CHECK(picture_is({"CCCYYY", mode == GL_LINE ? "C.CY.Y" : "CCCYYY", "CCCYYY"}));
}

TEST_CASE("all of a polygon has one primitive number") {
  LEGACY_CONTEXT(4, 4);
  use_stages(
      {{GL_FRAGMENT_SHADER, "#version 150\nout vec4 c; void main() { c = vec4(gl_PrimitiveID, 1, 0, 1); }"}});
  draw_shape(GL_POLYGON, {{-2, -2}, {1, -2}, {2, 0}, {1, 1}, {-2, 1}, {-3, 0}});
  CHECK(viewport_is(kGreen));
}

TEST_CASE("where a plane cuts a polygon, its outline has an edge") {
  LEGACY_CONTEXT(5, 5);
  count_in_pixels();
  glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  double depth = 0;
  SECTION("a clip plane") {
    glClipPlane(GL_CLIP_PLANE1, std::array{-1.0, 0.0, 0.0, 2.5}.data());
    glEnable(GL_CLIP_PLANE1);
  }
  SECTION("a clip distance") {
    use_vertex_shader("gl_FrontColor = gl_Color; gl_ClipDistance[0] = 2.5 - gl_Vertex.x;", "#version 130\n");
    glEnable(GL_CLIP_DISTANCE0);
  }
  SECTION("the near plane") {
    depth = 2;
  }
  SECTION("the far plane") {
    depth = -2;
  }
  draw_shape(GL_POLYGON, {{0, 0}, {4, 0, depth}, {4, 4, depth}, {0, 4}});
  CHECK(picture_is({"WWW..", "W.W..", "W.W..", "W.W..", "WWW.."}));
}

TEST_CASE("faces of two modes land in their order") {
  LEGACY_CONTEXT(3, 3);
  count_in_pixels();
  glPolygonMode(GL_BACK, GL_LINE);
  glBegin(GL_QUADS);
  const auto give = [](Rgba color, std::initializer_list<std::array<double, 2>> corners) {
    give_color(color);
    for (const auto& [x, y] : corners) glVertex2d(x, y);
  };
  give(kRed, {{0, 0}, {3, 0}, {3, 3}, {0, 3}});
  give(kGreen, {{0.5, 0.5}, {0.5, 2.5}, {2.5, 2.5}, {2.5, 0.5}});
  give(kBlue, {{0, 0}, {1, 0}, {1, 3}, {0, 3}});
  glEnd();
  CHECK(picture_is({"BGG", "BRG", "BGG"}));
}

TEST_CASE("each instance has its outline") {
  LEGACY_CONTEXT(6, 3);
  count_in_pixels();
  use_vertex_shader("gl_Position.x += float(gl_InstanceID); gl_FrontColor = gl_Color;",
                    "#version 150 compatibility\n");
  glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  const GLfloat ring[] = {0.5, 0.5, 2.5, 0.5, 2.5, 2.5, 0.5, 2.5};
  glInterleavedArrays(GL_V2F, 0, ring);
  glDrawArraysInstanced(GL_QUADS, 0, 4, 2);
  CHECK(picture_is({"WWWWWW", "W.WW.W", "WWWWWW"}));
}

TEST_CASE("an outline follows the viewport index and the cull distances of its polygon") {
  LEGACY_CONTEXT(6, 3);
  SKIP_UNLESS(gl_version() >= 45 && has_gl_extension("GL_ARB_shader_viewport_layer_array"),
              "no such outputs");
  use_stages({{GL_VERTEX_SHADER, R"(#version 450 compatibility
    #extension GL_ARB_shader_viewport_layer_array : require
    void main() {
      gl_Position = vec4(gl_Vertex.xy - 0.5, 0, 1.5);
      gl_FrontColor = gl_Color;
      gl_Layer = 0;
      gl_ViewportIndex = 1;
      gl_ClipDistance[3] = 1.0;
      gl_CullDistance[0] = gl_Vertex.z;
    })"}});
  GL_PROC(glViewportIndexedf)(1, 3, 0, 3, 3);
  glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  draw_shape(GL_QUADS, {{-1, -1, 1}, {1, -1, -1}, {1, 1, -1}, {-1, 1, -1}});
  give_color(kRed);
  draw_shape(GL_QUADS, {{-1, -1, -1}, {1, -1, -1}, {1, 1, -1}, {-1, 1, -1}});
  CHECK(picture_is({"...WWW", "...W.W", "...WWW"}));
}

TEST_CASE("an outline interpolates with perspective and without") {
  LEGACY_CONTEXT(5, 1);
  count_in_pixels();
  use_program(
      R"(#version 130
    out float a; noperspective out float b;
    void main() { gl_Position = ftransform() * (1.0 + gl_Vertex.z * 2.0); a = b = gl_Vertex.z; })",
      "#version 130\nin float a; noperspective in float b; void main() { gl_FragColor = vec4(a, b, 0, 1); }");
  glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  glEnable(GL_DEPTH_CLAMP);
  draw_shape(GL_QUADS, {{0, 0, 0}, {4, 0, 1}, {4, 9, 1}, {0, 9, 0}});
  CHECK(pixel_is(2, 0, {64, 128, 0, 255}, 1));
}

TEST_CASE("an outline is captured and counted as the triangles of its polygon") {
  LEGACY_CONTEXT(5, 5);
  count_in_pixels();
  const GLuint program = glCreateProgram();
  attach_shader(program, GL_VERTEX_SHADER,
                "void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; }");
  const char* name = "gl_Position";
  glTransformFeedbackVaryings(program, 1, &name, GL_INTERLEAVED_ATTRIBS);
  link_and_use(program);
  glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, make_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, Floats(256)));
  glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  const GLenum target = GENERATE(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, GL_PRIMITIVES_GENERATED);
  GLuint query = 0;
  glGenQueries(1, &query);
  glBeginQuery(target, query);
  glBeginTransformFeedback(GL_TRIANGLES);
  draw_ring();
  draw_ring();
  glEndTransformFeedback();
  glEndQuery(target);
  GLuint count = 0;
  glGetQueryObjectuiv(query, GL_QUERY_RESULT, &count);
  CHECK(count == 4);
  CHECK(picture_is({"WWWWW", "W...W", "W...W", "W...W", "WWWWW"}));
}

TEST_CASE("the corners of a polygon are points like any other") {
  LEGACY_CONTEXT(4, 2);
  count_in_pixels();
  glPolygonMode(GL_FRONT_AND_BACK, GL_POINT);
  glPointSize(4);
  GL_PROC(glPointParameterfv)(GL_POINT_DISTANCE_ATTENUATION, Floats{4, 0, 0}.data());
  const GLenum mode = GENERATE(GL_TRIANGLES, GL_POLYGON);
  draw_shape(mode, {{0.5, 0.5}, {20, 0}, {20, 20}});
  CHECK(picture_is({"WW..", "WW.."}));
  make_texture(2, 2, {kRed, kGreen, kBlue, kYellow});
  glEnable(GL_TEXTURE_2D);
  glEnable(GL_POINT_SPRITE);
  glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE);
  glFrontFace(GENERATE(GL_CW, GL_CCW));
  draw_shape(mode, {{0.5, 0.5}, {20, 0}, {20, 20}});
  CHECK(picture_is({"RG..", "BY.."}));
  draw_shape(mode, {{2.5, 0.5}, {20, 20}, {20, 0}});
  CHECK(picture_is({"RGRG", "BYBY"}));
}

TEST_CASE("the stipple runs on round an outline") {
  LEGACY_CONTEXT(5, 5);
  count_in_pixels();
  if (GENERATE(false, true)) use_vertex_shader("gl_FrontColor = gl_Color;");
  glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  glEnable(GL_LINE_STIPPLE);
  glLineStipple(2, 0b0010'0101);
  draw_shape(GENERATE(GL_QUADS, GL_POLYGON), {{0, 0}, {4, 0}, {4, 4}, {0, 4}});
  CHECK(picture_is({".WW..", ".....", ".....", "....W", "WW..W"}));
}

TEST_CASE("a stippled line is smooth or multisampled too") {
  LEGACY_CONTEXT(8, 2);
  count_in_pixels();
  glEnable(GL_LINE_STIPPLE);
  glLineStipple(2, 0b0101);
  const auto draw = [] { draw_shape(GL_LINE_STRIP, {{-0.5, 0.5}, {2.5, 0.5}, {7.5, 0.5}}); };
  Rgba half{255, 255, 255, 128};
  SECTION("smooth") {
    glEnable(GL_LINE_SMOOTH);
    draw();
  }
  SECTION("multisampled") {
    const auto resolve = start_multisampling(8, 2);
    draw();
    resolve();
    half = {128, 128, 128, 128};
  }
  for (const int y : {0, 1})
    CHECK(pixels_are({0, y, 8, 1}, {half, half, kBlank, kBlank, half, half, kBlank, kBlank}, 1));
}

TEST_CASE("with multisampling off a smooth line has its coverage in alpha") {
  LEGACY_CONTEXT(4, 2);
  count_in_pixels();
  const auto resolve = start_multisampling(4, 2);
  glDisable(GL_MULTISAMPLE);
  glEnable(GL_LINE_SMOOTH);
  draw_shape(GL_LINES, {{-1, 0.25}, {5, 0.25}});
  resolve();
  CHECK(pixels_are({1, 0, 1, 2}, {{255, 255, 255, 191}, {255, 255, 255, 64}}, 2));
}

TEST_CASE("a smooth polygon has its coverage in alpha, and no seam") {
  LEGACY_CONTEXT(4, 4);
  count_in_pixels();
  glEnable(GL_POLYGON_SMOOTH);
  GENERATE(false, true) ? glRectf(0.25F, -1, 3.25F, 5) : glRectf(3.25F, -1, 0.25F, 5);
  for (const int y : {0, 1, 2, 3})
    CHECK(pixels_are({0, y, 4, 1}, {{255, 255, 255, 191}, kWhite, kWhite, {255, 255, 255, 64}}, 2));
}

TEST_CASE("fragments that the polygon stipple drops store nothing, and leave derivatives alone") {
  LEGACY_CONTEXT(4, 2);
  SKIP_UNLESS(gl_version() >= 43, "no storage buffers");
  use_stages({{GL_FRAGMENT_SHADER, R"(#version 430
    buffer Counts { int count; }; out vec4 color;
    void main() { atomicAdd(count, 1); color = vec4(0, dFdx(gl_FragCoord.x), 0, 1); })"}});
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, make_buffer<GLint>(GL_SHADER_STORAGE_BUFFER, {0}));
  glEnable(GL_POLYGON_STIPPLE);
  glPolygonStipple(std::vector<GLubyte>(128, 0xAA).data());
  glRecti(-1, -1, 1, 1);
  CHECK(picture_is({"G.G.", "G.G."}));
  CHECK(read_buffer<GLint>(GL_SHADER_STORAGE_BUFFER, 1)[0] == 4);
}

}  // namespace
}  // namespace paneless::test
