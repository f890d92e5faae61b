#include "gpu/process/exit.h"

#include <cstdlib>

#include "base/exit_gate.h"
#include "base/log.h"
#include "gpu/process/instance.h"
#include "gpu/process/mesa_exit.h"
#include "gpu/record/device.h"

namespace paneless::gpu {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

constexpr auto kPatience = 20s;

void before_drivers_exit() {
  is_exiting_thread = true;
  if (is_exiting.exchange(true)) return;
  outwait_cpu_devices();
  run_mesa_handlers_aside();
  expect_exit_to_end();
}

}  // namespace

void watch_exit() {
  if (std::atexit(before_drivers_exit) != 0) log(LogLevel::info, "cannot add an exit handler");
}

bool cpu_devices_rest_by(Clock::time_point deadline) {
  for (Device* device : open_devices()) {
    if (!device->has(Quirk::compiles_as_it_runs)) continue;
    const auto left = std::max<std::chrono::nanoseconds>(deadline - Clock::now(), 0ns);
    if (!device->is_lost() && !device->wait_idle(left.count())) return false;
  }
  return true;
}

void outwait_cpu_devices() noexcept {
  try {
    cpu_devices_rest_by(Clock::now() + kPatience);
  } catch (const std::exception& error) {
    log(LogLevel::info, "%s", error.what());
  }
}

}  // namespace paneless::gpu
