// A CPU device compiles as it runs, on threads of this process, so exit() and fork() must wait for it.
#pragma once

#include <chrono>

namespace paneless::gpu {

// Adds an exit handler ahead of those that the drivers have so far. It sets `is_exiting`, and outwaits CPU
// devices. Call it when a driver may have added its own: as Vulkan starts, opens a device and first compiles.
void watch_exit();

// False if the work that CPU devices have now is not done by then.
bool cpu_devices_rest_by(std::chrono::steady_clock::time_point deadline);
// The same, with the patience that an exit has.
void outwait_cpu_devices() noexcept;

}  // namespace paneless::gpu
