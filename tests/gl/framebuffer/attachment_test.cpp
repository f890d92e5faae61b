#include "attach.h"

namespace paneless::test {
namespace {

GLenum status() {
  return glCheckFramebufferStatus(GL_FRAMEBUFFER);
}

TEST_CASE("without a surface the default framebuffer is undefined") {
  const Context gl({.target = Target::none});
  Rgba pixel;
  CHECK(status() == GL_FRAMEBUFFER_UNDEFINED);
  CHECK_GL_ERROR(glClear(GL_COLOR_BUFFER_BIT), GL_INVALID_FRAMEBUFFER_OPERATION);
  CHECK_GL_ERROR(glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel),
                 GL_INVALID_FRAMEBUFFER_OPERATION);
  CHECK(get_integer(GL_RED_BITS) == 0);
}

TEST_CASE("the status follows the attachments") {
  const Context gl;
  const GLuint color = attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGB565, 4);
  CHECK(status() == GL_FRAMEBUFFER_COMPLETE);
  CHECK(get_integer(GL_GREEN_BITS) == 6);
  glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT16, 4, 4);
  CHECK(status() == GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
  glDeleteRenderbuffers(1, &color);
  CHECK(status() == GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
  attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT16, 4);
  attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA4, 8);
  CHECK(status() == (gl_version() >= 30 ? GL_FRAMEBUFFER_COMPLETE : GL_FRAMEBUFFER_INCOMPLETE_DIMENSIONS));
  attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA4, 4);
  attach_renderbuffer(GL_STENCIL_ATTACHMENT, GL_STENCIL_INDEX8, 4);
  CHECK(status() == GL_FRAMEBUFFER_UNSUPPORTED);
}

TEST_CASE("BGRA is renderable under both of its names") {
  const Context gl;
  attach_renderbuffer(GL_COLOR_ATTACHMENT0, GENERATE(GL_BGRA_EXT, GL_BGRA8_EXT), 16);
  clear_to({10, 20, 30, 40});
  CHECK(viewport_is({10, 20, 30, 40}));
}

TEST_CASE("a deleted texture stays attached to a framebuffer that is not bound") {
  const Context gl;
  const GLuint texture = make_texture(1, 1, {kGreen});
  const GLuint framebuffer = make_framebuffer_on(texture);
  glBindFramebuffer(GL_FRAMEBUFFER, gl.framebuffer());
  glDeleteTextures(1, &texture);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  CHECK(pixel_is(0, 0, kGreen));
}

TEST_CASE("draw buffers select what is cleared, and the read buffer what is read", "[es3]") {
  const Context gl;
  attach_renderbuffer(GL_COLOR_ATTACHMENT1, GL_RGBA8, 16);
  const GLenum second_only[] = {GL_NONE, GL_COLOR_ATTACHMENT1};
  glDrawBuffers(2, second_only);
  CHECK_GL_ERROR(glDrawBuffers(1, &second_only[1]), GL_INVALID_OPERATION);
  clear_to(kGreen);
  CHECK(viewport_is(kBlank));
  glReadBuffer(GL_COLOR_ATTACHMENT1);
  CHECK(viewport_is(kGreen));
}

TEST_CASE("a framebuffer without attachments has the size of its defaults", "[es31]") {
  const Context gl;
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 0);
  glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_WIDTH, 3);
  glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_HEIGHT, 5);
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, make_buffer<GLuint>(GL_SHADER_STORAGE_BUFFER, {0}));
  use_fragment_shader(R"(#version 310 es
    layout(binding = 0) buffer Total { highp uint fragments; };
    void main() { atomicAdd(fragments, 1u); })");
  draw_quad();
  glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
  CHECK(read_buffer<GLuint>(GL_SHADER_STORAGE_BUFFER, 1)[0] == 15);
}

TEST_CASE("not every unsized float texture is renderable") {
  const Context gl;
  make_framebuffer_on(make_texture(1, 1));
  const auto is_renderable = [](GLenum format, GLenum type) {
    glTexImage2D(GL_TEXTURE_2D, 0, static_cast<GLint>(format), 1, 1, 0, format, type, nullptr);
    return status() == GL_FRAMEBUFFER_COMPLETE;
  };
  CHECK(is_renderable(GL_RGBA, GL_HALF_FLOAT_OES));
  CHECK(is_renderable(GL_RGB, GL_HALF_FLOAT_OES) == (gl_version() >= 30));
  CHECK_FALSE(is_renderable(GL_RGBA, GL_FLOAT));
}

TEST_CASE("a later level can be attached only while the mipmaps are complete", "[es3]") {
  const Context gl;
  const GLuint texture = make_texture(4, 4);
  glTexImage2D(GL_TEXTURE_2D, 1, GL_RGBA, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 1);
  CHECK(glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 1);
  use_color(kGreen);
  draw_quad();
  CHECK(pixel_is(1, 1, kGreen));
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 2);
  CHECK_GL_ERROR(draw_quad(), GL_INVALID_FRAMEBUFFER_OPERATION);
  CHECK_GL_ERROR(
      GL_PROC(glFramebufferTexture3DOES)(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0, 0),
      GL_INVALID_OPERATION);
}

TEST_CASE("invalidating one buffer keeps the others, and a wrong name keeps all", "[es3]") {
  const Context gl({.depth_stencil = true});
  glClearStencil(7);
  glClear(GL_STENCIL_BUFFER_BIT);
  clear_to(kBlue);
  glFinish();
  const GLenum names[] = {GL_DEPTH_ATTACHMENT, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D};
  glInvalidateFramebuffer(GL_FRAMEBUFFER, 3, names);
  CHECK(error_name(glGetError()) == "GL_INVALID_ENUM");
  glInvalidateFramebuffer(GL_FRAMEBUFFER, 1, names);
  scissor_to({0, 0, 1, 1});
  paint_where_stencil_is(7);
  CHECK(pixel_is(0, 0, kGreen));
  CHECK(pixel_is(1, 1, kBlue));
}

}  // namespace
}  // namespace paneless::test
