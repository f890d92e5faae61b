#pragma once

#include <cstddef>
#include <functional>

namespace paneless {

// Calls `work(first, end)` for parts that make up [0, count), on this thread and on up to `most_threads` - 1
// that end with the call. `work` must not throw.
void run_in_parts(size_t count, size_t most_threads, const std::function<void(size_t, size_t)>& work);

}  // namespace paneless
