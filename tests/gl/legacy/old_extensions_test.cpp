// What old extensions have that the core did not take over as it was.
#include "fixture.h"

namespace paneless::test {
namespace {

TEST_CASE("a framebuffer of EXT_framebuffer_object is shared, and no other") {
  LEGACY_CONTEXT(1, 1);
  GLuint shared = 0;
  (GENERATE(true, false) ? GL_PROC(glGenFramebuffersEXT) : glGenFramebuffers)(1, &shared);
  GL_PROC(glBindFramebufferEXT)(GL_FRAMEBUFFER, shared);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, make_texture(1, 1, {kGreen}),
                         0);
  const GLuint own = make_framebuffer(1, 1);
  CHECK(own != shared);
  glFinish();
  {
    const Context other({.target = Target::none, .share = gl.handle(), .compat = true});
    CHECK_FALSE(glIsFramebuffer(own));
    CHECK(make_framebuffer(1, 1) != shared);
    glBindFramebuffer(GL_FRAMEBUFFER, shared);
    CHECK(pixel_is(0, 0, kGreen));
    glDeleteFramebuffers(1, &shared);
  }
  gl.make_current();
  CHECK_FALSE(glIsFramebuffer(shared));
}

TEST_CASE("the dot products of EXT_texture_env_dot3 are not scaled") {
  LEGACY_CONTEXT(1, 1);
  make_texture(1, 1, {{255, 128, 128, 255}});
  glEnable(GL_TEXTURE_2D);
  glColor4f(0.625F, 0.5F, 0.5F, 1);
  glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
  glTexEnvi(GL_TEXTURE_ENV, GL_RGB_SCALE, 2);
  for (const auto& [function, color] : {std::pair(GL_DOT3_RGB, Rgba{128, 128, 128, 255}),
                                        {GL_DOT3_RGB_EXT, {64, 64, 64, 255}},
                                        {GL_DOT3_RGBA_EXT, {64, 64, 64, 64}}}) {
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, function);
    glRecti(-1, -1, 1, 1);
    CHECK(viewport_is(color, 2));
  }
}

TEST_CASE("the old names of what the core has are listed") {
  LEGACY_CONTEXT(1, 1);
  for (const char* name : {"GL_ATI_draw_buffers", "GL_ATI_texture_float", "GL_EXT_draw_instanced",
                           "GL_EXT_texture_buffer_object", "GL_EXT_texture_edge_clamp",
                           "GL_EXT_texture_rectangle", "GL_NV_packed_depth_stencil", "GL_NV_texture_barrier"})
    CHECK(has_gl_extension(name));
}

TEST_CASE("a luminance buffer texture follows each kind of write to its buffer") {
  LEGACY_CONTEXT(1, 1);
  use_stages({{GL_FRAGMENT_SHADER,
               "#version 140\nuniform samplerBuffer t; void main() { gl_FragColor = texelFetch(t, 0); }"}});
  make_buffer(GL_COPY_READ_BUFFER, Floats{0, 1});
  glBindTexture(GL_TEXTURE_BUFFER, 1);
  glTexBuffer(GL_TEXTURE_BUFFER, GL_LUMINANCE32F_ARB,
              make_buffer(GL_TEXTURE_BUFFER, Floats{0}, GL_DYNAMIC_DRAW));
  const auto shows = [](Rgba color) {
    glRecti(-1, -1, 1, 1);
    return viewport_is(color);
  };
  CHECK(shows(kBlack));
  *static_cast<GLfloat*>(glMapBufferRange(GL_TEXTURE_BUFFER, 0, 4, GL_MAP_WRITE_BIT)) = 1;
  glUnmapBuffer(GL_TEXTURE_BUFFER);
  CHECK(shows(kWhite));
  for (const int from : {0, 4, 0}) {
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_TEXTURE_BUFFER, from, 0, 4);
    CHECK(shows(from == 0 ? kBlack : kWhite));
  }
}

TEST_CASE("each shadow sampler of an array follows the depth mode of its own texture") {
  LEGACY_CONTEXT(1, 1);
  for (const int unit : {0, 1}) {
    glActiveTexture(GL_TEXTURE0 + unit);
    make_texture(1, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 1, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT,
                 Floats{1}.data());
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_TEXTURE_MODE, unit == 0 ? GL_RED : GL_ALPHA);
  }
  const std::string index = GENERATE("0", "zero");
  use_stages({{GL_FRAGMENT_SHADER,
               "uniform sampler2DShadow t[2]; uniform int zero; void main() { gl_FragColor = "
               "shadow2D(t[" +
                   index + "], vec3(0.5)).grba + shadow2D(t[" + index + " + 1], vec3(0.5)); }"}});
  glUniform1iv(uniform("t"), 2, std::array{0, 1}.data());
  glRecti(-1, -1, 1, 1);
  CHECK(viewport_is(kGreen));
}

TEST_CASE("a pbuffer, whose front is its back, does not say that it is double-buffered") {
  LEGACY_CONTEXT(1, 1);
  CHECK(get_integer(GL_DOUBLEBUFFER) == GL_FALSE);
}

TEST_CASE("a pop unbinds a texture from a unit that was first used after the push") {
  LEGACY_CONTEXT(1, 1);
  const GLenum last = GL_TEXTURE0 + get_integer(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS) - 1;
  glPushAttrib(GL_TEXTURE_BIT);
  glActiveTexture(last);
  make_texture(1, 1);
  glPopAttrib();
  glActiveTexture(last);
  CHECK(get_integer(GL_TEXTURE_BINDING_2D) == 0);
}

}  // namespace
}  // namespace paneless::test
