#include "probe.h"

namespace paneless::test {
namespace {

TEST_CASE("a sampler object overrides the texture's state until it is deleted", "[es3]") {
  const Context gl({.width = 1, .height = 1});
  make_texture(2, 1, {kBlack, kWhite});
  GLuint sampler = 0;
  glGenSamplers(1, &sampler);
  glBindSampler(0, sampler);
  glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  CHECK_GL_ERROR(glSamplerParameteri(sampler, GL_TEXTURE_BASE_LEVEL, 1), GL_INVALID_ENUM);
  draw_lookup("sampler2D", "texture(image, vec2(0.625, 0.5))");
  CHECK(viewport_is({191, 191, 191, 255}, 1));
  glDeleteSamplers(1, &sampler);
  draw_quad();
  CHECK(viewport_is(kWhite));
}

TEST_CASE("a unit follows a texture whose levels another unit has had gathered", "[es3]") {
  const Context gl;
  use_fragment_shader(R"(#version 300 es
      uniform sampler2D plain, mipmapped;
      out lowp vec4 color;
      void main() { color = vec4(texture(plain, vec2(0.5)).rg, textureLod(mipmapped, vec2(0.5), 0.0).ba); })");
  const GLuint texture = bind_new_texture(GL_TEXTURE_2D, GL_NEAREST_MIPMAP_NEAREST);
  fill_level(GL_TEXTURE_2D, 0, 2, kRed);
  fill_level(GL_TEXTURE_2D, 1, 1, kRed);
  GLuint sampler = 0;
  glGenSamplers(1, &sampler);
  glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glBindSampler(0, sampler);
  glActiveTexture(GL_TEXTURE1);
  glBindTexture(GL_TEXTURE_2D, texture);
  static constexpr float kTriangle[] = {-1, -1, 3, -1, -1, 3};
  glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, kTriangle);
  glEnableVertexAttribArray(0);
  glUniform1i(uniform("mipmapped"), 1);
  glDrawArrays(GL_TRIANGLES, 0, 3);
  glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 2, GL_RGBA, GL_UNSIGNED_BYTE, std::vector(4, kCyan).data());
  glDrawArrays(GL_TRIANGLES, 0, 3);
  CHECK(viewport_is(kCyan));
}

TEST_CASE("a swizzle applies on top of the format's own", "[es3]") {
  const Context gl;
  bind_new_texture(GL_TEXTURE_2D);
  const uint8_t texel[] = {70, 9};
  glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE_ALPHA, 1, 1, 0, GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE, texel);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_R, GL_ALPHA);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_A, GL_GREEN);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_B, GL_ONE);
  draw_texture();
  CHECK(viewport_is({9, 70, 255, 70}));
}

TEST_CASE("integers cannot be filtered", "[es3]") {
  const Context gl;
  bind_new_texture(GL_TEXTURE_2D);
  const uint16_t texel[] = {0, 1, 0};
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB16UI, 1, 1, 0, GL_RGB_INTEGER, GL_UNSIGNED_SHORT, texel);
  draw_lookup("usampler2D", "texture(image, uv)");
  CHECK(viewport_is(kGreen));
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
  draw_quad();
  CHECK(viewport_is(kBlack));
}

TEST_CASE("a depth texture is compared, or gives its stencil", "[es31]") {
  const Context gl({.width = 2, .height = 1});
  bind_new_texture(GL_TEXTURE_2D);
  const uint32_t texel = 0x80000000 | 51;
  glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH24_STENCIL8, 1, 1, 0, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8,
               &texel);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
  draw_lookup("sampler2DShadow", "texture(image, vec3(uv, uv.x))");
  CHECK(picture_is({"W."}));
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_NONE);
  glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_STENCIL_TEXTURE_MODE, GL_STENCIL_INDEX);
  draw_lookup("usampler2D", "float(texture(image, uv).r) / 255.0");
  CHECK(viewport_is({51, 51, 51, 51}));
}

TEST_CASE("the border is a texel of the texture's format") {
  const Context gl;
  SKIP_UNLESS(has_gl_extension("GL_EXT_texture_border_clamp"), "no custom border colours");
  const auto [format, expected] = GENERATE(table<GLenum, Rgba>({
      {GL_ALPHA, {0, 0, 0, 51}},
      {GL_LUMINANCE, {204, 204, 204, 255}},
      {GL_LUMINANCE_ALPHA, {204, 204, 204, 51}},
      {GL_RGB, {204, 153, 102, 255}},
  }));
  bind_new_texture(GL_TEXTURE_2D);
  glTexImage2D(GL_TEXTURE_2D, 0, static_cast<GLint>(format), 1, 1, 0, format, GL_UNSIGNED_BYTE, nullptr);
  const GLfloat border[] = {0.8F, 0.6F, 0.4F, 0.2F};
  glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR_EXT, border);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER_EXT);
  use_fragment_shader(
      "uniform sampler2D image; void main() { gl_FragColor = texture2D(image, vec2(3, 0.5)); }");
  draw_quad();
  CHECK(viewport_is(expected, 1));
  if (gl_version() < 30) return;
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_R, GL_ALPHA);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_A, GL_GREEN);
  draw_quad();
  CHECK(viewport_is({expected.a, expected.g, expected.b, expected.g}, 1));
}

