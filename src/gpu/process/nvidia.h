// With no X server, NVIDIA's usual Vulkan driver asks libglvnd for NVIDIA's EGL vendor, and gives up if the
// program has selected Paneless alone. That vendor library is a Vulkan driver too, and needs nothing else.
#pragma once

#include <string>
#include <vector>

#include "gpu/adapter/adapter.h"

namespace paneless::gpu {

bool is_nvidia(const Adapter* adapter);
// For a start of Vulkan that found none of its GPUs. `was_called_back`: a driver used EGL meanwhile.
bool may_have_missed_nvidia(bool was_called_back);

// While it lives, the Vulkan loader finds that library and no other driver. Only the environment can tell it
// so. setenv() would free the array under the program's other threads, so another array stands in.
class NvidiaDriverOnly {
 public:
  NvidiaDriverOnly();
  NvidiaDriverOnly(const NvidiaDriverOnly&) = delete;
  NvidiaDriverOnly& operator=(const NvidiaDriverOnly&) = delete;
  ~NvidiaDriverOnly();

 private:
  char** before_;
  std::vector<char*> hidden_;
  std::vector<char*>* stand_in_;  // Never freed: a thread may still be reading it.
};

}  // namespace paneless::gpu
