#include "geometry.h"
#include "support/test.h"

namespace paneless::test {
namespace {

constexpr GLenum kComparisons[] = {GL_NEVER,   GL_LESS,     GL_EQUAL,  GL_LEQUAL,
                                   GL_GREATER, GL_NOTEQUAL, GL_GEQUAL, GL_ALWAYS};
// For each of those, what passes of a value that is less than, equal to and greater than the stored one.
constexpr const char* kPassing[] = {"...", "R..", ".R.", "RR.", "..R", "R.R", ".RR", "RRR"};

Verdict stencil_is(GLint expected) {
  glStencilFunc(GL_EQUAL, expected, 0xff);
  glStencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
  glDisable(GL_DEPTH_TEST);
  clear_to(kBlank);
  set_color(kGreen);
  draw_quad();
  return viewport_is(kGreen);
}

TEST_CASE("each blend factor weighs the source") {
  const Context gl;
  use_color({200, 100, 50, 153});
  glEnable(GL_BLEND);
  glBlendColor(0.1f, 0.3f, 0.5f, 0.9f);
  const std::pair<GLenum, Rgba> cases[] = {
      {GL_ZERO, {0, 0, 0, 0}},
      {GL_ONE, {200, 100, 50, 153}},
      {GL_SRC_COLOR, {157, 39, 10, 92}},
      {GL_ONE_MINUS_SRC_COLOR, {43, 61, 40, 61}},
      {GL_DST_COLOR, {40, 40, 50, 122}},
      {GL_ONE_MINUS_DST_COLOR, {160, 60, 0, 31}},
      {GL_SRC_ALPHA, {120, 60, 30, 92}},
      {GL_ONE_MINUS_SRC_ALPHA, {80, 40, 20, 61}},
      {GL_DST_ALPHA, {160, 80, 40, 122}},
      {GL_ONE_MINUS_DST_ALPHA, {40, 20, 10, 31}},
      {GL_CONSTANT_COLOR, {20, 30, 25, 138}},
      {GL_ONE_MINUS_CONSTANT_COLOR, {180, 70, 25, 15}},
      {GL_CONSTANT_ALPHA, {180, 90, 45, 138}},
      {GL_ONE_MINUS_CONSTANT_ALPHA, {20, 10, 5, 15}},
      {GL_SRC_ALPHA_SATURATE, {40, 20, 10, 153}},
  };
  for (const auto& [factor, expected] : cases) {
    CAPTURE(factor);
    clear_to({51, 102, 255, 204});
    glBlendFunc(factor, GL_ZERO);
    draw_quad();
    CHECK(viewport_is(expected, 1));
  }
}

TEST_CASE("each blend equation combines colour and alpha apart") {
  const Context gl;
  use_color({200, 100, 50, 30});
  glEnable(GL_BLEND);
  glBlendFuncSeparate(GL_ONE, GL_ONE, GL_ZERO, GL_ONE);
  const std::pair<GLenum, Rgba> cases[] = {
      {GL_FUNC_ADD, {255, 220, 60, 90}},
      {GL_FUNC_SUBTRACT, {120, 0, 40, 90}},
      {GL_FUNC_REVERSE_SUBTRACT, {0, 20, 0, 90}},
      {GL_MIN, {80, 100, 10, 90}},
      {GL_MAX, {200, 120, 50, 90}},
  };
  for (const auto& [equation, expected] : cases) {
    CAPTURE(equation);
    clear_to({80, 120, 10, 90});
    glBlendEquationSeparate(equation, GL_FUNC_ADD);
    draw_quad();
    CHECK(viewport_is(expected, 1));
  }
}

TEST_CASE("a target with no alpha blends as if it were opaque") {
  const Context gl;
  const GLuint texture = make_texture(16, 16);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 16, 16, 0, GL_RGB, GL_UNSIGNED_BYTE, nullptr);
  make_framebuffer_on(texture);
  clear_to({0, 0, 255, 0});
  use_color({255, 0, 0, 0});
  glEnable(GL_BLEND);
  glBlendFunc(GL_DST_ALPHA, GL_ONE_MINUS_DST_ALPHA);
  draw_quad();
  draw_quad();
  CHECK(viewport_is(kRed));
}

TEST_CASE("blending, masks and the scissor change from draw to draw") {
  const Context gl({.width = 5, .height = 1});
  clear_to(kBlue);
  use_color(kYellow);
  draw_column(0);
  glEnable(GL_BLEND);
  glBlendFunc(GL_CONSTANT_COLOR, GL_ONE);
  glBlendColor(1, 0, 0, 0);
  draw_column(1);
  glBlendColor(0, 1, 0, 0);
  draw_column(2);
  glDisable(GL_BLEND);
  glColorMask(GL_FALSE, GL_FALSE, GL_TRUE, GL_TRUE);
  glEnable(GL_SCISSOR_TEST);
  glScissor(3, 0, 1, 1);
  draw_quad();
  CHECK(picture_is({"YMCKB"}));
}

TEST_CASE("each depth function passes what it names") {
  const Context gl({.width = 3, .height = 1, .depth_stencil = true});
  use_color(kRed);
  glEnable(GL_DEPTH_TEST);
  for (size_t i = 0; i < std::size(kComparisons); ++i) {
    CAPTURE(i);
    glDepthFunc(GL_ALWAYS);
    draw_quad();
    clear_to(kBlank);
    glDepthFunc(kComparisons[i]);
    for (int x : {0, 1, 2}) draw_column(x, 0.5f * static_cast<float>(x - 1));
    CHECK(picture_is({kPassing[i]}));
  }
}

TEST_CASE("depth is written only with the test and the mask on") {
  const Context gl({.width = 3, .height = 1, .depth_stencil = true});
  use_color(kRed);
  draw_column(0, -0.5f);
  glEnable(GL_DEPTH_TEST);
  draw_column(1, -0.5f);
  glDepthMask(GL_FALSE);
  draw_column(2, -0.5f);
  set_color(kGreen);
  draw_quad();
  CHECK(picture_is({"GRG"}));
}

TEST_CASE("depth and stencil tests pass where there is no such buffer") {
  const Context gl;
  use_color(kGreen);
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_NEVER);
  glEnable(GL_STENCIL_TEST);
  glStencilFunc(GL_NEVER, 0, 0);
  draw_quad();
  CHECK(viewport_is(kGreen));
}