TEST_CASE("an image unit stores to a texture in another format of its size", "[es31]") {
  const Context gl({.width = 2, .height = 1});
  const GLuint texture = bind_new_texture(GL_TEXTURE_2D);
  glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 2, 1);
  glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &kRed);
  glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_READ_WRITE, GL_R32UI);
  use_compute_program(R"(#version 310 es
    layout(local_size_x = 1) in;
    layout(r32ui) uniform highp uimage2D image;
    void main() { imageStore(image, ivec2(1, 0), imageLoad(image, ivec2(0)) | 0xff00u); })");
  glDispatchCompute(1, 1, 1);
  glMemoryBarrier(GL_TEXTURE_FETCH_BARRIER_BIT);
  draw_texture();
  CHECK(picture_is({"RY"}));
  CHECK_GL_ERROR(glBindImageTexture(0, make_texture(1, 1), 0, GL_FALSE, 0, GL_READ_ONLY, GL_RGBA8),
                 GL_INVALID_OPERATION);
}

TEST_CASE("a multisample texture reports its level, and is fetched by sample", "[es31]") {
  const Context gl;
  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, texture);
  glTexStorage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 3, GL_RGB8, 1, 1, GL_TRUE);
  GLint samples = 0;
  glGetTexLevelParameteriv(GL_TEXTURE_2D_MULTISAMPLE, 0, GL_TEXTURE_SAMPLES, &samples);
  CHECK(samples == 4);
  make_framebuffer(1, 1);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D_MULTISAMPLE, texture, 0);
  clear_to({0, 255, 0, 0});
  glBindFramebuffer(GL_FRAMEBUFFER, gl.framebuffer());
  draw_lookup("sampler2DMS", "texelFetch(image, ivec2(0), 3)", "310");
  CHECK(viewport_is(kGreen));
}

TEST_CASE("a stencil texture is sampled as unsigned integers", "[es31]") {
  const Context gl;
  bind_new_texture(GL_TEXTURE_2D);
  const uint8_t texel = 51;
  glTexImage2D(GL_TEXTURE_2D, 0, GL_STENCIL_INDEX8, 1, 1, 0, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &texel);
  draw_lookup("usampler2D", "vec4(texture(image, uv)) / 255.0");
  CHECK(viewport_is({51, 0, 0, 1}));
}

TEST_CASE("an image unit reaches one slice of a 3D texture", "[es31]") {
  const Context gl({.width = 3, .height = 1});
  const GLuint texture = bind_new_texture(GL_TEXTURE_3D);
  glTexStorage3D(GL_TEXTURE_3D, 1, GL_RGBA8, 1, 1, 3);
  glBindImageTexture(0, texture, 0, GL_FALSE, 1, GL_READ_WRITE, GL_R32UI);
  use_compute_program(R"(#version 310 es
    layout(local_size_x = 1) in;
    layout(r32ui) uniform highp uimage2D image;
    void main() { imageStore(image, ivec2(0), imageLoad(image, ivec2(0)) | 0xff00u); })");
  for (const Rgba color : {kRed, kBlue}) {
    const std::vector texels(3, color);
    glMemoryBarrier(GL_TEXTURE_UPDATE_BARRIER_BIT);
    glTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, 0, 1, 1, 3, GL_RGBA, GL_UNSIGNED_BYTE, texels.data());
    glDispatchCompute(1, 1, 1);
  }
  glMemoryBarrier(GL_TEXTURE_FETCH_BARRIER_BIT);
  draw_lookup("sampler3D", "texelFetch(image, ivec3(0, 0, gl_FragCoord.x), 0)");
  CHECK(picture_is({"BCB"}));
}

// SwiftShader allows 4,000 samplers, and the validation layer counts them.
TEST_CASE("more textures than a device has samplers can each have a state of their own", "[es3]") {
  const Context gl;
  const GLuint first = make_texture(1, 1, {kGreen});
  draw_texture();
  for (int i = 0; i < 4200; ++i) {
    make_texture(1, 1);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_LOD, static_cast<GLfloat>(i));
    draw_quad(0, 0, 0, 0);
  }
  clear_to(kRed);
  glBindTexture(GL_TEXTURE_2D, first);
  draw_quad();
  CHECK(viewport_is(kGreen));
}

}  // namespace
}  // namespace paneless::test
