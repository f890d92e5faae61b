#pragma once

#include <string>

#include "base/log.h"

namespace paneless {

// The words of PANELESS_DEBUG. Each takes a path that the driver would not take by itself.
struct DebugSettings {
  bool es2 = false;            // Serve no more than OpenGL ES 2.0.
  bool es3 = false;            // Serve no more than OpenGL ES 3.0.
  bool discrete = false;       // Act as on a discrete GPU. See docs/settings.md.
  bool contended = false;      // Act as if another context of the share group were current.
  bool minimal = false;        // Do without the Vulkan extensions that have a fallback.
  bool compute_draws = false;  // Draw in compute shaders whatever they can, on any device.
  // Each of these turns off one fast path.
  bool no_compute_draws = false;  // Drawing in compute shaders.
  bool no_merge = false;          // Merging runs of small draws.
  bool no_rename = false;         // Moving a busy buffer when it is written.
  bool no_reorder = false;        // Moving transfers ahead of the open render pass.
  bool no_early_submit = false;   // Submitting before the program asks.
  bool no_libraries = false;      // Linking pipelines from libraries.
  bool no_sieve = false;          // Dropping the triangles of a display list that cover no sample.
  bool no_mapped_images = false;  // Images that the host reads and writes in place.
};

// What the environment sets for good. See docs/settings.md.
struct Settings {
  LogLevel log_level = LogLevel::warning;
  DebugSettings debug;
  std::string cache_folder;  // Empty for no disk cache.
};

const Settings& settings();

// PANELESS_STATS. Read as the library is loaded, so that a test of it costs one load.
bool read_stats_setting() noexcept;

// Read each time that Vulkan starts, so that a forked worker can set its own.
struct DeviceSettings {
  std::string selector;      // PANELESS_DEVICE
  std::string cuda_devices;  // CUDA_VISIBLE_DEVICES
};

DeviceSettings read_device_settings();

}  // namespace paneless
