// What the subcommands learn as an ordinary EGL client. Failures are thrown, with the driver's sentence.
#pragma once

#define EGL_EGLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <string>
#include <vector>

namespace paneless::cli {

// Makes libglvnd load the libraries that the vendor files name. That starts no Vulkan.
void load_vendors();
// Makes EGL list every device, with the index that PANELESS_DEVICE takes. Call it before any use of EGL.
void forget_device_choice();

std::vector<EGLDeviceEXT> list_devices();
// The device of EGL_DEFAULT_DISPLAY.
EGLDeviceEXT default_device();
// Empty if the device has no such string.
std::string device_string(EGLDeviceEXT device, EGLint name);
std::string device_uuid(EGLDeviceEXT device);

struct Api {
  EGLenum binding;
  EGLint major;  // The first version that stands for the API.
  EGLint minor;
  EGLint last_major;
  EGLint last_minor;
};
constexpr Api kEs1{EGL_OPENGL_ES_API, 1, 1, 1, 1};
constexpr Api kEs2{EGL_OPENGL_ES_API, 2, 0, 3, 2};
constexpr Api kCore{EGL_OPENGL_API, 3, 2, 4, 6};
// It has the versions of the core profile, and so the same shortfall.
constexpr Api kCompatibility{EGL_OPENGL_API, 1, 0, 4, 6};

// A display that is initialized while this lives.
class Session {
 public:
  explicit Session(EGLDeviceEXT device);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  std::string egl_string(EGLint name) const;
  // Why the device lacks the API's last version. Empty if it has it.
  std::string shortfall(const Api& api) const;
  // Makes a context current, on a small pbuffer. False if the device lacks the API.
  bool enter(const Api& api);

  // These three are of that context.
  static std::string gl_string(unsigned name);
  std::string gl_extensions() const;
  // Draws a triangle, with fixed function if the API has it, and checks the pixel.
  void render() const;

 private:
  EGLContext create_context(EGLenum binding, EGLint major, EGLint minor) const;

  EGLDisplay display_;
  Api api_{};
};

}  // namespace paneless::cli
