// Turns what a device reports into what an H100 would, as far as the device can live up to that.
#pragma once

#include <vulkan/vulkan_core.h>

#include <vector>

namespace paneless::test {

bool poses_as_h100();

void pose_as_h100(VkPhysicalDeviceProperties& properties);
// Of a chain of properties.
void pose_as_h100(VkBaseOutStructure& link);
void pose_as_h100(VkPhysicalDeviceFeatures& features);
void pose_as_h100(VkPhysicalDeviceMemoryProperties& memory);
void pose_as_h100(std::vector<VkExtensionProperties>& extensions);

}  // namespace paneless::test
