// The Vulkan instance of the process, and the devices that it has open.
#pragma once

#include <span>
#include <vector>

#include "gpu/record/device.h"

namespace paneless::gpu {

// Starts Vulkan on the first call. Hardware comes before software. Empty, with the reason in the log, if
// no device can serve or if a Vulkan driver calls back into EGL while it starts.
std::span<Adapter* const> adapters();
// The same, but empty where that would start Vulkan.
std::span<Adapter* const> started_adapters();
// For the child of a fork: leaves the parent's instance as it is, so that the next call starts another.
void abandon_adapters();

// The one device that all contexts on the adapter share. It is made at first need, and again after a loss.
Device& device_of(const Adapter& adapter);
std::vector<Device*> open_devices();

}  // namespace paneless::gpu
