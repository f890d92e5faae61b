#include <thread>

#include "helpers.h"

namespace paneless::test {
namespace {

EGLContext create(const Display& display, const List& attributes, EGLContext share = EGL_NO_CONTEXT) {
  return eglCreateContext(display, EGL_NO_CONFIG_KHR, share, ended(attributes).data());
}

TEST_CASE("a context has the highest version, and no higher one can be asked for") {
  const Display display;
  display.bind(display.context());
  const int highest = gl_version();
  CHECK(display.context_attribute(eglGetCurrentContext(), EGL_CONTEXT_CLIENT_VERSION) == highest / 10);
  CHECK(display.choose({EGL_RENDERABLE_TYPE, EGL_OPENGL_ES3_BIT}).empty() == (highest < 30));
  for (const int version : {0, 10, 11, 12, 20, 21, 30, 31, 32, 40}) {
    INFO(version);
    create(display, {EGL_CONTEXT_MAJOR_VERSION, version / 10, EGL_CONTEXT_MINOR_VERSION, version % 10});
    const bool served =
        version == 10 || version == 11 || version == 20 || (version >= 30 && version <= highest);
    CHECK(eglGetError() == (served ? EGL_SUCCESS : EGL_BAD_MATCH));
  }
}

TEST_CASE("a desktop context has the profile that its version and its flags stand for") {
  SKIP_UNLESS(has_desktop_gl(), "no desktop GL");
  const Display display;
  // The profile, or the error.
  const auto request = [&](EGLint major, EGLint minor, EGLint name = EGL_CONTEXT_FLAGS_KHR,
                           EGLint value = 0) {
    eglBindAPI(EGL_OPENGL_API);
    EGLContext context =
        create(display, {EGL_CONTEXT_MAJOR_VERSION, major, EGL_CONTEXT_MINOR_VERSION, minor, name, value});
    EGLint result = eglGetError();
    if (context != EGL_NO_CONTEXT && eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context))
      result = get_integer(GL_CONTEXT_PROFILE_MASK);
    eglReleaseThread();
    return result;
  };
  constexpr EGLint kCore = EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT;
  constexpr EGLint kCompatibility = EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT;
  CHECK(request(1, 0) == kCompatibility);
  CHECK(request(2, 1, EGL_CONTEXT_OPENGL_PROFILE_MASK, kCore) == kCompatibility);
  CHECK(request(3, 0) == kCompatibility);
  CHECK(request(3, 1) == kCore);
  CHECK(request(3, 3) == kCore);
  CHECK(request(3, 3, EGL_CONTEXT_OPENGL_PROFILE_MASK, kCompatibility) == kCompatibility);
  CHECK(request(3, 3, EGL_CONTEXT_OPENGL_PROFILE_MASK, kCore | kCompatibility) == kCore);
  CHECK(request(3, 0, EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE, EGL_TRUE) == kCore);
  CHECK(request(2, 1, EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE, EGL_TRUE) == EGL_BAD_MATCH);
  CHECK(request(3, 4) == EGL_BAD_MATCH);
  CHECK(request(4, 7) == EGL_BAD_MATCH);
  CHECK(request(3, 3, EGL_CONTEXT_OPENGL_PROFILE_MASK, 4) == EGL_BAD_MATCH);
}

TEST_CASE("a pbuffer config for desktop OpenGL makes a context with no attributes") {
  SKIP_UNLESS(has_desktop_gl(), "no desktop GL");
  const Display display;
  const EGLint wanted[] = {EGL_SURFACE_TYPE,    EGL_PBUFFER_BIT, EGL_RED_SIZE, 8, EGL_DEPTH_SIZE, 8,
                           EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,  EGL_NONE};
  EGLConfig config = nullptr;
  EGLint count = 0;
  REQUIRE(eglChooseConfig(display, wanted, &config, 1, &count));
  REQUIRE(count == 1);
  REQUIRE(eglBindAPI(EGL_OPENGL_API));
  EGLContext context = eglCreateContext(display, config, EGL_NO_CONTEXT, nullptr);
  eglBindAPI(EGL_OPENGL_ES_API);
  EGLint api = EGL_NONE;
  CHECK(eglQueryContext(display, context, EGL_CONTEXT_CLIENT_TYPE, &api));
  CHECK(api == EGL_OPENGL_API);
}

TEST_CASE("attributes of desktop OpenGL are refused for OpenGL ES") {
  const Display display;
  List bad =
      GENERATE(List{EGL_CONTEXT_OPENGL_PROFILE_MASK, 1}, List{EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE, 1},
               List{EGL_CONTEXT_FLAGS_KHR, EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR});
  bad.insert(bad.end(), {EGL_CONTEXT_MAJOR_VERSION, 2});
  CHECK_EGL_ERROR(create(display, bad), EGL_BAD_ATTRIBUTE);
}

TEST_CASE("robustness reaches GL, and a share group has one strategy") {
  const Display display;
  const List robust{EGL_CONTEXT_MAJOR_VERSION,
                    2,
                    EGL_CONTEXT_OPENGL_ROBUST_ACCESS_EXT,
                    EGL_TRUE,
                    EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT,
                    EGL_LOSE_CONTEXT_ON_RESET_EXT};
  display.bind(create(display, robust));
  CHECK(get_integer(GL_CONTEXT_ROBUST_ACCESS_EXT) == GL_TRUE);
  CHECK(get_integer(GL_RESET_NOTIFICATION_STRATEGY_EXT) == GL_LOSE_CONTEXT_ON_RESET_EXT);
  CHECK_EGL_ERROR(create(display, robust, display.context()), EGL_BAD_MATCH);
}

TEST_CASE("a destroyed context and surface work until they are released") {
  const Display display;
  EGLContext context = display.context();
  EGLSurface surface = display.pbuffer(display.config());
  display.bind(context, surface);
  CHECK(eglDestroySurface(display, surface));
  CHECK(eglDestroyContext(display, context));
  clear_to(kCyan);
  CHECK(viewport_is(kCyan));
  CHECK(eglReleaseThread());
  CHECK_EGL_ERROR(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context), EGL_BAD_CONTEXT);
}

