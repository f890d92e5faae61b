#include <unistd.h>

#include <cstdlib>

#include "helpers.h"

namespace paneless::test {
namespace {

EGLDeviceEXT first_device() {
  EGLDeviceEXT device = EGL_NO_DEVICE_EXT;
  EGLint count = 0;
  REQUIRE(GL_PROC(eglQueryDevicesEXT)(1, &device, &count));
  REQUIRE(count == 1);
  return device;
}

TEST_CASE("each platform gives one display, which renders") {
  setenv("DISPLAY", ":99", 1);
  const auto get = [platform = GENERATE(0, 1, 2)] {
    if (platform == 0) return eglGetDisplay(EGL_DEFAULT_DISPLAY);
    if (platform == 1) return eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr);
    return eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, first_device(), nullptr);
  };
  const Display display(get());
  CHECK(get() == display);
  EGLint major = 0;
  EGLint minor = 0;
  CHECK(eglInitialize(display, &major, &minor));
  CHECK(major * 10 + minor == 15);
  CHECK(std::string(eglQueryString(display, EGL_VENDOR)) == "Paneless");
  CHECK(std::string(eglQueryString(display, EGL_CLIENT_APIS)) ==
        (has_desktop_gl() ? "OpenGL OpenGL_ES" : "OpenGL_ES"));
  EGLAttrib device = 0;
  CHECK(GL_PROC(eglQueryDisplayAttribEXT)(display, EGL_DEVICE_EXT, &device));
  CHECK(reinterpret_cast<EGLDeviceEXT>(device) == first_device());
  display.bind(display.context(), display.pbuffer(display.config()));
  clear_to(kGreen);
  CHECK(viewport_is(kGreen));
}

TEST_CASE("window systems and bad platform arguments are declined") {
  CHECK_EGL_ERROR(eglGetPlatformDisplay(EGL_PLATFORM_X11_KHR, nullptr, nullptr), EGL_BAD_PARAMETER);
  CHECK_EGL_ERROR(eglGetPlatformDisplay(EGL_PLATFORM_WAYLAND_KHR, nullptr, nullptr), EGL_BAD_PARAMETER);
  CHECK_EGL_ERROR(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, kGarbage, nullptr), EGL_BAD_PARAMETER);
  const EGLAttrib unknown[] = {EGL_WIDTH, 1, EGL_NONE};
  CHECK_EGL_ERROR(eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, first_device(), unknown), EGL_BAD_ATTRIBUTE);
}

TEST_CASE("devices answer through the dispatch stubs") {
  const auto query_string = GL_PROC(eglQueryDeviceStringEXT);
  CHECK(query_string(first_device(), EGL_EXTENSIONS) != nullptr);
  CHECK_EGL_ERROR(query_string(first_device(), EGL_WIDTH), EGL_BAD_PARAMETER);
  CHECK_EGL_ERROR(query_string(kGarbage, EGL_EXTENSIONS), EGL_BAD_DEVICE_EXT);
  EGLAttrib value = 0;
  CHECK_EGL_ERROR(GL_PROC(eglQueryDeviceAttribEXT)(first_device(), EGL_WIDTH, &value), EGL_BAD_ATTRIBUTE);
}

TEST_CASE("a device has a name and a UUID") {
  CHECK(std::string(GL_PROC(eglQueryDeviceStringEXT)(first_device(), EGL_DRIVER_NAME_EXT)) == "paneless");
  const Context gl;
  const std::string renderer = reinterpret_cast<const char*>(glGetString(GL_RENDERER));
  CHECK(renderer.find(GL_PROC(eglQueryDeviceStringEXT)(first_device(), EGL_RENDERER_EXT)) !=
        std::string::npos);
  const auto query = GL_PROC(eglQueryDeviceBinaryEXT);
  EGLint size = 0;
  CHECK(query(first_device(), EGL_DEVICE_UUID_EXT, 0, nullptr, &size));
  CHECK(size == 16);
  char start[5] = "....";
  CHECK(query(first_device(), EGL_DEVICE_UUID_EXT, 3, start, &size));
  CHECK(size == 3);
  CHECK(start[3] == '.');
  CHECK_EGL_ERROR(query(first_device(), EGL_WIDTH, 0, nullptr, &size), EGL_BAD_ATTRIBUTE);
}

TEST_CASE("each master descriptor gives a display of its own") {
  const EGLAttrib attributes[] = {EGL_DRM_MASTER_FD_EXT, 7, EGL_NONE};
  const Display display(eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, first_device(), attributes));
  CHECK(display != eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, first_device(), nullptr));
}

TEST_CASE("with no DRM node, nothing that needs one is offered") {
  SKIP_UNLESS(access("/dev/dri", F_OK) != 0, "this machine has DRM nodes");
  const Display display;
  const DebugMessages messages;
  CHECK_FALSE(has_egl_extension(display, "EGL_MESA_image_dma_buf_export"));
  CHECK_EGL_ERROR(
      eglInitialize(eglGetPlatformDisplay(EGL_PLATFORM_GBM_KHR, nullptr, nullptr), nullptr, nullptr),
      EGL_NOT_INITIALIZED);
  CHECK(messages.mention("no DRM node"));
}

