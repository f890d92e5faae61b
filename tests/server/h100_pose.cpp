#include "h100_pose.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "h100.h"

namespace paneless::test {
namespace {

using Limits = VkPhysicalDeviceLimits;

// Those that the driver reads, and in which an H100 may be the stricter of the two.
constexpr uint32_t Limits::*kMaxima[] = {
    &Limits::maxImageDimension2D,
    &Limits::maxImageDimension3D,
    &Limits::maxImageArrayLayers,
    &Limits::maxTexelBufferElements,
    &Limits::maxUniformBufferRange,
    &Limits::maxPushConstantsSize,
    &Limits::maxSamplerAllocationCount,
    &Limits::maxDescriptorSetUniformBuffersDynamic,
    &Limits::maxDescriptorSetStorageBuffersDynamic,
    &Limits::maxVertexInputAttributeOffset,
    &Limits::maxVertexInputBindingStride,
    &Limits::maxTessellationControlPerPatchOutputComponents,
    &Limits::maxGeometryTotalOutputComponents,
    &Limits::maxFragmentDualSrcAttachments,
    &Limits::maxComputeSharedMemorySize,
    &Limits::maxCombinedClipAndCullDistances,
};
constexpr VkDeviceSize Limits::*kAlignments[] = {
    &Limits::bufferImageGranularity,
    &Limits::minTexelBufferOffsetAlignment,
    &Limits::minUniformBufferOffsetAlignment,
    &Limits::minStorageBufferOffsetAlignment,
    &Limits::nonCoherentAtomSize,
};

}  // namespace

bool poses_as_h100() {
  return std::getenv("POSE_AS_H100") != nullptr;
}

void pose_as_h100(VkPhysicalDeviceProperties& properties) {
  properties.vendorID = h100::kVendor;
  properties.deviceID = h100::kChip;
  properties.deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
  std::snprintf(properties.deviceName, sizeof properties.deviceName, "Posed %s", h100::kName);
  Limits& limits = properties.limits;
  for (const auto most : kMaxima) limits.*most = std::min(limits.*most, h100::kLimits.*most);
  for (const auto least : kAlignments) limits.*least = std::max(limits.*least, h100::kLimits.*least);
}

void pose_as_h100(VkBaseOutStructure& link) {
  if (link.sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES)
    reinterpret_cast<VkPhysicalDeviceDriverProperties&>(link).driverID = VK_DRIVER_ID_NVIDIA_PROPRIETARY;
  if (link.sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_PROPERTIES)
    reinterpret_cast<VkPhysicalDeviceVulkan12Properties&>(link).driverID = VK_DRIVER_ID_NVIDIA_PROPRIETARY;
}

void pose_as_h100(VkPhysicalDeviceFeatures& features) {
  for (const auto feature : h100::kLackingFeatures) features.*feature = false;
}

void pose_as_h100(VkPhysicalDeviceMemoryProperties& memory) {
  memory = h100::kMemory;
}

void pose_as_h100(std::vector<VkExtensionProperties>& extensions) {
  std::erase_if(extensions, [](const VkExtensionProperties& extension) {
    return h100::kExtensions.find(" " + std::string(extension.extensionName) + " ") == std::string_view::npos;
  });
}

}  // namespace paneless::test
