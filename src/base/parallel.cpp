#include "base/parallel.h"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <system_error>
#include <thread>
#include <vector>

#include "base/signals.h"

namespace paneless {
namespace {

// More parts than threads, so that one which starts late or shares its core holds up nobody.
constexpr size_t kPartsPerThread = 8;

size_t usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

}  // namespace

void run_in_parts(size_t count, size_t most_threads, const std::function<void(size_t, size_t)>& work) {
  const size_t threads = most_threads > 1 ? std::min(most_threads, usable_cores() / 2) : 1;
  if (threads <= 1) return work(0, count);

  const size_t step = count / (threads * kPartsPerThread) + 1;
  std::atomic<size_t> next = 0;
  const auto take_parts = [&] {
    for (size_t first = 0; (first = next.fetch_add(step)) < count;)
      work(first, std::min(first + step, count));
  };
  std::vector<std::jthread> helpers;
  try {
    const SignalsBlocked blocked;
    while (helpers.size() + 1 < threads) helpers.emplace_back(take_parts);
  } catch (const std::system_error&) {
    // The process may have no more threads, and this one does the rest.
  }
  take_parts();
}

}  // namespace paneless
