// EGL_KHR_surfaceless_context, GL_OES_surfaceless_context and the two configless extensions.
#include "helpers.h"

namespace paneless::test {
namespace {

std::vector<GLint> box(GLenum name) {
  std::vector<GLint> values(4, -1);
  glGetIntegerv(name, values.data());
  return values;
}

TEST_CASE("surfaceless: the extensions are advertised") {
  const Display display;
  CHECK(has_egl_extension(display, "EGL_KHR_surfaceless_context"));
  CHECK(has_egl_extension(display, "EGL_KHR_no_config_context"));
  CHECK(has_egl_extension(display, "EGL_MESA_configless_context"));
  display.bind(display.context());
  CHECK(has_gl_extension("GL_OES_surfaceless_context"));
}

TEST_CASE("surfaceless: each error of eglMakeCurrent leaves the binding as it was") {
  const Display display;
  EGLSurface surface = display.pbuffer(display.config());
  EGLContext bound = display.context();
  EGLContext context = display.context();
  display.bind(bound, surface);
  clear_to(kRed);
  CHECK_EGL_ERROR(eglMakeCurrent(display, surface, surface, kGarbage), EGL_BAD_CONTEXT);
  CHECK_EGL_ERROR(eglMakeCurrent(display, kGarbage, surface, context), EGL_BAD_SURFACE);
  CHECK_EGL_ERROR(eglMakeCurrent(display, surface, kGarbage, context), EGL_BAD_SURFACE);
  CHECK_EGL_ERROR(eglMakeCurrent(display, surface, EGL_NO_SURFACE, EGL_NO_CONTEXT), EGL_BAD_MATCH);
  CHECK_EGL_ERROR(eglMakeCurrent(display, EGL_NO_SURFACE, surface, EGL_NO_CONTEXT), EGL_BAD_MATCH);
  CHECK_EGL_ERROR(eglMakeCurrent(display, surface, EGL_NO_SURFACE, context), EGL_BAD_MATCH);
  CHECK_EGL_ERROR(eglMakeCurrent(display, EGL_NO_SURFACE, surface, context), EGL_BAD_MATCH);
  CHECK(eglGetCurrentContext() == bound);
  CHECK(viewport_is(kRed));
}

// The fifth error is for contexts that cannot do without surfaces, and there are none.
TEST_CASE("surfaceless: any context can be bound without surfaces") {
  const Display display;
  EGLContext context = display.context(GENERATE(false, true) ? display.config() : EGL_NO_CONFIG_KHR);
  display.bind(context);
  CHECK(eglGetCurrentSurface(EGL_DRAW) == EGL_NO_SURFACE);
  CHECK(display.context_attribute(context, EGL_RENDER_BUFFER) == EGL_NONE);
  CHECK_EGL_ERROR(eglSwapInterval(display, 1), EGL_BAD_SURFACE);
}

TEST_CASE("surfaceless: the default framebuffer is undefined, and acts as an incomplete one") {
  const Display display;
  display.bind(display.context());
  CHECK(glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_UNDEFINED_OES);
  use_color(kRed);
  make_texture(1, 1);
  Rgba pixel = kBlue;
  CHECK_GL_ERROR(glClear(GL_COLOR_BUFFER_BIT), GL_INVALID_FRAMEBUFFER_OPERATION);
  CHECK_GL_ERROR(glDrawArrays(GL_POINTS, 0, 1), GL_INVALID_FRAMEBUFFER_OPERATION);
  CHECK_GL_ERROR(glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel),
                 GL_INVALID_FRAMEBUFFER_OPERATION);
  CHECK_GL_ERROR(glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, 1, 1, 0),
                 GL_INVALID_FRAMEBUFFER_OPERATION);
  CHECK(pixel == kBlue);

  make_framebuffer(2, 2);
  CHECK(glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE);
  glViewport(0, 0, 2, 2);
  draw_quad();
  CHECK(viewport_is(kRed));
}

TEST_CASE("surfaceless: completeness follows the surface that is bound") {
  const Display display;
  EGLContext context = display.context();
  display.bind(context);
  display.bind(context, display.pbuffer(display.config()));
  CHECK(glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE);
  CHECK(display.context_attribute(context, EGL_RENDER_BUFFER) == EGL_BACK_BUFFER);
  display.bind(context);
  CHECK(glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_UNDEFINED_OES);
}

