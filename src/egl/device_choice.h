// Which devices a process sees, and in which order. See docs/devices.md.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "egl/device.h"

namespace paneless::egl {

// Hardware by PCI address, then software by name.
void sort_devices(std::vector<Device>& devices);

struct Choice {
  std::vector<Device> devices;
  std::string complaint;  // Why there are none, with the candidates.
  bool is_explicit = false;
  size_t preferred = 0;  // The default.
};

// `selector` is PANELESS_DEVICE, and `cuda_devices` is CUDA_VISIBLE_DEVICES.
Choice choose_devices(const std::vector<Device>& sorted, std::string_view selector,
                      std::string_view cuda_devices);

}  // namespace paneless::egl