TEST_CASE("z is clipped to -1 and 1, and mapped to the depth range") {
  const Context gl({.width = 4, .height = 1});
  use_fragment_shader("void main() { gl_FragColor = vec4(gl_FragCoord.z, 0.0, 0.0, 1.0); }");
  glDepthRangef(0.8f, 0.4f);
  int x = 0;
  for (float z : {-1.1f, -0.5f, 0.5f, 1.1f}) draw_column(x++, z);
  CHECK(pixels_are({0, 0, 4, 1}, {kBlank, {179, 0, 0, 255}, {128, 0, 0, 255}, kBlank}, 1));
}

TEST_CASE("polygon offset settles a tie in depth") {
  const Context gl({.width = 3, .height = 1, .depth_stencil = true});
  use_color(kRed);
  glEnable(GL_DEPTH_TEST);
  draw_quad();
  set_color(kGreen);
  glPolygonOffset(0, -4);
  draw_column(0);
  glEnable(GL_POLYGON_OFFSET_FILL);
  draw_column(1);
  glPolygonOffset(0, 4);
  draw_column(2);
  CHECK(picture_is({"RGR"}));
}

TEST_CASE("each stencil function compares the masked reference") {
  const Context gl({.width = 3, .height = 1, .depth_stencil = true});
  use_color(kRed);
  glEnable(GL_STENCIL_TEST);
  glClearStencil(0x25);
  glClear(GL_STENCIL_BUFFER_BIT);
  for (size_t i = 0; i < std::size(kComparisons); ++i) {
    CAPTURE(i);
    clear_to(kBlank);
    for (int x : {0, 1, 2}) {
      glStencilFunc(kComparisons[i], 0x74 + x, 0x0f);
      draw_column(x);
    }
    CHECK(picture_is({kPassing[i]}));
  }
}

