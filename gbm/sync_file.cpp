#include "gbm/sync_file.h"

#include <linux/sync_file.h>
#include <poll.h>

#include <algorithm>
#include <chrono>

#include "gbm/error.h"
#include "gbm/libraries.h"

namespace paneless::gbm {

bool is_sync_file(int descriptor) {
  sync_file_info info{};
  return retry_ioctl(descriptor, SYNC_IOC_FILE_INFO, &info) == 0;
}

bool wait_for_sync_file(int descriptor, uint64_t nanoseconds) {
  return wait_for_events(descriptor, POLLIN, nanoseconds);
}

bool wait_for_events(int descriptor, short events, uint64_t nanoseconds) {
  using Clock = std::chrono::steady_clock;
  constexpr int64_t kPerSecond = 1'000'000'000;
  constexpr uint64_t kCentury = uint64_t{kPerSecond} * 3600 * 24 * 36500;  // As good as forever, and fits.
  const auto deadline = Clock::now() + std::chrono::nanoseconds(std::min(nanoseconds, kCentury));
  while (true) {
    const int64_t left = std::max<int64_t>(std::chrono::nanoseconds(deadline - Clock::now()).count(), 0);
    const timespec timeout{static_cast<time_t>(left / kPerSecond), static_cast<long>(left % kPerSecond)};
    pollfd request{descriptor, events, 0};
    const int ready = ppoll(&request, 1, &timeout, nullptr);
    if (ready >= 0) return ready > 0;
    if (errno != EINTR) throw Error::from_errno(Error::Kind::no_memory, "wait for a fence");
  }
}

}  // namespace paneless::gbm
