// Calls whose result GL leaves undefined, and that programs count on.
#include "fixture.h"
#include "gl/texture/probe.h"

namespace paneless::test {
namespace {

void draw_with(const std::string& declarations, const std::string& color) {
  const GLuint program = glCreateProgram();
  attach_body(program, GL_VERTEX_SHADER,
              "void main() { gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1); }");
  attach_body(program, GL_FRAGMENT_SHADER, declarations + "out vec4 c; void main() { c = " + color + "; }");
  link_and_use(program);
  glDrawArrays(GL_TRIANGLES, 0, 3);
}

TEST_CASE("a clear of another type gives a buffer its bits") {
  DESKTOP_CONTEXT(1);
  const GLuint texture = bind_new_texture(GL_TEXTURE_2D);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RG32UI, 1, 1, 0, GL_RG_INTEGER, GL_UNSIGNED_INT, std::array{7, 7}.data());
  make_framebuffer_on(texture);
  glClearBufferfv(GL_COLOR, 0, std::array<GLfloat, 4>{0, 1}.data());
  std::array<GLuint, 2> value{};
  glReadPixels(0, 0, 1, 1, GL_RG_INTEGER, GL_UNSIGNED_INT, value.data());
  CHECK(value == std::array<GLuint, 2>{0, 0x3f800000});
}

TEST_CASE("an input of another type than its array gets the bits") {
  DESKTOP_CONTEXT(1);
  const auto draw = [] { glDrawArrays(GL_POINTS, 0, 2); };
  capture_value("bone", "layout(location = 0) in int bone;");
  glEnableVertexAttribArray(0);
  make_buffer(GL_ARRAY_BUFFER, std::vector{7, 0x7f800001});
  glVertexAttribPointer(0, 1, GL_FLOAT, GL_FALSE, 0, nullptr);
  CHECK(captured(GL_POINTS, draw) == std::vector{7, 0x7f800001});
  make_buffer(GL_ARRAY_BUFFER, std::vector<GLshort>{1, 2});
  glVertexAttribPointer(0, 1, GL_SHORT, GL_FALSE, 0, nullptr);
  CHECK(captured(GL_POINTS, draw) == std::vector{0x3f800000, 0x40000000});
}

TEST_CASE("integers are read with a linear filter, and by a sampler of the other sign") {
  DESKTOP_CONTEXT(1);
  const std::string sign = GENERATE("u", "i");
  bind_new_texture(GL_TEXTURE_2D, GENERATE(GL_NEAREST, GL_LINEAR));
  glTexImage2D(GL_TEXTURE_2D, 0, GL_R32UI, 2, 1, 0, GL_RED_INTEGER, GL_UNSIGNED_INT,
               std::array{3, -77}.data());
  draw_with("uniform " + sign + "sampler2D t;", "vec4(0, int(texture(t, vec2(0.6)).r) == -77, 0, 1)");
  CHECK(viewport_is(kGreen));

  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_BUFFER, texture);
  glTexBuffer(GL_TEXTURE_BUFFER, GL_R32I, make_buffer(GL_TEXTURE_BUFFER, std::vector{-77}));
  draw_with("uniform " + sign + "samplerBuffer t;", "vec4(0, 0, int(texelFetch(t, 0).r) == -77, 1)");
  CHECK(viewport_is(kBlue));
}

TEST_CASE("the core profile takes the binds of EXT_framebuffer_object, with any name") {
  DESKTOP_CONTEXT(1);
  CHECK_GL_ERROR(glBindFramebuffer(GL_FRAMEBUFFER, 50), GL_INVALID_OPERATION);
  GL_PROC(glBindFramebufferEXT)(GL_FRAMEBUFFER, 50);
  GL_PROC(glBindRenderbufferEXT)(GL_RENDERBUFFER, 60);
  CHECK(get_integer(GL_FRAMEBUFFER_BINDING) == 50);
  CHECK(get_integer(GL_RENDERBUFFER_BINDING) == 60);
}

TEST_CASE("the core profile draws with no vertex array bound") {
  DESKTOP_CONTEXT(1);
  glBindVertexArray(0);
  use_color(kRed);
  bind_positions({{-1, -1}, {3, -1}, {-1, 3}});
  glDrawArrays(GL_TRIANGLES, 0, 3);
  CHECK(viewport_is(kRed));
}

TEST_CASE("a format with no size keeps all the bits of shorts") {
  DESKTOP_CONTEXT(1);
  bind_new_texture(GL_TEXTURE_2D);
  GLushort value[2] = {0x1234};
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RED, 1, 1, 0, GL_RED, GL_UNSIGNED_SHORT, value);
  value[0] = 0;
  glGetTexImage(GL_TEXTURE_2D, 0, GL_RED, GL_UNSIGNED_SHORT, value);
  CHECK(value[0] == 0x1234);
}

TEST_CASE("a long array of scalars takes a word for each") {
  DESKTOP_CONTEXT(1);
  draw_with("uniform float values[5000]; uniform int index = 4999;", "vec4(0, values[index], 0, 1)");
  glUniform1f(uniform("values[4999]"), 1);
  glDrawArrays(GL_TRIANGLES, 0, 3);
  CHECK(viewport_is(kGreen));
}

TEST_CASE("an image that is only written takes the format of its unit, whichever the shader names") {
  DESKTOP_CONTEXT(1);
  SKIP_UNLESS(gl_version() >= 42, "no images");
  glBindImageTexture(0, make_texture(1, 1, {kRed}), 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_RGBA8);
  draw_with(
      "layout(rgba32f) writeonly uniform image2D image; vec4 put(vec4 v) { imageStore(image, ivec2(0), v); "
      "return v; }",
      "put(vec4(0, 1, 0, 1))");
  glMemoryBarrier(GL_TEXTURE_UPDATE_BARRIER_BIT);
  Rgba texel{};
  glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, &texel);
  CHECK(texel == kGreen);
}

TEST_CASE("derivatives stay defined beside fragments that were discarded") {
  SKIP_UNLESS(has_desktop_gl(), "no desktop GL");
  const Context gl({.width = 2, .height = 2, .desktop = true});
  draw_with(
      "float slope() { if (gl_FragCoord.x < 1) discard; return dFdx(gl_FragCoord.x * gl_FragCoord.x); }",
      "vec4(0, slope() == 2, 0, 1)");
  CHECK(picture_is({".G", ".G"}));
}

}  // namespace
}  // namespace paneless::test
