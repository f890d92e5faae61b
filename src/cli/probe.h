// What the subcommands learn as an ordinary EGL client. Failures are thrown, with the driver's sentence.
#pragma once

#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <string>
#include <vector>

namespace paneless::cli {

// Makes EGL list every device, with the index that PANELESS_DEVICE takes. Call it before any use of EGL.
void forget_device_choice();

std::vector<EGLDeviceEXT> list_devices();
// The device of EGL_DEFAULT_DISPLAY.
EGLDeviceEXT default_device();
// Empty if the device has no such string.
std::string device_string(EGLDeviceEXT device, EGLint name);
std::string device_uuid(EGLDeviceEXT device);

// A surfaceless context that is current while this lives.
class Session {
 public:
  explicit Session(EGLDeviceEXT device);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  std::string egl_string(EGLint name) const;
  static std::string gl_string(unsigned name);
  // Compiles a program, draws with it and checks the pixel.
  static void render();

 private:
  EGLDisplay display_;
};

}  // namespace paneless::cli
