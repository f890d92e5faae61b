#pragma once

#include <span>

#include "base/arena.h"
#include "gpu/adapter/vulkan.h"

namespace paneless::gpu {

// A VkCommandPool that brings its own host memory. Some drivers allocate several times for each command and
// free it all at the reset, and in malloc that costs more than the rest of a draw. Used by one thread at a
// time.
class CommandPool {
 public:
  CommandPool(VkDevice device, uint32_t queue_family);
  CommandPool(const CommandPool&) = delete;
  CommandPool& operator=(const CommandPool&) = delete;

  void allocate(std::span<VkCommandBuffer> buffers);
  void reset();

 private:
  VkDevice device_;
  Arena arena_;
  VkAllocationCallbacks callbacks_;
  Owned<VkCommandPool, vkDestroyCommandPool> handle_;
};

}  // namespace paneless::gpu
