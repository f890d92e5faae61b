#pragma once

#include <cstdint>

namespace paneless::gpu {

// In the order of VkCompareOp.
enum class CompareOp : uint8_t { never, less, equal, less_equal, greater, not_equal, greater_equal, always };

}  // namespace paneless::gpu