TEST_CASE("each stencil operation changes the stored value") {
  const Context gl({.depth_stencil = true});
  use_color(kRed);
  glEnable(GL_STENCIL_TEST);
  struct Case {
    GLenum operation;
    GLint before, reference, after;
  };
  const Case cases[] = {
      {GL_KEEP, 5, 9, 5},     {GL_ZERO, 5, 9, 0},        {GL_REPLACE, 5, 9, 9},     {GL_REPLACE, 5, 300, 255},
      {GL_REPLACE, 5, -1, 0}, {GL_INCR, 5, 9, 6},        {GL_INCR, 255, 9, 255},    {GL_DECR, 0, 9, 0},
      {GL_INVERT, 5, 9, 250}, {GL_INCR_WRAP, 255, 9, 0}, {GL_DECR_WRAP, 0, 9, 255},
  };
  for (const Case& test : cases) {
    CAPTURE(test.operation, test.before, test.reference);
    glClearStencil(test.before);
    glClear(GL_STENCIL_BUFFER_BIT);
    glStencilFunc(GL_ALWAYS, test.reference, 0xff);
    glStencilOp(GL_KEEP, GL_KEEP, test.operation);
    draw_quad();
    CHECK(stencil_is(test.after));
  }
}

TEST_CASE("stencil failure, depth failure and each face have their own operations") {
  const Context gl({.depth_stencil = true});
  use_color(kRed);
  glEnable(GL_STENCIL_TEST);
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_NEVER);
  glStencilFuncSeparate(GL_FRONT, GL_NEVER, 0x30, 0xff);
  glStencilOpSeparate(GL_FRONT, GL_REPLACE, GL_ZERO, GL_ZERO);
  glStencilOpSeparate(GL_BACK, GL_ZERO, GL_INVERT, GL_ZERO);
  glStencilMaskSeparate(GL_BACK, 0x03);
  draw_quad();
  draw_quad(1, -1, -1, 1);
  CHECK(stencil_is(0x33));
}

TEST_CASE("a discarded fragment writes no depth and no stencil") {
  const Context gl({.depth_stencil = true});
  use_fragment_shader("void main() { if (gl_FragCoord.x > 0.0) discard; gl_FragColor = vec4(1.0); }");
  glEnable(GL_DEPTH_TEST);
  glEnable(GL_STENCIL_TEST);
  glStencilOp(GL_INCR, GL_INCR, GL_INCR);
  draw_quad(-1, -1, 1, 1, -0.5f);
  use_color(kBlue);
  draw_quad();
  CHECK(viewport_is(kBlue));
  CHECK(stencil_is(1));
}

TEST_CASE("sample coverage and alpha to coverage thin a multisampled draw", "[es3]") {
  const Context gl({.width = 3, .height = 1});
  GLuint samples = 0;
  glGenRenderbuffers(1, &samples);
  glBindRenderbuffer(GL_RENDERBUFFER, samples);
  glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, 3, 1);
  make_framebuffer(3, 1);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, samples);
  clear_to(kBlank);
  use_color(kRed);
  glEnable(GL_SAMPLE_COVERAGE);
  glSampleCoverage(0.5f, GL_FALSE);
  draw_column(0);
  draw_column(1);
  glSampleCoverage(0.5f, GL_TRUE);
  draw_column(1);
  glDisable(GL_SAMPLE_COVERAGE);
  glEnable(GL_SAMPLE_ALPHA_TO_COVERAGE);
  set_color({255, 0, 0, 0});
  draw_column(2);
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, gl.framebuffer());
  glBlitFramebuffer(0, 0, 3, 1, 0, 0, 3, 1, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer(GL_FRAMEBUFFER, gl.framebuffer());
  CHECK(pixels_are({0, 0, 3, 1}, {{128, 0, 0, 128}, kRed, kBlank}, 1));
}

}  // namespace
}  // namespace paneless::test
