#pragma once

#include <string_view>
#include <vector>

#include "base/flags.h"
#include "gpu/adapter/quirks.h"

namespace paneless::gpu {

using Limits = VkPhysicalDeviceLimits;

// What a Vulkan 1.3 device may lack. The table in adapter.cpp says where each comes from.
enum class Capability : uint8_t {
  all_image_formats,  // Shaders can store to every format of desktop GL, and without naming it.
  alpha_to_one,
  anisotropic_filtering,
  astc,
  border_color_swizzle,
  bresenham_lines,
  clip_distances,
  compute_draws,  // It has all that they need, and they are wanted.
  conditional_rendering,
  cube_arrays,
  cull_distances,
  custom_border_color,
  depth_bias_clamp,
  depth_clamp,
  doubles,
  draw_count,  // An indirect draw can take its number of commands from a buffer.
  draw_parameters,
  dual_source_blending,
  dynamic_vertex_input,
  etc2,
  exact_occlusion,
  float_atomic_adds,  // With exchanges, in all memory.
  float_image_atomics,
  fragment_stores,
  gather_offsets,
  generated_queries,  // Primitives can be counted as they are made, captured or not.
  geometry_stage,
  independent_blend,
  indirect_indices,  // Indirect draws keep to the range in which the indices are bound.
  large_points,
  last_provoking_vertex,
  layer_from_any_stage,
  list_restart,
  logic_op,
  long_integers,
  mirror_clamp,
  multi_draw,
  multi_draw_indirect,
  multisample_images,  // Shaders can load and store them.
  non_seamless_cube_maps,
  null_descriptors,
  pipeline_libraries,  // They link quickly, and pipelines are costly.
  pipeline_statistics,
  polygon_modes,
  rgb32_texel_buffers,
  s3tc,
  sample_shading,
  slice_views,  // A slice of a 3D image can be a 2D storage image.
  smooth_lines,
  stencil_export,
  stippled_lines,
  strict_robustness,
  tessellation_stages,
  timestamps,
  transform_feedback,
  uint8_indices,
  vertex_divisor,
  vertex_stores,
  vertex_streams,
  viewport_arrays,
  wide_lines,

  // For memory and fences that leave the process.
  dma_buf_images,
  memory_descriptors,
  semaphore_descriptors,
  // Switched on where the device has them; nothing else depends on that.
  array_dynamic_indexing,
  buffer_array_indexing,
  full_index_range,
  formatless_image_loads,
  ordered_capture,
};
using Capabilities = Flags<Capability, 2>;
static_assert(static_cast<size_t>(Capability::ordered_capture) < 8 * sizeof(Capabilities));

struct Subgroups {
  // Bits of `operations`. GL has the same.
  enum : uint8_t {
    basic = 1,
    vote = 2,
    arithmetic = 4,
    ballot = 8,
    shuffle = 16,
    relative = 32,
    clustered = 64,
    quad = 128
  };

  uint32_t size = 0;
  uint32_t stages = 0;  // Bit i is for kStages[i].
  uint32_t operations = 0;
  bool has_quads_in_all_stages = false;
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
  // A CPU device compiles at the draw, so there is little to gain from building them early, or in parts.
  bool has_costly_pipelines() const;
  bool has_extension(std::string_view name) const;
  // Zeros without Capability::transform_feedback.
  const VkPhysicalDeviceTransformFeedbackPropertiesEXT& feedback_limits() const { return feedback_limits_; }
  const Subgroups& subgroups() const { return subgroups_; }
  VkFormatProperties format_properties(VkFormat format) const;

  // With all of its capabilities switched on.
  VkDevice create_device() const;

 private:
  VkPhysicalDevice handle_;
  uint32_t queue_family_;
  uint32_t timestamp_bits_;
  VkPhysicalDeviceProperties properties_{};
  VkPhysicalDeviceTransformFeedbackPropertiesEXT feedback_limits_{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TRANSFORM_FEEDBACK_PROPERTIES_EXT};
  std::vector<VkExtensionProperties> extensions_;
  Flags<Quirk> quirks_;
  Subgroups subgroups_;
  Capabilities capabilities_;
};

}  // namespace paneless::gpu
