#include "cli/probe.h"

#include <GLES/gl.h>
#include <GLES3/gl3.h>
#include <dlfcn.h>

#include <array>
#include <cstdlib>
#include <stdexcept>

#include "base/device_names.h"
#include "base/log.h"
#include "cli/libraries.h"

namespace paneless::cli {
namespace {

std::string last_cause = "no cause was given";

// libEGL is opened at run time, so that the command starts on a host that lacks it.
void* find_function(const char* name) {
  void* library = open_library("libEGL.so.1");
  void* function = dlsym(library, name);
  const auto get_address =
      reinterpret_cast<decltype(&eglGetProcAddress)>(dlsym(library, "eglGetProcAddress"));
  if (!function && get_address) function = reinterpret_cast<void*>(get_address(name));
  if (!function)
    throw std::runtime_error(format_text("libEGL has no %s: the Paneless library did not load", name));
  return function;
}

#define CALL(name) reinterpret_cast<decltype(&(name))>(find_function(#name))

void collect_causes() {
  const auto remember = [](EGLenum, const char*, EGLint, EGLLabelKHR, EGLLabelKHR, const char* sentence) {
    if (sentence) last_cause = sentence;
  };
  CALL(eglDebugMessageControlKHR)(remember, nullptr);
}

void require(bool succeeded) {
  if (!succeeded) throw std::runtime_error(last_cause);
}

void attach_shader(GLuint program, GLenum type, const char* source) {
  const GLuint shader = CALL(glCreateShader)(type);
  CALL(glShaderSource)(shader, 1, &source, nullptr);
  CALL(glCompileShader)(shader);
  CALL(glAttachShader)(program, shader);
}

// Both draw the bound buffer in cyan.
void use_program() {
  const GLuint program = CALL(glCreateProgram)();
  attach_shader(program, GL_VERTEX_SHADER,
                "attribute vec4 position; void main() { gl_Position = position; }");
  attach_shader(program, GL_FRAGMENT_SHADER, "void main() { gl_FragColor = vec4(0, 1, 1, 1); }");
  CALL(glBindAttribLocation)(program, 0, "position");
  CALL(glLinkProgram)(program);
  CALL(glUseProgram)(program);
  CALL(glVertexAttribPointer)(0, 2, GL_FLOAT, GL_FALSE, 0, nullptr);
  CALL(glEnableVertexAttribArray)(0);
}

void use_fixed_function() {
  CALL(glColor4f)(0, 1, 1, 1);
  CALL(glVertexPointer)(2, GL_FLOAT, 0, nullptr);
  CALL(glEnableClientState)(GL_VERTEX_ARRAY);
}

}  // namespace

void load_vendors() {
  CALL(eglQueryString)(EGL_NO_DISPLAY, EGL_EXTENSIONS);
}

void forget_device_choice() {
  unsetenv("PANELESS_DEVICE");
  unsetenv("CUDA_VISIBLE_DEVICES");
}

std::vector<EGLDeviceEXT> list_devices() {
  collect_causes();
  const auto query = CALL(eglQueryDevicesEXT);
  EGLint count = 0;
  require(query(0, nullptr, &count));
  std::vector<EGLDeviceEXT> devices(count);
  require(count == 0 || query(count, devices.data(), &count));
  return devices;
}

EGLDeviceEXT default_device() {
  collect_causes();
  EGLDisplay display = CALL(eglGetDisplay)(EGL_DEFAULT_DISPLAY);
  require(display != EGL_NO_DISPLAY && CALL(eglInitialize)(display, nullptr, nullptr));
  EGLAttrib device = 0;
  require(CALL(eglQueryDisplayAttribEXT)(display, EGL_DEVICE_EXT, &device));
  return reinterpret_cast<EGLDeviceEXT>(device);
}

std::string device_string(EGLDeviceEXT device, EGLint name) {
  const char* text = CALL(eglQueryDeviceStringEXT)(device, name);
  return text ? text : "";
}

std::string device_uuid(EGLDeviceEXT device) {
  Uuid uuid{};
  EGLint size = 0;
  const auto query = CALL(eglQueryDeviceBinaryEXT);
  require(query(device, EGL_DEVICE_UUID_EXT, uuid.size(), uuid.data(), &size));
  return to_text(uuid);
}

Session::Session(EGLDeviceEXT device)
    : display_(CALL(eglGetPlatformDisplay)(EGL_PLATFORM_DEVICE_EXT, device, nullptr)) {
  require(display_ != EGL_NO_DISPLAY && CALL(eglInitialize)(display_, nullptr, nullptr));
}

Session::~Session() {
  CALL(eglReleaseThread)();
  CALL(eglTerminate)(display_);
}

std::string Session::egl_string(EGLint name) const {
  const char* text = CALL(eglQueryString)(display_, name);
  require(text != nullptr);
  return text;
}

EGLContext Session::create_context(EGLenum binding, EGLint major, EGLint minor) const {
  const EGLint attributes[] = {EGL_CONTEXT_MAJOR_VERSION, major, EGL_CONTEXT_MINOR_VERSION, minor, EGL_NONE};
  require(CALL(eglBindAPI)(binding));
  return CALL(eglCreateContext)(display_, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes);
}

std::string Session::shortfall(const Api& api) const {
  return create_context(api.binding, api.last_major, api.last_minor) == EGL_NO_CONTEXT ? last_cause : "";
}

bool Session::enter(const Api& api) {
  EGLContext context = create_context(api.binding, api.major, api.minor);
  if (context == EGL_NO_CONTEXT && CALL(eglGetError)() == EGL_BAD_MATCH) return false;
  const EGLint wanted[] = {
      EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, EGL_ALPHA_SIZE, 8,
      EGL_NONE};
  const EGLint size[] = {EGL_WIDTH, 4, EGL_HEIGHT, 4, EGL_NONE};
  EGLConfig config = nullptr;
  EGLint count = 0;
  require(context != EGL_NO_CONTEXT && CALL(eglChooseConfig)(display_, wanted, &config, 1, &count));
  EGLSurface surface = CALL(eglCreatePbufferSurface)(display_, config, size);
  require(surface != EGL_NO_SURFACE && CALL(eglMakeCurrent)(display_, surface, surface, context));
  api_ = api;
  return true;
}

std::string Session::gl_extensions() const {
  if (api_.binding == EGL_OPENGL_ES_API) return gl_string(GL_EXTENSIONS);
  GLint count = 0;
  CALL(glGetIntegerv)(GL_NUM_EXTENSIONS, &count);
  std::string list;
  for (GLint i = 0; i < count; ++i)
    list.append(i ? " " : "").append(reinterpret_cast<const char*>(CALL(glGetStringi)(GL_EXTENSIONS, i)));
  return list;
}

std::string Session::gl_string(unsigned name) {
  const auto* text = reinterpret_cast<const char*>(CALL(glGetString)(name));
  return text ? text : "";
}

void Session::render() const {
  const float triangle[] = {-1, -1, 3, -1, -1, 3};
  GLuint name = 0;
  CALL(glGenBuffers)(1, &name);
  CALL(glBindBuffer)(GL_ARRAY_BUFFER, name);
  CALL(glBufferData)(GL_ARRAY_BUFFER, sizeof triangle, triangle, GL_STATIC_DRAW);
  if (api_.binding == EGL_OPENGL_API) {
    CALL(glGenVertexArrays)(1, &name);
    CALL(glBindVertexArray)(name);
  }
  api_.major == 1 ? use_fixed_function() : use_program();
  CALL(glDrawArrays)(GL_TRIANGLES, 0, 3);

  std::array<GLubyte, 4> pixel{};
  CALL(glReadPixels)(1, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel.data());
  if (const GLenum error = CALL(glGetError)())
    throw std::runtime_error(format_text("drawing gave GL error 0x%04X", error));
  if (pixel != std::array<GLubyte, 4>{0, 255, 255, 255}) {
    throw std::runtime_error(
        format_text("drew %d %d %d %d, not 0 255 255 255", pixel[0], pixel[1], pixel[2], pixel[3]));
  }
}

}  // namespace paneless::cli
