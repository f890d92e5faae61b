#include "gpu/process/exit.h"

#include <cstdlib>

#include "base/exit_gate.h"
#include "base/fork_gate.h"
#include "base/log.h"
#include "base/poll.h"
#include "base/work_queue.h"
#include "gpu/process/instance.h"
#include "gpu/process/mesa_exit.h"
#include "gpu/record/device.h"

namespace paneless::gpu {
namespace {

using Clock = std::chrono::steady_clock;

void before_drivers_exit() {
  close_work_queues();  // First, or a job would be held up with the other threads.
  is_exiting_thread = true;
  if (is_exiting.exchange(true)) return;
  outwait_cpu_devices(Backlog::everything);
  run_mesa_handlers_aside();
  expect_exit_to_end();
}

constinit std::atomic<bool> are_devices_closed = false;

// A device that stays busy, or that another thread stays in, is left to its driver.
void destroy_devices() noexcept try {
  constexpr std::chrono::seconds kPatience(2);
  const std::vector<Device*> all = open_devices();
  std::vector<Device*> doomed;
  for (Device* device : all) {
    if (device->has(Quirk::must_be_destroyed_before_exit)) doomed.push_back(device);
  }
  if (doomed.empty() || are_devices_closed.exchange(true)) return;

  const auto deadline = Clock::now() + kPatience;
  for (Device* device : all) device->lose();
  const bool is_at_rest = holds_by(deadline, [&] {
    return !Visitor::is_anyone_inside() && std::ranges::all_of(doomed, [](Device* device) {
      return device->is_complete(device->last_submitted());
    });
  });
  freeze_live_objects();
  stop_dispatching();
  if (!is_at_rest || !holds_by(deadline, [] { return !Visitor::is_anyone_inside(); })) return;

  for (const Device* device : doomed) {
    destroy_live_objects(device->handle());
    vkDestroyDevice(device->handle(), nullptr);
    log(LogLevel::debug, "closed %s", device->adapter().name());
  }
} catch (const std::exception& error) {
  stop_dispatching();
  log(LogLevel::info, "%s", error.what());
}

void add_exit_handler(void (*handler)()) {
  if (std::atexit(handler) != 0) log(LogLevel::info, "cannot add an exit handler");
}

}  // namespace

void watch_exit() {
  add_exit_handler(before_drivers_exit);
}

void destroy_devices_at_exit() {
  add_exit_handler(destroy_devices);
}

void check_devices_can_open() {
  if (are_devices_closed)
    throw Error(Error::Kind::device_lost, "the process is exiting, and has closed its GPU");
}

void close_work_queues() noexcept try {
  const auto deadline = Clock::now() + kExitPatience;
  for (Device* device : open_devices()) device->work_queue().close(deadline);
} catch (const std::exception& error) {
  log(LogLevel::info, "%s", error.what());
}

void outwait_cpu_devices(Backlog backlog, std::chrono::nanoseconds patience) noexcept try {
  const auto deadline = Clock::now() + patience;
  for (Device* device : open_devices()) {
    if (!device->has(Quirk::compiles_as_it_runs) || device->is_lost()) continue;
    const Serial last = backlog == Backlog::everything ? device->last_submitted()
                        : backlog == Backlog::compiles ? device->last_compiling()
                                                       : device->own_last_compiling();
    device->wait(last, std::max<int64_t>(std::chrono::nanoseconds(deadline - Clock::now()).count(), 0));
  }
} catch (const std::exception& error) {
  log(LogLevel::info, "%s", error.what());
}

}  // namespace paneless::gpu
