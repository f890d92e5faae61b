#include <future>
#include <thread>

#include "helpers.h"

namespace paneless::test {
namespace {

List texture_attributes(EGLint format) {
  return {EGL_TEXTURE_FORMAT, format, EGL_TEXTURE_TARGET, EGL_TEXTURE_2D};
}

TEST_CASE("bad pbuffers are refused") {
  const Display display;
  EGLConfig config = display.config(5, 6, 5, 0);
  const auto create = [&](const List& list) {
    return eglCreatePbufferSurface(display, config, ended(list).data());
  };
  CHECK_EGL_ERROR(create({EGL_WIDTH, -1}), EGL_BAD_PARAMETER);
  CHECK_EGL_ERROR(create({EGL_RED_SIZE, 1}), EGL_BAD_ATTRIBUTE);
  CHECK_EGL_ERROR(create({EGL_WIDTH, 1 << 30, EGL_HEIGHT, 1}), EGL_BAD_ALLOC);
  CHECK_EGL_ERROR(create({EGL_TEXTURE_FORMAT, EGL_TEXTURE_RGB}), EGL_BAD_MATCH);
  CHECK_EGL_ERROR(create(texture_attributes(EGL_TEXTURE_RGBA)), EGL_BAD_ATTRIBUTE);
  CHECK_EGL_ERROR(create({EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SRGB}), EGL_BAD_MATCH);
  EGLSurface largest = display.pbuffer(config, 1 << 30, 1, {EGL_LARGEST_PBUFFER, EGL_TRUE});
  CHECK(display.surface_attribute(largest, EGL_WIDTH) ==
        display.config_attribute(config, EGL_MAX_PBUFFER_WIDTH));
}

TEST_CASE("a pbuffer with no pixels is complete, and takes draws") {
  const Display display;
  display.bind(display.context(), display.pbuffer(display.config(), 0, 0));
  CHECK(glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE);
  use_color(kRed);
  CHECK_GL_ERROR(clear_to(kRed), GL_NO_ERROR);
  CHECK_GL_ERROR(draw_quad(), GL_NO_ERROR);
}

TEST_CASE("a swap leaves a pbuffer as it is, and needs it current") {
  const Display display;
  EGLSurface surface = display.pbuffer(display.config());
  CHECK_EGL_ERROR(eglSwapBuffers(display, surface), EGL_BAD_SURFACE);
  display.bind(display.context(), surface);
  clear_to(kBlue);
  CHECK(eglSwapBuffers(display, surface));
  CHECK(viewport_is(kBlue));
}

TEST_CASE("an sRGB pbuffer encodes what is drawn") {
  const Display display;
  EGLConfig config = display.config(8, 8, 8, GENERATE(0, 8));
  display.bind(display.context(), display.pbuffer(config, 4, 4, {EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SRGB}));
  use_color({128, 0, 255, 255});
  draw_quad();
  CHECK(viewport_is({188, 0, 255, 255}, 1));
}

TEST_CASE("a pbuffer is lent to a texture, and taken back") {
  const Display display;
  EGLContext context = display.context();
  const EGLint format = GENERATE(EGL_TEXTURE_RGBA, EGL_TEXTURE_RGB);
  EGLSurface source = display.pbuffer(display.config(), 4, 4, texture_attributes(format));
  EGLSurface target = display.pbuffer(display.config());
  display.bind(context, source);
  clear_to({0, 255, 0, 64});
  display.bind(context, target);
  const GLuint texture = texture_from(EGL_NO_IMAGE);
  CHECK_EGL_ERROR(eglBindTexImage(display, target, EGL_BACK_BUFFER), EGL_BAD_MATCH);
  CHECK_EGL_ERROR(eglBindTexImage(display, source, EGL_SINGLE_BUFFER), EGL_BAD_PARAMETER);
  CHECK(eglBindTexImage(display, source, EGL_BACK_BUFFER));
  CHECK_EGL_ERROR(eglBindTexImage(display, source, EGL_BACK_BUFFER), EGL_BAD_ACCESS);
  draw_texture();
  CHECK(viewport_is(format == EGL_TEXTURE_RGBA ? Rgba{0, 255, 0, 64} : kGreen));

  CHECK(eglReleaseTexImage(display, source, EGL_BACK_BUFFER));
  draw_quad();
  CHECK(viewport_is(kBlack));  // The texture has no images, so it is incomplete.
  CHECK(eglBindTexImage(display, source, EGL_BACK_BUFFER));
  glDeleteTextures(1, &texture);
  texture_from(EGL_NO_IMAGE);
  CHECK(eglBindTexImage(display, source, EGL_BACK_BUFFER));
  CHECK(eglDestroySurface(display, source));
  draw_quad();
  CHECK(viewport_is(format == EGL_TEXTURE_RGBA ? Rgba{0, 255, 0, 64} : kGreen));
}

TEST_CASE("EGL_MIPMAP_LEVEL picks the level that is drawn to") {
  const Display display;
  List attributes = texture_attributes(EGL_TEXTURE_RGBA);
  attributes.insert(attributes.end(), {EGL_MIPMAP_TEXTURE, EGL_TRUE});
  EGLSurface source = display.pbuffer(display.config(), 2, 2, attributes);
  display.bind(display.context(), source);
  clear_to(kRed);
  CHECK(eglSurfaceAttrib(display, source, EGL_MIPMAP_LEVEL, 1));
  clear_to(kGreen);
  display.bind(display.context(), display.pbuffer(display.config(), 1, 1));
  CHECK(eglBindTexImage(display, source, EGL_BACK_BUFFER));
  draw_texture();
  CHECK(viewport_is(kGreen));
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  draw_quad();
  CHECK(viewport_is(kRed));
}

TEST_CASE("a float pbuffer keeps values above 1", "[es3]") {
  const Display display;
  EGLConfig config =
      display.config(16, 16, 16, 16, {EGL_COLOR_COMPONENT_TYPE_EXT, EGL_COLOR_COMPONENT_TYPE_FLOAT_EXT});
  display.bind(display.context(), display.pbuffer(config));
  glClearColor(2.5, -1, 0, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  std::array<float, 4> pixel{};
  glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, pixel.data());
  CHECK(pixel == std::array<float, 4>{2.5, -1, 0, 1});
}

TEST_CASE("an image shares a texture with another share group, and outlives both handles") {
  const Display display;
  EGLContext owner = display.context();
  display.bind(owner);
  const GLuint texture = make_texture(2, 1, {kRed, kGreen});
  EGLImage image = eglCreateImage(display, owner, EGL_GL_TEXTURE_2D, client_buffer(texture), nullptr);
  REQUIRE(image != EGL_NO_IMAGE);
  display.bind(display.context(), display.pbuffer(display.config(), 2, 1));
  const GLenum target = GENERATE(GL_TEXTURE_2D, GL_TEXTURE_EXTERNAL_OES);
  texture_from(image, target);
  CHECK(eglDestroyImage(display, image));
  CHECK(eglDestroyContext(display, owner));
  draw_texture(target);
  CHECK(picture_is({"RG"}));
  CHECK_GL_ERROR(GL_PROC(glEGLImageTargetTexture2DOES)(target, image), GL_INVALID_VALUE);
}

TEST_CASE("an image stays a sibling of a level when more levels come into use", "[es3]") {
  const Display display;
  EGLContext context = display.context();
  display.bind(context, display.pbuffer(display.config(), 1, 1));
  const GLuint texture = make_texture(2, 2, std::vector(4, kRed));
  glTexImage2D(GL_TEXTURE_2D, 1, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, &kBlue);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 0);
  EGLImage image = eglCreateImage(display, context, EGL_GL_TEXTURE_2D, client_buffer(texture), nullptr);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 1);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
  draw_texture();
  glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 2, GL_RGBA, GL_UNSIGNED_BYTE, std::vector(4, kGreen).data());
  texture_from(image);
  draw_texture();
  CHECK(picture_is({"G"}));
}

