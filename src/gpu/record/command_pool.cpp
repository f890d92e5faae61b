#include "gpu/record/command_pool.h"

namespace paneless::gpu {
namespace {

VkAllocationCallbacks callbacks_for(Arena& arena) {
  return {.pUserData = &arena,
          .pfnAllocation =
              [](void* self, size_t size, size_t alignment, VkSystemAllocationScope) {
                return static_cast<Arena*>(self)->allocate(size, alignment);
              },
          .pfnReallocation =
              [](void* self, void* old, size_t size, size_t alignment, VkSystemAllocationScope) {
                return static_cast<Arena*>(self)->reallocate(old, size, alignment);
              },
          .pfnFree = [](void* self, void* memory) { static_cast<Arena*>(self)->free(memory); }};
}

}  // namespace

CommandPool::CommandPool(VkDevice device, uint32_t queue_family)
    : device_(device), callbacks_(callbacks_for(arena_)) {
  const VkCommandPoolCreateInfo info{.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                     .flags = VK_COMMAND_POOL_CREATE_TRANSIENT_BIT,
                                     .queueFamilyIndex = queue_family};
  handle_ = {device, vkCreateCommandPool, info, "create a command pool", &callbacks_};
}

void CommandPool::allocate(std::span<VkCommandBuffer> buffers) {
  const VkCommandBufferAllocateInfo info{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                         .commandPool = handle_,
                                         .commandBufferCount = static_cast<uint32_t>(buffers.size())};
  check(vkAllocateCommandBuffers(device_, &info, buffers.data()), "allocate command buffers");
}

void CommandPool::reset() {
  check(vkResetCommandPool(device_, handle_, 0), "reset a command pool");
}

}  // namespace paneless::gpu
