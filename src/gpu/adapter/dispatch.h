// The dispatch table. Its entries have the names of Vulkan's functions, and hide those in this namespace.
#pragma once

#include "gpu/adapter/newer_vulkan.h"

namespace paneless::gpu {

// NOLINTBEGIN(readability-identifier-naming)
#define PANELESS_INSTANCE_FUNCTION(name) constinit inline PFN_##name name = ::name;
#define PANELESS_DEVICE_FUNCTION(name) constinit inline PFN_##name name = nullptr;
#include "gpu/adapter/dispatch.inc"
#undef PANELESS_DEVICE_FUNCTION
#undef PANELESS_INSTANCE_FUNCTION
// NOLINTEND(readability-identifier-naming)

// For each new instance, before it has a device.
void dispatch_to(VkInstance instance);
// For each new device. The calls for a process's only one go straight to its driver, and not by the loader.
void dispatch_to(VkDevice device);
// For good: each function then does nothing, and reports a lost device if it can.
void stop_dispatching();

}  // namespace paneless::gpu
