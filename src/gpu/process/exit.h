// A CPU device compiles as it runs, on threads of this process, so exit() and fork() must wait for it.
#pragma once

#include <chrono>

namespace paneless::gpu {

constexpr std::chrono::seconds kExitPatience(20);

// Adds an exit handler ahead of those that the drivers have so far. It sets `is_exiting`, and outwaits CPU
// devices. Call it when a driver may have added its own: as Vulkan starts, opens a device and first compiles.
void watch_exit();

// Adds an exit handler that destroys the devices whose drivers need that. All devices are lost from then on,
// and no later handler reaches Vulkan.
void destroy_devices_at_exit();
// Throws once that handler has run.
void check_devices_can_open();

// For good. No driver may be compiling when its exit handlers run.
void close_work_queues() noexcept;

enum class Backlog { everything, compiles, own_compiles };
// Waits for that part of the work which CPU devices have now, as long as an exit may by default.
void outwait_cpu_devices(Backlog backlog, std::chrono::nanoseconds patience = kExitPatience) noexcept;

}  // namespace paneless::gpu