TEST_CASE("releasing a context flushes it") {
  const Display display;
  EGLSurface surface = display.pbuffer(display.config());
  display.bind(display.context(), surface);
  clear_to(kYellow);
  display.bind(display.context(), surface);
  CHECK(viewport_is(kYellow));
}

TEST_CASE("what one thread has current is refused to another, which keeps no claim") {
  const Display display;
  EGLContext context = display.context();
  EGLContext spare = display.context();
  EGLSurface surface = display.pbuffer(display.config());
  display.bind(context, surface);
  std::thread([&] {
    CHECK_EGL_ERROR(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context), EGL_BAD_ACCESS);
    CHECK_EGL_ERROR(eglMakeCurrent(display, surface, surface, spare), EGL_BAD_ACCESS);
  }).join();
  display.bind(spare, surface);
}

TEST_CASE("a thread that ends lets go of its context, and its work is kept") {
  const Display display;
  EGLContext context = display.context();
  EGLSurface surface = display.pbuffer(display.config());
  std::thread([&] {
    eglMakeCurrent(display, surface, surface, context);
    clear_to(kMagenta);
  }).join();
  display.bind(context, surface);
  CHECK(viewport_is(kMagenta));
}

TEST_CASE("a fence orders the work of a share group across threads") {
  const Display display;
  EGLContext consumer = display.context();
  EGLContext producer = display.context(EGL_NO_CONFIG_KHR, consumer);
  display.bind(consumer, display.pbuffer(display.config()));
  GLuint texture = 0;
  EGLSync fence = EGL_NO_SYNC;
  std::thread([&] {
    display.bind(producer);
    texture = make_texture(4, 4);
    make_framebuffer_on(texture);
    clear_to(kGreen);
    fence = eglCreateSync(display, EGL_SYNC_FENCE, nullptr);
  }).join();
  CHECK(eglDestroyContext(display, producer));
  CHECK(eglWaitSync(display, fence, 0));
  glBindTexture(GL_TEXTURE_2D, texture);
  draw_texture();
  CHECK(viewport_is(kGreen));
}

