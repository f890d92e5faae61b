// Names for Vulkan's objects and commands, which debuggers, profilers and the validation layer show. They are
// given only with the statistics.
#pragma once

#include "gpu/adapter/vulkan.h"

namespace paneless::gpu {

constexpr const char* kLabelsExtension = "VK_EXT_debug_utils";

[[gnu::format(printf, 4, 5)]] void name_object(VkDevice device, VkObjectType type, const void* handle,
                                               const char* format, ...);
void begin_label(VkCommandBuffer commands, const char* label);
void end_label(VkCommandBuffer commands);

}  // namespace paneless::gpu
