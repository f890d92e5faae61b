#include "fixture.h"
#include "gl/texture/probe.h"

namespace paneless::test {
namespace {

// Fills the viewport with the texture, at one coordinate.
void draw_sample(GLfloat s = 0.5F) {
  glEnable(GL_TEXTURE_2D);
  glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_MODULATE);
  glTexCoord2f(s, 0.5F);
  glRectf(-1, -1, 1, 1);
}

Rgba first_texel() {
  Rgba texels[4];
  glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
  return texels[0];
}

GLint level_parameter(GLenum name) {
  GLint value = -1;
  glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, name, &value);
  return value;
}

TEST_CASE("each legacy format keeps its own channels, and spreads them as it is sampled") {
  LEGACY_CONTEXT(1, 1);
  const auto [format, size, sampled, stored] = GENERATE(table<GLenum, GLenum, Rgba, Rgba>({
      {GL_ALPHA4, GL_TEXTURE_ALPHA_SIZE, {255, 255, 255, 40}, {0, 0, 0, 40}},
      {1, GL_TEXTURE_LUMINANCE_SIZE, {10, 10, 10, 255}, {10, 0, 0, 255}},
      {GL_LUMINANCE_ALPHA32F_ARB, GL_TEXTURE_LUMINANCE_SIZE, {10, 10, 10, 40}, {10, 0, 0, 40}},
      {GL_INTENSITY12, GL_TEXTURE_INTENSITY_SIZE, {10, 10, 10, 10}, {10, 0, 0, 255}},
      {3, GL_TEXTURE_BLUE_SIZE, {10, 20, 30, 255}, {10, 20, 30, 255}},
  }));
  const Rgba texel{10, 20, 30, 40};
  bind_new_texture(GL_TEXTURE_2D);
  glTexImage2D(GL_TEXTURE_2D, 0, static_cast<GLint>(format), 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, &texel);
  CHECK(level_parameter(size) >= 8);
  CHECK(first_texel() == stored);
  draw_sample();
  CHECK(viewport_is(sampled));
}

TEST_CASE("an alpha texture can be drawn to, and gives no colour to a read or a blit") {
  LEGACY_CONTEXT(1, 1);
  const GLuint texture = bind_new_texture(GL_TEXTURE_2D);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_ALPHA, 1, 1, 0, GL_ALPHA, GL_UNSIGNED_BYTE, nullptr);
  make_framebuffer_on(texture);
  glColor4ub(10, 20, 30, 40);
  glRectf(-1, -1, 1, 1);
  CHECK(viewport_is({0, 0, 0, 40}));
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
  glBlitFramebuffer(0, 0, 1, 1, 0, 0, 1, 1, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  CHECK(viewport_is({0, 0, 0, 40}));
}

TEST_CASE("a buffer texture spreads luminance and alpha, and follows its buffer") {
  LEGACY_CONTEXT(1, 1);
  glTexBuffer(GL_TEXTURE_BUFFER, GL_LUMINANCE8_ALPHA8,
              make_buffer(GL_TEXTURE_BUFFER, std::vector<GLubyte>{1, 2, 3, 4}));
  use_program("#version 150 compatibility\nvoid main() { gl_Position = gl_Vertex; }",
              "#version 150\nuniform samplerBuffer texels; out vec4 color; void main() { color = "
              "texelFetch(texels, 1); }");
  glRectf(-1, -1, 1, 1);
  CHECK(viewport_is({3, 3, 3, 4}));
  const GLubyte alpha = 9;
  glBufferSubData(GL_TEXTURE_BUFFER, 3, 1, &alpha);
  glRectf(-1, -1, 1, 1);
  CHECK(viewport_is({3, 3, 3, 9}));
}

