#pragma once

#include <atomic>

namespace paneless::gpu {

// Set when exit() reaches the handlers of Vulkan's drivers, which destroy the compiler of a CPU device.
constinit inline std::atomic<bool> drivers_have_exited = false;

}  // namespace paneless::gpu
