#include "cli/probe.h"

#include <GLES2/gl2.h>

#include <array>
#include <cstdlib>
#include <stdexcept>

#include "base/device_names.h"
#include "base/log.h"

namespace paneless::cli {
namespace {

std::string last_cause = "no cause was given";

template <class Function>
Function egl_function(const char* name) {
  const auto function = reinterpret_cast<Function>(eglGetProcAddress(name));
  if (!function)
    throw std::runtime_error(format_text("libEGL has no %s: the Paneless library did not load", name));
  return function;
}

void collect_causes() {
  const auto remember = [](EGLenum, const char*, EGLint, EGLLabelKHR, EGLLabelKHR, const char* sentence) {
    if (sentence) last_cause = sentence;
  };
  egl_function<PFNEGLDEBUGMESSAGECONTROLKHRPROC>("eglDebugMessageControlKHR")(remember, nullptr);
}

void require(bool succeeded) {
  if (!succeeded) throw std::runtime_error(last_cause);
}

void attach_shader(GLuint program, GLenum type, const char* source) {
  const GLuint shader = glCreateShader(type);
  glShaderSource(shader, 1, &source, nullptr);
  glCompileShader(shader);
  glAttachShader(program, shader);
}

}  // namespace

void forget_device_choice() {
  unsetenv("PANELESS_DEVICE");
  unsetenv("CUDA_VISIBLE_DEVICES");
}

std::vector<EGLDeviceEXT> list_devices() {
  collect_causes();
  const auto query = egl_function<PFNEGLQUERYDEVICESEXTPROC>("eglQueryDevicesEXT");
  EGLint count = 0;
  require(query(0, nullptr, &count));
  std::vector<EGLDeviceEXT> devices(count);
  require(count == 0 || query(count, devices.data(), &count));
  return devices;
}

EGLDeviceEXT default_device() {
  collect_causes();
  EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
  require(display != EGL_NO_DISPLAY && eglInitialize(display, nullptr, nullptr));
  EGLAttrib device = 0;
  require(egl_function<PFNEGLQUERYDISPLAYATTRIBEXTPROC>("eglQueryDisplayAttribEXT")(display, EGL_DEVICE_EXT,
                                                                                    &device));
  return reinterpret_cast<EGLDeviceEXT>(device);
}

std::string device_string(EGLDeviceEXT device, EGLint name) {
  const char* text = egl_function<PFNEGLQUERYDEVICESTRINGEXTPROC>("eglQueryDeviceStringEXT")(device, name);
  return text ? text : "";
}

std::string device_uuid(EGLDeviceEXT device) {
  Uuid uuid{};
  EGLint size = 0;
  const auto query = egl_function<PFNEGLQUERYDEVICEBINARYEXTPROC>("eglQueryDeviceBinaryEXT");
  require(query(device, EGL_DEVICE_UUID_EXT, uuid.size(), uuid.data(), &size));
  return to_text(uuid);
}

Session::Session(EGLDeviceEXT device)
    : display_(eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, device, nullptr)) {
  require(display_ != EGL_NO_DISPLAY && eglInitialize(display_, nullptr, nullptr));
  const EGLint attributes[] = {EGL_CONTEXT_MAJOR_VERSION, 2, EGL_NONE};
  EGLContext context = eglCreateContext(display_, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes);
  require(context != EGL_NO_CONTEXT && eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context));
}

Session::~Session() {
  eglReleaseThread();
  eglTerminate(display_);
}

std::string Session::egl_string(EGLint name) const {
  const char* text = eglQueryString(display_, name);
  require(text != nullptr);
  return text;
}

std::string Session::gl_string(unsigned name) {
  const auto* text = reinterpret_cast<const char*>(glGetString(name));
  return text ? text : "";
}

void Session::render() {
  GLuint texture = 0;
  GLuint framebuffer = 0;
  glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);

  const GLuint program = glCreateProgram();
  attach_shader(program, GL_VERTEX_SHADER,
                "attribute vec4 position; void main() { gl_Position = position; }");
  attach_shader(program, GL_FRAGMENT_SHADER, "void main() { gl_FragColor = vec4(0, 1, 1, 1); }");
  glBindAttribLocation(program, 0, "position");
  glLinkProgram(program);
  glUseProgram(program);
  const float triangle[] = {-1, -1, 3, -1, -1, 3};
  glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, triangle);
  glEnableVertexAttribArray(0);
  glViewport(0, 0, 4, 4);
  glDrawArrays(GL_TRIANGLES, 0, 3);

  std::array<GLubyte, 4> pixel{};
  glReadPixels(1, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel.data());
  if (const GLenum error = glGetError())
    throw std::runtime_error(format_text("drawing gave GL error 0x%04X", error));
  if (pixel != std::array<GLubyte, 4>{0, 255, 255, 255}) {
    throw std::runtime_error(
        format_text("drew %d %d %d %d, not 0 255 255 255", pixel[0], pixel[1], pixel[2], pixel[3]));
  }
}

}  // namespace paneless::cli