TEST_CASE("a depth texture is read as its mode says") {
  LEGACY_CONTEXT(1, 1);
  const auto [mode, expected] = GENERATE(table<GLint, Rgba>({{GL_LUMINANCE, {51, 51, 51, 255}},
                                                             {GL_INTENSITY, {51, 51, 51, 51}},
                                                             {GL_ALPHA, {255, 255, 255, 51}}}));
  const GLfloat depth = 0.2F;
  bind_new_texture(GL_TEXTURE_2D);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 1, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
  glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_TEXTURE_MODE, mode);
  draw_sample();
  CHECK(viewport_is(expected));
}

TEST_CASE("GL_GENERATE_MIPMAP averages depths") {
  LEGACY_CONTEXT(1, 1);
  const GLfloat depths[] = {0, 0.25F, 0.25F, 1};
  glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT32F, 2, 2, 0, GL_DEPTH_COMPONENT, GL_FLOAT, depths);
  GLfloat mean = 0;
  glGetTexImage(GL_TEXTURE_2D, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &mean);
  CHECK(mean == 0.375F);
}

void set_filters(GLint min, GLint mag) {
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, min);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, mag);
}

TEST_CASE("GL_CLAMP takes half of the border with a linear filter, and none without") {
  LEGACY_CONTEXT(1, 1);
  const std::string lookup =
      GENERATE("", "texture2D(t[0], gl_TexCoord[0].st)", "texture2DProj(t[0], gl_TexCoord[0] * 2.0, 0.5)");
  if (!lookup.empty())
    use_stages({{GL_FRAGMENT_SHADER, "uniform sampler2D t[2]; void main() { gl_FragColor = " + lookup +
                                         " + 0.0 * texture2D(t[1], vec2(0)); }"}});
  const Rgba texel{200, 0, 0, 200};
  make_texture(1, 1, {texel});
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP);
  const GLint min = GENERATE(GL_NEAREST, GL_LINEAR);
  const GLint mag = GENERATE(GL_NEAREST, GL_LINEAR);
  set_filters(min, mag);
  const auto filtered = [&](GLint filter) { return filter == GL_LINEAR ? Rgba{100, 0, 0, 100} : texel; };
  draw_sample(3);
  CHECK(viewport_is(filtered(mag), 2));
  // It is minified, though the coordinate is clamped all over.
  glBegin(GL_TRIANGLES);
  for (const auto& [x, y] : {std::pair(-1, -1), {3, -1}, {-1, 3}}) {
    glTexCoord2d(10 + 4 * x, 0.5);
    glVertex2i(x, y);
  }
  glEnd();
  CHECK(viewport_is(filtered(min), 2));
}

TEST_CASE("GL_CLAMP applies in a vertex shader") {
  LEGACY_CONTEXT(1, 1);
  use_stages({{GL_VERTEX_SHADER, R"(uniform sampler2D t;
    void main() { gl_Position = gl_Vertex; gl_FrontColor = texture2DLod(t, vec2(-2.0, 0.5), 0.0); })"}});
  make_texture(1, 1, {kWhite});
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP);
  set_filters(GL_LINEAR, GL_LINEAR);
  glRecti(-1, -1, 1, 1);
  CHECK(viewport_is({128, 128, 128, 128}, 1));
}

TEST_CASE("the border of an image is kept, changed, read and sampled") {
  LEGACY_CONTEXT(1, 1);
  std::vector<Rgba> texels(9, kRed);
  texels[4] = kGreen;
  bind_new_texture(GL_TEXTURE_2D);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 3, 3, 1, GL_RGBA, GL_UNSIGNED_BYTE, texels.data());
  CHECK(level_parameter(GL_TEXTURE_WIDTH) == 3);
  CHECK(level_parameter(GL_TEXTURE_BORDER) == 1);
  glTexSubImage2D(GL_TEXTURE_2D, 0, -1, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &(texels[3] = kBlue));
  std::vector<Rgba> read(9);
  glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, read.data());
  CHECK(read == texels);
  CHECK_GL_ERROR(glTexSubImage2D(GL_TEXTURE_2D, 0, 2, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, texels.data()),
                 GL_INVALID_VALUE);

  set_filters(GL_LINEAR, GL_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP);
  for (const auto& [wrap, s, color] : {std::tuple(GL_CLAMP, -2.0F, Rgba{0, 128, 128, 255}),
                                       {GL_CLAMP, 0.5F, kGreen},
                                       {GL_CLAMP_TO_BORDER, 3.0F, kRed},
                                       {GL_CLAMP_TO_EDGE, 3.0F, kGreen}}) {
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wrap);
    draw_sample(s);
    CHECK(viewport_is(color, 2));
  }
  CHECK_GL_ERROR(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, nullptr),
                 GL_INVALID_VALUE);
  CHECK_GL_ERROR(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 5, 5, 2, GL_RGBA, GL_UNSIGNED_BYTE, nullptr),
                 GL_INVALID_VALUE);
}