TEST_CASE("a fence is signalled, and can be waited for with no context") {
  const Display display;
  CHECK_EGL_ERROR(eglCreateSync(display, EGL_SYNC_FENCE, nullptr), EGL_BAD_MATCH);
  display.bind(display.context(), display.pbuffer(display.config()));
  CHECK_EGL_ERROR(eglCreateSync(display, EGL_WIDTH, nullptr), EGL_BAD_PARAMETER);
  CHECK_EGL_ERROR(GL_PROC(eglCreateSyncKHR)(display, EGL_WIDTH, nullptr), EGL_BAD_ATTRIBUTE);
  clear_to(kRed);
  EGLSync fence = GL_PROC(eglCreateSyncKHR)(display, EGL_SYNC_FENCE_KHR, nullptr);
  CHECK_EGL_ERROR(eglWaitSync(display, fence, 1), EGL_BAD_PARAMETER);
  display.bind(EGL_NO_CONTEXT);
  CHECK_EGL_ERROR(eglWaitSync(display, fence, 0), EGL_BAD_MATCH);
  CHECK(eglClientWaitSync(display, fence, 0, EGL_FOREVER) == EGL_CONDITION_SATISFIED);
  EGLAttrib status = 0;
  CHECK(eglGetSyncAttrib(display, fence, EGL_SYNC_STATUS, &status));
  CHECK(status == EGL_SIGNALED);
  CHECK(eglDestroySync(display, fence));
  CHECK_EGL_ERROR(eglClientWaitSync(display, fence, 0, 0), EGL_BAD_PARAMETER);
}

TEST_CASE("a context without errors reports none, and mixes with no other kind") {
  const Display display;
  const auto create = [&](List more, EGLContext share = EGL_NO_CONTEXT) {
    more.insert(more.end(), {EGL_CONTEXT_MAJOR_VERSION, 2, EGL_CONTEXT_OPENGL_NO_ERROR_KHR, EGL_TRUE});
    return eglCreateContext(display, EGL_NO_CONFIG_KHR, share, ended(more).data());
  };
  CHECK(has_egl_extension(display, "EGL_KHR_create_context_no_error"));
  CHECK_EGL_ERROR(create({EGL_CONTEXT_OPENGL_DEBUG, EGL_TRUE}), EGL_BAD_MATCH);
  CHECK_EGL_ERROR(create({EGL_CONTEXT_OPENGL_ROBUST_ACCESS, EGL_TRUE}), EGL_BAD_MATCH);
  CHECK_EGL_ERROR(create({}, display.context()), EGL_BAD_MATCH);
  display.bind(create({}, create({})));
  CHECK(has_gl_extension("GL_KHR_no_error"));
  CHECK_GL_ERROR(glLineWidth(-1), GL_NO_ERROR);
  CHECK(get_integer(GL_LINE_WIDTH) == 1);
}

TEST_CASE("a priority is a hint, and the query tells what was given") {
  const Display display;
  const auto create = [&](EGLint level) {
    return eglCreateContext(
        display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT,
        ended({EGL_CONTEXT_MAJOR_VERSION, 2, EGL_CONTEXT_PRIORITY_LEVEL_IMG, level}).data());
  };
  CHECK(has_egl_extension(display, "EGL_IMG_context_priority"));
  CHECK(display.context_attribute(create(EGL_CONTEXT_PRIORITY_HIGH_IMG), EGL_CONTEXT_PRIORITY_LEVEL_IMG) ==
        EGL_CONTEXT_PRIORITY_MEDIUM_IMG);
  CHECK_EGL_ERROR(create(EGL_TRUE), EGL_BAD_ATTRIBUTE);
}

}  // namespace
}  // namespace paneless::test
