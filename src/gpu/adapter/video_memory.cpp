#include "gpu/adapter/video_memory.h"

#include <algorithm>

#include "gpu/adapter/adapter.h"

namespace paneless::gpu {

bool has_memory_budget(const Adapter& adapter) {
  return adapter.has_extension(VK_EXT_MEMORY_BUDGET_EXTENSION_NAME);
}

VideoMemory video_memory(const Adapter& adapter) {
  VkPhysicalDeviceMemoryBudgetPropertiesEXT budget{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MEMORY_BUDGET_PROPERTIES_EXT};
  VkPhysicalDeviceMemoryProperties2 all{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MEMORY_PROPERTIES_2, &budget};
  vkGetPhysicalDeviceMemoryProperties2(adapter.handle(), &all);
  VideoMemory largest;
  for (uint32_t i = 0; i < all.memoryProperties.memoryHeapCount; ++i) {
    const VkMemoryHeap& heap = all.memoryProperties.memoryHeaps[i];
    if ((heap.flags & VK_MEMORY_HEAP_DEVICE_LOCAL_BIT) && heap.size > largest.size)
      largest = {heap.size, budget.heapBudget[i] - std::min(budget.heapUsage[i], budget.heapBudget[i])};
  }
  return largest;
}

}  // namespace paneless::gpu
