#pragma once

#include <string>

namespace paneless::test {

// Puts Khronos's validation layer, with synchronization checks, under every Vulkan instance that this
// process makes from now on. It works through the environment, so the driver needs no hook.
bool enable_validation();

// The layer's errors and warnings since the last call.
std::string take_validation_messages();

}  // namespace paneless::test
