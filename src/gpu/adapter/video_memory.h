#pragma once

#include <cstdint>

namespace paneless::gpu {

class Adapter;

// In bytes, of the device's largest local heap.
struct VideoMemory {
  uint64_t size = 0;
  uint64_t available = 0;  // To this process, now.
};

bool has_memory_budget(const Adapter& adapter);
// Needs that.
VideoMemory video_memory(const Adapter& adapter);

}  // namespace paneless::gpu