TEST_CASE("bad sources of images are refused") {
  const Display display;
  EGLContext context = display.context();
  display.bind(context);
  EGLClientBuffer texture = client_buffer(make_texture(2, 2));
  const auto create = [&](EGLContext owner, EGLenum target, EGLClientBuffer buffer, const List& list = {}) {
    return GL_PROC(eglCreateImageKHR)(display, owner, target, buffer, ended(list).data());
  };
  CHECK_EGL_ERROR(create(EGL_NO_CONTEXT, EGL_GL_TEXTURE_2D, texture), EGL_BAD_CONTEXT);
  CHECK_EGL_ERROR(create(context, EGL_WIDTH, texture), EGL_BAD_PARAMETER);
  CHECK_EGL_ERROR(create(context, EGL_GL_TEXTURE_2D, nullptr), EGL_BAD_PARAMETER);
  CHECK_EGL_ERROR(create(context, EGL_GL_RENDERBUFFER, texture), EGL_BAD_PARAMETER);
  CHECK_EGL_ERROR(create(context, EGL_GL_TEXTURE_2D, texture, {EGL_WIDTH, 1}), EGL_BAD_PARAMETER);
  CHECK_EGL_ERROR(create(context, EGL_GL_TEXTURE_2D, texture, {EGL_GL_TEXTURE_LEVEL, 5}), EGL_BAD_MATCH);
  CHECK(create(context, EGL_GL_TEXTURE_2D, texture));
  CHECK_EGL_ERROR(create(context, EGL_GL_TEXTURE_2D, texture), EGL_BAD_ACCESS);
}

TEST_CASE("the largest pbuffer for a texture keeps the aspect ratio") {
  const Display display;
  const EGLint limit = display.config_attribute(display.config(), EGL_MAX_PBUFFER_WIDTH);
  List attributes = texture_attributes(EGL_TEXTURE_RGBA);
  attributes.insert(attributes.end(), {EGL_LARGEST_PBUFFER, EGL_TRUE});
  EGLSurface surface = display.pbuffer(display.config(), 4 * limit, 64, attributes);
  CHECK(display.surface_attribute(surface, EGL_WIDTH) == limit);
  CHECK(display.surface_attribute(surface, EGL_HEIGHT) == 16);
}

TEST_CASE("binding a pbuffer as a texture flushes the thread that draws to it") {
  const Display display;
  EGLSurface surface = display.pbuffer(display.config(), 4, 4, texture_attributes(EGL_TEXTURE_RGBA));
  EGLContext drawer = display.context();
  std::promise<void> drawn;
  std::promise<void> sampled;
  const std::jthread other([&] {
    eglMakeCurrent(display, surface, surface, drawer);
    glClearColor(0, 1, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    drawn.set_value();
    sampled.get_future().wait();
  });
  drawn.get_future().wait();
  display.bind(display.context(), display.pbuffer(display.config()));
  texture_from(EGL_NO_IMAGE);
  CHECK(eglBindTexImage(display, surface, EGL_BACK_BUFFER));
  draw_texture();
  CHECK(viewport_is(kGreen));
  sampled.set_value();
}

}  // namespace
}  // namespace paneless::test
