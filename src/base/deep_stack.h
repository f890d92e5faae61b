#pragma once

#include <cstddef>
#include <functional>

namespace paneless {

// Runs `job` on a stack that holds a shader compiler's recursion, however small the caller's is, and waits
// for it. Passes on what it throws.
void run_on_deep_stack(const std::function<void()>& job);
// The same, but it saves the thread where the caller's own stack is known to have `bytes` left.
void run_with_stack(size_t bytes, const std::function<void()>& job);
// Does not wait for the job, which must not throw. False if there is no thread to be had.
bool start_on_deep_stack(std::function<void()> job);

}  // namespace paneless
