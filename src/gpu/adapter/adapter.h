#pragma once

#include <string_view>
#include <vector>

#include "base/flags.h"
#include "gpu/adapter/quirks.h"

namespace paneless::gpu {

using Limits = VkPhysicalDeviceLimits;

// What a Vulkan 1.3 device may lack. The table in adapter.cpp says where each comes from.
enum class Capability : uint8_t {
  alpha_to_one,
  anisotropic_filtering,
  border_color_swizzle,
  bresenham_lines,
  custom_border_color,
  float_image_atomics,
  fragment_stores,
  independent_blend,
  indirect_indices,  // Indirect draws keep to the range in which the indices are bound.
  large_points,
  last_provoking_vertex,
  list_restart,
  logic_op,
  non_seamless_cube_maps,
  s3tc,
  etc2,
  slice_views,  // A slice of a 3D image can be a 2D storage image.
  strict_robustness,
  timestamps,
  uint8_indices,
  vertex_divisor,
  vertex_stores,
  wide_lines,
  // For memory and fences that leave the process.
  dma_buf_images,
  semaphore_descriptors,
  // Switched on where the device has them; nothing else depends on that.
  array_dynamic_indexing,
  full_index_range,
  gather_offsets,
};

// A physical device that can serve. Adapters, like their devices, last as long as the process.
class Adapter {
 public:
  Adapter(VkPhysicalDevice handle, uint32_t queue_family, uint32_t timestamp_bits);

  VkPhysicalDevice handle() const { return handle_; }
  uint32_t queue_family() const { return queue_family_; }
  uint32_t timestamp_bits() const { return timestamp_bits_; }
  const char* name() const { return properties_.deviceName; }
  bool is_software() const { return properties_.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU; }
  const VkPhysicalDeviceProperties& properties() const { return properties_; }
  const Limits& limits() const { return properties_.limits; }
  bool has(Capability capability) const { return capabilities_.any(capability); }
  bool has(Quirk quirk) const { return quirks_.any(quirk); }
  bool has_extension(std::string_view name) const;
  VkFormatProperties format_properties(VkFormat format) const;

  // With all of its capabilities switched on.
  VkDevice create_device() const;

 private:
  VkPhysicalDevice handle_;
  uint32_t queue_family_;
  uint32_t timestamp_bits_;
  VkPhysicalDeviceProperties properties_{};
  std::vector<VkExtensionProperties> extensions_;
  Flags<Quirk> quirks_;
  Flags<Capability> capabilities_;
};

}  // namespace paneless::gpu
