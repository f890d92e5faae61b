// A Vulkan layer for tests. The test program links it, and so shares these with the copy that Vulkan loads.
//
// With POSE_AS_GPUS set, it shows the first three devices as "Posed GPU 0" to "Posed GPU 2", at PCI buses
// 0x65, 0x3b and 0xb3. The second is integrated, and has no optional feature. The first has a card's memory:
// unmappable, write-combined on either side of the bus, and cached but not coherent.
// With POSE_AS_INTEL set, each device lacks what Intel's do. With POSE_AS_H100, it is as h100.h says.
#pragma once

#include <atomic>
#include <cstddef>
#include <map>
#include <set>
#include <span>
#include <vector>

namespace paneless::test {

struct Faults {
  // The allocation, creation or submission that brings this to 0 runs out of memory.
  std::atomic<int> calls_until_failure = 0;
  // The next submission, or reading of a query, loses its device for good.
  std::atomic<bool> lose_device = false;
  // Counts the tries to make one.
  std::atomic<int> graphics_pipelines = 0;
};

[[gnu::visibility("default")]] Faults& faults();

// What the layer has seen of memory. For tests with one thread.
struct Placements {
  struct Buffer {
    size_t size = 0;
    bool is_on_device = false;
  };

  std::map<const void*, Buffer> buffers;
  std::map<const void*, std::span<std::byte>> uncached_mappings;
  std::set<int> attachment_layouts;
  int linear_images = 0;
  std::atomic<int> allocations = 0;
  int dedicated_allocations = 0;
  int passes = 0;
};

[[gnu::visibility("default")]] Placements& placements();

// What the layer has seen of commands. For tests with one thread that records.
struct Commands {
  std::vector<std::pair<uint32_t, uint32_t>> barriers;  // Their source and destination stages.
  int color_load = 0;                                   // Of the last pass.
  std::atomic<int> compiles = 0;        // Graphics pipelines, and libraries, that were made with shaders.
  std::atomic<int> pipeline_binds = 0;  // Since the last submission.
  std::atomic<int> submissions = 0;
};

[[gnu::visibility("default")]] Commands& commands();

}  // namespace paneless::test
