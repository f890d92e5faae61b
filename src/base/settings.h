#pragma once

#include <string>

#include "base/log.h"

namespace paneless {

// The words of PANELESS_DEBUG. Each takes a path that this machine's devices would not.
struct DebugSettings {
  bool es2 = false;       // Serve no more than OpenGL ES 2.0.
  bool es3 = false;       // Serve no more than OpenGL ES 3.0.
  bool discrete = false;  // Act as on a discrete GPU: device memory cannot be mapped, and there is no D24S8.
  bool minimal = false;   // Do without the Vulkan extensions that have a fallback.
};

// Everything that the environment can set. See docs/settings.md.
struct Settings {
  LogLevel log_level = LogLevel::warning;
  DebugSettings debug;
  std::string device;        // PANELESS_DEVICE
  std::string cuda_devices;  // CUDA_VISIBLE_DEVICES
};

const Settings& settings();

}  // namespace paneless
