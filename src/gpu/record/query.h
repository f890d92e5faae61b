#pragma once

#include <vector>

#include "gpu/adapter/vulkan.h"
#include "gpu/memory/resource.h"

namespace paneless::gpu {

class Device;
class Stream;

// A series of readings. A Vulkan occlusion query cannot span render passes, so one of GL's may take many.
class Query : public Resource {
 public:
  enum class Kind : uint8_t { occlusion, timestamp };

  struct Slot {
    VkQueryPool pool;
    uint32_t index;
  };

  Query(Device& device, Kind kind) : device_(device), kind_(kind) {}

  // Where the next reading is to be recorded.
  Slot add_reading();
  // Forgets the readings. The query must be idle.
  void restart();

  // Flushes if need be, so that polling ends.
  bool is_ready(Stream& stream) const;
  // Counts of samples, or nanoseconds. Waits for them.
  std::vector<uint64_t> readings(Stream& stream) const;

 private:
  Device& device_;
  Kind kind_;
  std::vector<Owned<VkQueryPool, vkDestroyQueryPool>> pools_;
  uint32_t count_ = 0;
};

}  // namespace paneless::gpu
