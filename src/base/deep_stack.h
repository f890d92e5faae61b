#pragma once

#include <functional>

namespace paneless {

// Runs `job` on a stack that holds a shader compiler's recursion, however small the caller's is, and waits
// for it. Passes on what it throws.
void run_on_deep_stack(const std::function<void()>& job);

}  // namespace paneless
