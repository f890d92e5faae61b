#include "gpu/adapter/live_objects.h"

#include <map>
#include <mutex>
#include <tuple>

namespace paneless::gpu {
namespace {

struct LiveObjects {
  std::mutex mutex;
  std::multimap<std::tuple<VkDevice, const void*, const void*>, std::function<void()>> destructors;
  bool is_frozen = false;
};

LiveObjects& live() {
  static auto* const objects = new LiveObjects;  // Outlives the destructors of statics.
  return *objects;
}

}  // namespace

void add_live_object(VkDevice device, const void* type, const void* handle, std::function<void()> destroy) {
  const std::lock_guard lock(live().mutex);
  live().destructors.emplace(std::tuple(device, type, handle), std::move(destroy));
}

bool remove_live_object(VkDevice device, const void* type, const void* handle) noexcept {
  const std::lock_guard lock(live().mutex);
  if (live().is_frozen) return false;
  const auto found = live().destructors.find({device, type, handle});
  if (found != live().destructors.end()) live().destructors.erase(found);
  return true;
}

void freeze_live_objects() {
  const std::lock_guard lock(live().mutex);
  live().is_frozen = true;
}

void destroy_live_objects(VkDevice device) {
  const std::lock_guard lock(live().mutex);
  for (const auto& [key, destroy] : live().destructors) {
    if (std::get<VkDevice>(key) == device) destroy();
  }
}

}  // namespace paneless::gpu
