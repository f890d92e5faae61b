// The Vulkan instance of the process, and the devices that it has open.
#pragma once

#include <string>
#include <vector>

#include "gpu/record/device.h"

namespace paneless::gpu {

// It lasts as long as the process, like its adapters and their devices.
struct Instance {
  std::vector<Adapter*> adapters;
  std::string complaint;  // Why there are none.
  VkInstance nvidias{};   // The one that has NVIDIA's GPUs, if it has no others.
};

// Whether a Vulkan driver, a layer or the loader is among this thread's callers. Vulkan cannot start then, as
// the loader holds its locks.
bool is_called_by_vulkan();
// Starts Vulkan at the first call.
const Instance& instance();
// Null if Vulkan has not started.
const Instance* started_instance();

// The one device that all contexts on the adapter share. It is made at first need, and again after a loss.
Device& device_of(const Adapter& adapter);
std::vector<Device*> open_devices();

// For the child of a fork: leaves the parent's instance as it is, so that the next call starts another.
// Returns why that one would not work, or null.
const char* abandon_instance();

}  // namespace paneless::gpu