TEST_CASE("uploads, copies and reads are scaled, biased and mapped, and glGetTexImage is not") {
  LEGACY_CONTEXT(1, 1);
  const Rgba color{100, 0, 255, 255};
  clear_to(color);
  glPixelTransferf(GL_RED_SCALE, 0.5F);
  glPixelTransferf(GL_GREEN_BIAS, 0.2F);
  CHECK(read_pixel(0, 0) == Rgba{50, 51, 255, 255});
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, &color);
  CHECK(first_texel() == Rgba{50, 51, 255, 255});

  const GLushort inverse[] = {0xffff, 0};
  glPixelMapusv(GL_PIXEL_MAP_G_TO_G, 2, inverse);
  glPixelTransferi(GL_MAP_COLOR, GL_TRUE);
  glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, 1, 1, 0);
  CHECK(first_texel() == Rgba{0, 255, 0, 0});
  GLfloat map[2]{};
  glGetPixelMapfv(GL_PIXEL_MAP_G_TO_G, map);
  CHECK(Floats(map, map + 2) == Floats{1, 0});
  CHECK_GL_ERROR(glPixelMapfv(GL_PIXEL_MAP_I_TO_R, 3, map), GL_INVALID_VALUE);
  CHECK_GL_ERROR(glGetnPixelMapfv(GL_PIXEL_MAP_G_TO_G, 7, map), GL_INVALID_OPERATION);
}

TEST_CASE("luminance is read as the sum of red, green and blue, and stencil as bits") {
  LEGACY_CONTEXT(2, 1);
  glClearStencil(3);
  glClear(GL_STENCIL_BUFFER_BIT);
  clear_to({10, 20, 30, 40});
  GLubyte bytes[2]{};
  glReadPixels(0, 0, 1, 1, GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE, bytes);
  CHECK(std::pair<int, int>(bytes[0], bytes[1]) == std::pair(60, 40));
  bytes[0] = 1;
  glPixelStorei(GL_PACK_SKIP_PIXELS, 1);
  glReadPixels(0, 0, 2, 1, GL_STENCIL_INDEX, GL_BITMAP, bytes);
  CHECK(bytes[0] == 0b0110'0001);
  CHECK_GL_ERROR(glReadPixels(0, 0, 1, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, bytes), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glReadPixels(0, 0, 1, 1, GL_RED_INTEGER, GL_FLOAT, bytes), GL_INVALID_ENUM);
  CHECK_GL_ERROR(glReadPixels(0, 0, 1, 1, GL_RED, GL_BITMAP, bytes), GL_INVALID_ENUM);
}

TEST_CASE("there is no accumulation buffer") {
  LEGACY_CONTEXT(1, 1);
  CHECK(get_integer(GL_ACCUM_RED_BITS) == 0);
  CHECK_GL_ERROR(glClear(GL_ACCUM_BUFFER_BIT), GL_NO_ERROR);
  CHECK_GL_ERROR(glAccum(GL_LOAD, 1), GL_INVALID_OPERATION);
  CHECK_GL_ERROR(glDrawBuffer(GL_AUX0), GL_INVALID_OPERATION);
}

}  // namespace
}  // namespace paneless::test
