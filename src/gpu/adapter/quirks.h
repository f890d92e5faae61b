// What single Vulkan drivers do that the specification does not lead one to expect. The rest of the code asks
// for the fact, and never for the driver.
#pragma once

#include "base/flags.h"
#include "gpu/adapter/vulkan.h"

namespace paneless::gpu {

// The table in quirks.cpp says which drivers have each, and why.
enum class Quirk : uint8_t {
  cannot_restart_after_fork,
  captured_draws_repeat_indirect,
  colors_are_centroid,
  clears_finish_earlier_draws,
  compiles_as_it_runs,
  compiles_at_each_draw,
  depth_units_are_small,
  dispatches_skip_decoding,
  feedback_loops_corrupt,
  few_multiprocessors_draw,
  float_depth_units_are_small,
  indirect_indices_start_at_zero,
  long_passes_fault_pages,
  must_be_destroyed_before_exit,
  pays_for_unseen_triangles,
  searches_uniform_arithmetic,
  sync_file_export_idles_queue,
  works_in_padded_blocks,
};

Flags<Quirk> find_quirks(VkPhysicalDevice device);

}  // namespace paneless::gpu
