#include "support/context.h"

#include <cstdio>
#include <exception>

#include "support/catch.h"
#include "support/objects.h"

namespace paneless::test {
namespace {

bool has_word(const char* list, std::string_view word) {
  return list && (" " + std::string(list) + " ").find(" " + std::string(word) + " ") != std::string::npos;
}

EGLint get_config_attribute(EGLDisplay display, EGLConfig config, EGLint name) {
  EGLint value = 0;
  eglGetConfigAttrib(display, config, name, &value);
  return value;
}

EGLConfig choose_pbuffer_config(EGLDisplay display, bool depth_stencil) {
  // clang-format off
  const EGLint wanted[] = {
      EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, EGL_ALPHA_SIZE, 8,
      EGL_DEPTH_SIZE, depth_stencil ? 24 : 0, EGL_STENCIL_SIZE, depth_stencil ? 8 : 0, EGL_NONE};
  // clang-format on
  EGLConfig config = nullptr;
  EGLint count = 0;
  REQUIRE(eglChooseConfig(display, wanted, &config, 1, &count));
  REQUIRE(count == 1);
  REQUIRE(get_config_attribute(display, config, EGL_RED_SIZE) == 8);
  return config;
}

}  // namespace

EGLDisplay open_display() {
  EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr);
  REQUIRE(display != EGL_NO_DISPLAY);
  REQUIRE(eglInitialize(display, nullptr, nullptr));
  return display;
}

Context::Context(const ContextOptions& options) : display_(open_display()) {
  EGLConfig config = EGL_NO_CONFIG_KHR;
  if (options.target == Target::pbuffer) {
    config = choose_pbuffer_config(display_, options.depth_stencil);
    const EGLint size[] = {EGL_WIDTH, options.width, EGL_HEIGHT, options.height, EGL_NONE};
    surface_ = eglCreatePbufferSurface(display_, config, size);
    REQUIRE(surface_ != EGL_NO_SURFACE);
  }
  const EGLint attributes[] = {EGL_CONTEXT_MAJOR_VERSION, options.compat ? 1 : options.major_version,
                               EGL_CONTEXT_OPENGL_DEBUG, options.debug, EGL_NONE};
  const EGLint core[] = {EGL_CONTEXT_MAJOR_VERSION,
                         3,
                         EGL_CONTEXT_MINOR_VERSION,
                         2,
                         EGL_CONTEXT_OPENGL_DEBUG,
                         options.debug,
                         EGL_NONE};
  REQUIRE(eglBindAPI(options.desktop || options.compat ? EGL_OPENGL_API : EGL_OPENGL_ES_API));
  context_ = eglCreateContext(display_, config, options.share, options.desktop ? core : attributes);
  eglBindAPI(EGL_OPENGL_ES_API);
  REQUIRE(context_ != EGL_NO_CONTEXT);
  make_current();
  if (options.desktop) {
    GLuint array = 0;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
  }

  if (options.target == Target::none) return;
  if (options.target == Target::framebuffer) {
    framebuffer_ = make_framebuffer(options.width, options.height, options.depth_stencil);
    glViewport(0, 0, options.width, options.height);
    glScissor(0, 0, options.width, options.height);
  }
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

Context::~Context() {
  if (eglGetCurrentContext() == context_) {
    const std::string unread_error = error_name(glGetError());
    if (std::uncaught_exceptions() == 0) CHECK(unread_error == "GL_NO_ERROR");
    eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  }
  eglDestroyContext(display_, context_);
  if (surface_ != EGL_NO_SURFACE) eglDestroySurface(display_, surface_);
}

void Context::make_current() const {
  REQUIRE(eglMakeCurrent(display_, surface_, surface_, context_));
}

bool has_desktop_gl() {
  return has_word(eglQueryString(open_display(), EGL_CLIENT_APIS), "OpenGL");
}

int gl_version() {
  const auto* text = reinterpret_cast<const char*>(glGetString(GL_VERSION));
  REQUIRE(text != nullptr);
  int major = 0;
  int minor = 0;
  REQUIRE(std::sscanf(text, text[0] == 'O' ? "OpenGL ES %d.%d" : "%d.%d", &major, &minor) == 2);
  return major * 10 + minor;
}

bool has_gl_extension(std::string_view name) {
  if (*glGetString(GL_VERSION) == 'O')
    return has_word(reinterpret_cast<const char*>(glGetString(GL_EXTENSIONS)), name);
  for (GLint i = get_integer(GL_NUM_EXTENSIONS); i-- > 0;) {
    if (name == reinterpret_cast<const char*>(glGetStringi(GL_EXTENSIONS, i))) return true;
  }
  return false;
}

bool has_egl_extension(EGLDisplay display, std::string_view name) {
  return has_word(eglQueryString(display, EGL_EXTENSIONS), name);
}

GLint get_integer(GLenum name) {
  GLint value = -1;
  glGetIntegerv(name, &value);
  return value;
}

std::string error_name(GLenum error) {
#define NAME(code) \
  case code: return #code
  switch (error) {
    NAME(GL_NO_ERROR);
    NAME(GL_INVALID_ENUM);
    NAME(GL_INVALID_VALUE);
    NAME(GL_INVALID_OPERATION);
    NAME(GL_INVALID_FRAMEBUFFER_OPERATION);
    NAME(GL_OUT_OF_MEMORY);
    NAME(GL_CONTEXT_LOST_KHR);
    NAME(GL_STACK_OVERFLOW_KHR);
    NAME(GL_STACK_UNDERFLOW_KHR);
    NAME(EGL_SUCCESS);
    NAME(EGL_NOT_INITIALIZED);
    NAME(EGL_BAD_ACCESS);
    NAME(EGL_BAD_ALLOC);
    NAME(EGL_BAD_ATTRIBUTE);
    NAME(EGL_BAD_CONFIG);
    NAME(EGL_BAD_CONTEXT);
    NAME(EGL_BAD_CURRENT_SURFACE);
    NAME(EGL_BAD_DEVICE_EXT);
    NAME(EGL_BAD_DISPLAY);
    NAME(EGL_BAD_MATCH);
    NAME(EGL_BAD_NATIVE_PIXMAP);
    NAME(EGL_BAD_NATIVE_WINDOW);
    NAME(EGL_BAD_PARAMETER);
    NAME(EGL_BAD_SURFACE);
    NAME(EGL_CONTEXT_LOST);
    default: return "error " + std::to_string(error);
  }
#undef NAME
}

}  // namespace paneless::test
