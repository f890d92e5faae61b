#include "egl/process.h"

#include <pthread.h>

#include <chrono>
#include <thread>

#include "base/exit_gate.h"
#include "base/poll.h"
#include "egl/context.h"
#include "egl/current.h"
#include "egl/display.h"
#include "gl/unlocked.h"
#include "gpu/process/exit.h"
#include "gpu/process/instance.h"
#include "gpu/process/mesa_exit.h"

namespace paneless::egl {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

constexpr auto kForkPatience = 2s;

constinit std::atomic<int> threads_inside = 0;
constinit thread_local int depth = 0;
constinit std::atomic<bool> is_forking = false;
// Why Vulkan cannot start again in this process, which is the child of a fork; or null.
constinit const char* fork_obstacle = nullptr;
constinit bool drivers_can_restart = true;

// What the thread that forks holds meanwhile.
struct Pause {
  std::vector<std::shared_ptr<Context>> contexts;
  std::vector<std::unique_lock<gl::ShareLock>> locks;
};
constinit Pause* paused = nullptr;  // Null if the driver did not come to rest.

// The child inherits each lock as it is now, in Vulkan's loader and drivers and in the compiler too.
std::unique_ptr<Pause> bring_to_rest() {
  const auto deadline = Clock::now() + kForkPatience;
  if (depth > 0 || !holds_by(deadline, [] { return threads_inside == 0; })) return nullptr;
  auto held = std::make_unique<Pause>(Pause{Display::all_living_contexts()});
  for (const auto& context : held->contexts) {
    if (!held->locks.emplace_back(context->gl().shared().lock, deadline)) return nullptr;
  }
  const bool is_at_rest =
      holds_by(deadline, [] { return gl::compiles_under_way == 0; }) && gpu::cpu_devices_rest_by(deadline);
  return is_at_rest ? std::move(held) : nullptr;
}

void before_fork() {
  while (is_forking.exchange(true)) std::this_thread::sleep_for(kPollInterval);
  try {
    const auto adapters = gpu::started_adapters();
    drivers_can_restart = std::all_of(adapters.begin(), adapters.end(), [](const gpu::Adapter* adapter) {
      return !adapter->has(gpu::Quirk::cannot_restart_after_fork);
    });
    paused = bring_to_rest().release();
    gpu::survey_mesa_before_fork();
  } catch (const std::exception&) {
    paused = nullptr;
  }
}

void after_fork_in_parent() {
  delete std::exchange(paused, nullptr);
  is_forking = false;
}

// Nothing of the parent's is destroyed: its Vulkan objects wait on threads that the child does not have.
void after_fork_in_child() {
  if (!std::exchange(paused, nullptr))
    fork_obstacle = "rendering would not pause for the fork; call glFinish first";
  if (!drivers_can_restart)
    fork_obstacle = "only Mesa's Vulkan drivers are known to start again; fork before the first use of EGL";
  gpu::lay_ghosts_to_rest();
  threads_inside = depth > 0 ? 1 : 0;
  is_forking = false;
  abandon_current();
  Display::abandon_all();
  gpu::abandon_adapters();
}

// The destructors of the exiting thread run ahead of all exit handlers, even those that a compiler registers
// late.
struct ExitWatch {
  ~ExitWatch() {
    const CallScope scope;
    try {
      // So that a handler which only releases the context has nothing to submit to a driver that is ending.
      if (const auto& context = current().context) context->flush();
    } catch (const std::exception& error) {
      log(LogLevel::info, "%s", error.what());
    }
    gpu::outwait_cpu_devices();
  }
};

}  // namespace

CallScope::CallScope() {
  if (depth++ > 0) return;
  if (is_exiting) let_exit_pass();
  for (++threads_inside; is_forking; ++threads_inside) {
    --threads_inside;
    while (is_forking) std::this_thread::sleep_for(kPollInterval);
  }
}

CallScope::~CallScope() {
  if (--depth > 0) return;
  --threads_inside;
  if (is_exiting) let_exit_pass();
}

void watch_process() {
  if (fork_obstacle)
    fail(EGL_NOT_INITIALIZED, "this process was forked after Vulkan started, and %s", fork_obstacle);
  [[maybe_unused]] static const int watches_forks =
      pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);
  if (!gpu::adapters().empty()) watch_thread();
}

void watch_thread() {
  [[maybe_unused]] static thread_local const ExitWatch watch;
}

}  // namespace paneless::egl
