// The kernel's fences, as file descriptors.
#pragma once

#include <cstdint>

namespace paneless::gbm {

constexpr uint64_t kForever = ~uint64_t{0};

bool is_sync_file(int descriptor);
// False if the time ran out.
bool wait_for_sync_file(int descriptor, uint64_t nanoseconds);
// The same for any descriptor, with the events of poll().
bool wait_for_events(int descriptor, short events, uint64_t nanoseconds);

}  // namespace paneless::gbm
