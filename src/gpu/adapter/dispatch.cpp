#include "gpu/adapter/dispatch.h"

#include <type_traits>
#include <utility>

namespace paneless::gpu {
namespace {

constinit VkInstance last_instance{};
constinit bool has_device = false;

template <class Result, class... Arguments>
Result do_nothing(Arguments... /*arguments*/) {
  if constexpr (std::is_same_v<Result, VkResult>) return VK_ERROR_DEVICE_LOST;
  return Result();
}

}  // namespace

void dispatch_to(VkInstance instance) {
  last_instance = instance;
  has_device = false;
}

// Other threads may be calling for an earlier device, which the old and the new entries both serve.
void dispatch_to(VkDevice device) {
  const bool is_first = !std::exchange(has_device, true);
  const auto load = [&]<class Function>(Function& entry, const char* name) {
    const auto found = reinterpret_cast<Function>(is_first ? vkGetDeviceProcAddr(device, name)
                                                           : vkGetInstanceProcAddr(last_instance, name));
    __atomic_store_n(&entry, found, __ATOMIC_RELAXED);
  };
#define PANELESS_INSTANCE_FUNCTION(name)
#define PANELESS_DEVICE_FUNCTION(name) load(name, #name);
#include "gpu/adapter/dispatch.inc"
#undef PANELESS_DEVICE_FUNCTION
#undef PANELESS_INSTANCE_FUNCTION
}

void stop_dispatching() {
#define PANELESS_INSTANCE_FUNCTION(name) name = do_nothing;
#define PANELESS_DEVICE_FUNCTION(name) name = do_nothing;
#include "gpu/adapter/dispatch.inc"
#undef PANELESS_DEVICE_FUNCTION
#undef PANELESS_INSTANCE_FUNCTION
}

}  // namespace paneless::gpu