TEST_CASE("a handle is looked up, by type, and is not used twice") {
  const Display display;
  EGLContext context = display.context();
  EGLSurface surface = display.pbuffer(display.config());
  EGLint value = 7;
  CHECK_EGL_ERROR(eglQueryContext(display, kGarbage, EGL_CONFIG_ID, &value), EGL_BAD_CONTEXT);
  CHECK_EGL_ERROR(eglQueryContext(display, surface, EGL_CONFIG_ID, &value), EGL_BAD_CONTEXT);
  CHECK_EGL_ERROR(eglQuerySurface(display, context, EGL_WIDTH, &value), EGL_BAD_SURFACE);
  CHECK_EGL_ERROR(eglGetConfigAttrib(display, kGarbage, EGL_RED_SIZE, &value), EGL_BAD_CONFIG);
  CHECK_EGL_ERROR(eglDestroyImage(display, context), EGL_BAD_PARAMETER);
  CHECK_EGL_ERROR(eglDestroySync(display, kGarbage), EGL_BAD_PARAMETER);
  CHECK(value == 7);
  CHECK(eglDestroyContext(display, context));
  CHECK(display.context() != context);
  CHECK_EGL_ERROR(eglDestroyContext(display, context), EGL_BAD_CONTEXT);
}

TEST_CASE("a current context outlives eglTerminate, but its handle does not") {
  const Display display;
  EGLContext context = display.context();
  display.bind(context, display.pbuffer(display.config()));
  CHECK(eglTerminate(display));
  CHECK(eglTerminate(display));
  CHECK_EGL_ERROR(eglQueryString(display, EGL_VENDOR), EGL_NOT_INITIALIZED);
  clear_to(kRed);
  CHECK(viewport_is(kRed));
  if (GENERATE(false, true)) {
    REQUIRE(eglInitialize(display, nullptr, nullptr));
    CHECK_EGL_ERROR(eglDestroyContext(display, context), EGL_BAD_CONTEXT);
  }
  display.bind(EGL_NO_CONTEXT);
  CHECK(eglGetCurrentContext() == EGL_NO_CONTEXT);
}

TEST_CASE("a display that tracks references ends with its last eglTerminate") {
  const EGLAttrib tracked[] = {EGL_TRACK_REFERENCES_KHR, EGL_TRUE, EGL_NONE};
  const Display display(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, tracked));
  CHECK(display != eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr));
  EGLContext context = display.context();
  CHECK(eglInitialize(display, nullptr, nullptr));
  CHECK(eglTerminate(display));
  CHECK(eglDestroyContext(display, context));
  CHECK(eglTerminate(display));
  CHECK_EGL_ERROR(eglQueryString(display, EGL_VENDOR), EGL_NOT_INITIALIZED);
}

TEST_CASE("the debug callback gets the call, the labels and the cause") {
  const Display display;
  const DebugMessages messages;
  EGLSurface surface = display.pbuffer(display.config());
  int thread_label = 0;
  int surface_label = 0;
  const auto label = GL_PROC(eglLabelObjectKHR);
  CHECK(label(nullptr, EGL_OBJECT_THREAD_KHR, nullptr, &thread_label) == EGL_SUCCESS);
  CHECK(label(display, EGL_OBJECT_SURFACE_KHR, surface, &surface_label) == EGL_SUCCESS);
  CHECK_EGL_ERROR(eglSurfaceAttrib(display, surface, EGL_WIDTH, 1), EGL_BAD_ATTRIBUTE);
  REQUIRE(messages.all.size() == 1);
  CHECK(messages.all[0].error == EGL_BAD_ATTRIBUTE);
  CHECK(messages.all[0].command == "eglSurfaceAttrib");
  CHECK(messages.all[0].thread == &thread_label);
  CHECK(messages.all[0].object == &surface_label);
  CHECK(messages.mention("0x3057"));
  CHECK(label(display, EGL_OBJECT_CONTEXT_KHR, surface, nullptr) == EGL_BAD_PARAMETER);
  CHECK(eglGetError() == EGL_BAD_PARAMETER);
}

TEST_CASE("what is not served gets the error of the specification") {
  const Display display;
  const DebugMessages messages;
  EGLConfig config = display.config();
  CHECK_EGL_ERROR(eglBindAPI(EGL_OPENVG_API), EGL_BAD_PARAMETER);
  CHECK_EGL_ERROR(eglCreateWindowSurface(display, config, 1, nullptr), EGL_BAD_NATIVE_WINDOW);
  CHECK_EGL_ERROR(eglCreatePixmapSurface(display, config, 1, nullptr), EGL_BAD_NATIVE_PIXMAP);
  CHECK_EGL_ERROR(eglCopyBuffers(display, display.pbuffer(config), 1), EGL_BAD_NATIVE_PIXMAP);
  CHECK_EGL_ERROR(eglCreatePbufferFromClientBuffer(display, EGL_OPENVG_IMAGE, kGarbage, config, nullptr),
                  EGL_BAD_PARAMETER);
  const EGLint unborn[] = {EGL_CONTEXT_MAJOR_VERSION, 1, EGL_CONTEXT_MINOR_VERSION, 2, EGL_NONE};
  CHECK_EGL_ERROR(eglCreateContext(display, config, EGL_NO_CONTEXT, unborn), EGL_BAD_MATCH);
  CHECK(messages.mention("OpenGL ES 1.2 is not served: this device has 1.0, 1.1, and 2.0 to"));
}

}  // namespace
}  // namespace paneless::test
