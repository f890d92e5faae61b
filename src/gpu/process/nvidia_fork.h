// Lets the child of a fork use NVIDIA's driver. That opens its device nodes as it is loaded, and a child can
// create no device through them. It can once the library is loaded afresh, which works unless the parent had
// a device.
#pragma once

#include <vector>

#include "gpu/adapter/vulkan.h"

namespace paneless::gpu {

// Notes the driver's nodes that are opened while it lives.
class NvidiaNodeWatch {
 public:
  NvidiaNodeWatch();
  NvidiaNodeWatch(const NvidiaNodeWatch&) = delete;
  NvidiaNodeWatch& operator=(const NvidiaNodeWatch&) = delete;
  ~NvidiaNodeWatch();

 private:
  std::vector<int> before_;
};

// In the child, at once. Through those nodes, unloading the library would free what the parent is using.
void disown_nvidia_nodes();
// In the child, before Vulkan starts again. `parents` has only NVIDIA's GPUs. Throws if the library stays
// loaded.
void unload_nvidia(VkInstance parents);

}  // namespace paneless::gpu
