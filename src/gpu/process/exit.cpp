#include "gpu/process/exit.h"

#include <cstdlib>

#include "base/exit_gate.h"
#include "base/log.h"
#include "base/workshop.h"
#include "gpu/process/instance.h"
#include "gpu/process/mesa_exit.h"
#include "gpu/record/device.h"

namespace paneless::gpu {
namespace {

using Clock = std::chrono::steady_clock;

void before_drivers_exit() {
  close_workshops();  // First, or a job would be held up with the other threads.
  is_exiting_thread = true;
  if (is_exiting.exchange(true)) return;
  outwait_cpu_devices(Backlog::everything);
  run_mesa_handlers_aside();
  expect_exit_to_end();
}

}  // namespace

void watch_exit() {
  if (std::atexit(before_drivers_exit) != 0) log(LogLevel::info, "cannot add an exit handler");
}

void close_workshops() noexcept try {
  const auto deadline = Clock::now() + kExitPatience;
  for (Device* device : open_devices()) device->workshop().close(deadline);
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
