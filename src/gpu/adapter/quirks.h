// What single Vulkan drivers do that the specification does not lead one to expect. The rest of the code asks
// for the fact, and never for the driver.
#pragma once

#include "base/flags.h"
#include "gpu/adapter/vulkan.h"

namespace paneless::gpu {

// The table in quirks.cpp says which drivers have each, and why.
enum class Quirk : uint8_t {
  cannot_restart_after_fork,
  colors_are_centroid,
  compiles_as_it_runs,
  compiles_at_each_draw,
  dispatches_skip_decoding,
  few_multiprocessors_draw,
  float_depth_units_are_small,
  indirect_indices_start_at_zero,
  long_passes_fault_pages,
  pays_for_unseen_triangles,
  sync_file_export_idles_queue,
  works_in_padded_blocks,
};

Flags<Quirk> find_quirks(VkPhysicalDevice device);

}  // namespace paneless::gpu
