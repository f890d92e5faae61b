#include "cli/environment.h"

#include <strings.h>

#include <cstdlib>
#include <stdexcept>

#include "base/log.h"
#include "cli/child.h"
#include "cli/libraries.h"
#include "cli/probe.h"
#include "cli/vendor_file.h"

namespace paneless::cli {
namespace {

struct ProgramVariable {
  const char* name;
  const char* value;
  const char* program = nullptr;  // Null unless any other value keeps it off EGL.
};

// Where there is an X server, each of these would take GLX, and so another vendor.
constexpr ProgramVariable kProgramVariables[] = {
    {"MUJOCO_GL", "egl", "MuJoCo"},
    {"PYOPENGL_PLATFORM", "egl", "PyOpenGL"},
    {"VTK_DEFAULT_OPENGL_WINDOW", "vtkEGLRenderWindow", "VTK"},
    {"GST_GL_PLATFORM", "egl", "GStreamer"},
    {"GST_GL_WINDOW", "egl-device"},
    {"PYGLET_HEADLESS", "True"},
};

// Whether libglvnd, with this as EGL_PLATFORM, lets eglGetDisplay find a display of Paneless.
bool serves_platform(const char* platform) {
  if (!platform) return true;
  const long number = std::strtol(platform, nullptr, 0);
  const std::string_view name = platform;
  return name == "surfaceless" || name == "device" || name == "gbm" || name == "drm" ||
         number == EGL_PLATFORM_SURFACELESS_MESA || number == EGL_PLATFORM_DEVICE_EXT ||
         number == EGL_PLATFORM_GBM_KHR;
}

// A user who has put MuJoCo or PyOpenGL on OSMesa needs the other left alone, as MuJoCo refuses a mix.
bool is_contradicted(std::string_view name) {
  const char* other = name == "MUJOCO_GL"           ? getenv("PYOPENGL_PLATFORM")
                      : name == "PYOPENGL_PLATFORM" ? getenv("MUJOCO_GL")
                                                    : nullptr;
  return other && strcasecmp(other, "osmesa") == 0;
}

}  // namespace

std::vector<const char*> prepare_environment(const std::string& vendor_file) {
  const std::string library = library_named_by(vendor_file);
  const Outcome loaded = run_apart([&] { return path_of_library(library); });
  if (!loaded.succeeded) throw std::runtime_error("Paneless cannot be loaded: " + loaded.text);

  if (!serves_platform(getenv("EGL_PLATFORM"))) unsetenv("EGL_PLATFORM");
  std::vector<const char*> names{"__EGL_VENDOR_LIBRARY_FILENAMES", "LD_LIBRARY_PATH", "EGL_PLATFORM"};
  for (const auto& [name, value, program] : kProgramVariables) {
    names.push_back(name);
    const char* given = getenv(name);
    if (!given || !*given) {
      if (!is_contradicted(name)) setenv(name, value, /*overwrite=*/1);
    } else if (program && strcasecmp(given, value) != 0) {
      log(LogLevel::warning, "%s will not use Paneless, as %s is %s and not %s", program, name, given, value);
    }
  }
  return names;
}

}  // namespace paneless::cli