TEST_CASE("surfaceless: only the first bind sets the viewport and the scissor") {
  const Display display;
  EGLContext context = display.context();
  const int first = GENERATE(0, 3);
  display.bind(context, first > 0 ? display.pbuffer(display.config(), first, first) : EGL_NO_SURFACE);
  for (EGLSurface next : {display.pbuffer(display.config(), 8, 8), EGL_NO_SURFACE, EGL_NO_SURFACE}) {
    CHECK(box(GL_VIEWPORT) == std::vector{0, 0, first, first});
    CHECK(box(GL_SCISSOR_BOX) == std::vector{0, 0, first, first});
    display.bind(context, next);
  }
}

TEST_CASE("configless: the config is none or a valid one, and its ID is 0 for none") {
  const Display display;
  CHECK(display.context_attribute(display.context(), EGL_CONFIG_ID) == 0);
  EGLConfig config = display.config();
  CHECK(display.context_attribute(display.context(config), EGL_CONFIG_ID) ==
        display.config_attribute(config, EGL_CONFIG_ID));
  const List es2 = ended({EGL_CONTEXT_MAJOR_VERSION, 2});
  CHECK_EGL_ERROR(eglCreateContext(display, kGarbage, EGL_NO_CONTEXT, es2.data()), EGL_BAD_CONFIG);
  CHECK(eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, nullptr) != EGL_NO_CONTEXT);
}

TEST_CASE("configless: one context draws to surfaces of different configs in turn") {
  const Display display;
  EGLContext context = display.context();
  const std::pair<EGLSurface, Rgba> turns[] = {
      {display.pbuffer(display.config(8, 8, 8, 8, {EGL_DEPTH_SIZE, 24})), kRed},
      {display.pbuffer(display.config(5, 6, 5, 0)), kGreen},
      {display.pbuffer(display.config(10, 10, 10, 2, {EGL_SAMPLES, 4})), kBlue}};
  display.bind(context, turns[0].first);
  use_color(kBlack);
  for (const auto& [surface, color] : turns) {
    display.bind(context, surface);
    set_color(color);
    draw_quad();
  }
  for (const auto& [surface, color] : turns) {
    display.bind(context, surface);
    CHECK(viewport_is(color));
  }
}

TEST_CASE("configless: the draw and read surfaces may differ in config") {
  const Display display;
  EGLContext context = display.context();
  EGLSurface draw = display.pbuffer(display.config());
  EGLSurface read = display.pbuffer(display.config(5, 6, 5, 0));
  display.bind(context, read);
  clear_to(kGreen);
  REQUIRE(eglMakeCurrent(display, draw, read, context));
  clear_to(kRed);
  CHECK(viewport_is(kGreen));
  display.bind(context, draw);
  CHECK(viewport_is(kRed));
}

TEST_CASE("configless: a context with a config takes only compatible surfaces") {
  const Display display;
  EGLContext context = display.context(display.config());
  EGLSurface same = display.pbuffer(display.config());
  EGLSurface other = display.pbuffer(
      GENERATE(false, true) ? display.config(5, 6, 5, 0) : display.config(8, 8, 8, 8, {EGL_DEPTH_SIZE, 16}));
  CHECK_EGL_ERROR(eglMakeCurrent(display, other, same, context), EGL_BAD_MATCH);
  CHECK_EGL_ERROR(eglMakeCurrent(display, same, other, context), EGL_BAD_MATCH);
  display.bind(context, same);
}

TEST_CASE("configless: objects of another display do not mix") {
  const Display display;
  const Display other(eglGetDisplay(EGL_DEFAULT_DISPLAY));
  EGLSurface foreign = other.pbuffer(other.config());
  CHECK_EGL_ERROR(eglMakeCurrent(display, foreign, foreign, display.context()), EGL_BAD_SURFACE);
  const List es2 = ended({EGL_CONTEXT_MAJOR_VERSION, 2});
  CHECK_EGL_ERROR(eglCreateContext(display, EGL_NO_CONFIG_KHR, other.context(), es2.data()), EGL_BAD_MATCH);
}

}  // namespace
}  // namespace paneless::test
