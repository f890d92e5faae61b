#pragma once

#include <vector>

#include "base/kernel_abi.h"

namespace paneless::shader {

// The stage has no obstacle.
std::vector<uint32_t> link_kernel(const KernelRequest& request);

}  // namespace paneless::shader
