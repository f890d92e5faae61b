// The Vulkan objects that exist, for a device that must be destroyed while contexts still refer to them.
#pragma once

#include <functional>

#include "gpu/adapter/dispatch.h"

namespace paneless::gpu {

// Set before such a device has its first object. Until then nothing is listed.
constinit inline bool lists_live_objects = false;

// Handles of two types may be equal, so `type` is any address that stands for the type.
void add_live_object(VkDevice device, const void* type, const void* handle, std::function<void()> destroy);
// False if the object is no longer its owner's to destroy.
bool remove_live_object(VkDevice device, const void* type, const void* handle) noexcept;

// From now on no owner destroys its object.
void freeze_live_objects();
void destroy_live_objects(VkDevice device);

}  // namespace paneless::gpu
