// With no X server, NVIDIA's usual Vulkan driver asks libglvnd for NVIDIA's EGL vendor, and gives up if the
// program has selected Paneless alone. That vendor library is a Vulkan driver too, and needs nothing else.
#pragma once

#include "gpu/adapter/adapter.h"

namespace paneless::gpu {

bool is_nvidia(const Adapter* adapter);
// For a start of Vulkan that found none of its GPUs. `was_called_back`: a driver used EGL meanwhile.
bool may_have_missed_nvidia(bool was_called_back);

// An instance with that library and no other driver.
VkInstance create_nvidia_instance(VkInstanceCreateInfo info);
// Gives up the hold on the library that this has taken.
void release_nvidia_library();

}  // namespace paneless::gpu
