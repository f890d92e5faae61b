#include "egl/process.h"

#include <pthread.h>

#include "base/exit_gate.h"
#include "base/libraries.h"
#include "egl/context.h"
#include "egl/current.h"
#include "egl/display.h"
#include "gpu/process/exit.h"
#include "gpu/process/instance.h"
#include "gpu/process/mesa_exit.h"

namespace paneless::egl {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::seconds kForkPatience(2);

// Why Vulkan cannot start again in this process, which is the child of a fork; or null.
constinit const char* fork_obstacle = nullptr;

// As it is when a signal handler or a debug callback forks. It may hold any lock.
bool is_thread_inside() {
  const Visitor* visitor = Visitor::of_this_thread();
  return visitor && visitor->is_inside();
}

void before_fork() {
  if (!is_thread_inside()) {
    const auto deadline = Clock::now() + kForkPatience;
    ForkGate::close(deadline);
    gpu::outwait_cpu_devices(gpu::Backlog::compiles, deadline - Clock::now());
    ForkGate::leave_closed();
  }
  gpu::survey_mesa_before_fork();
}

// Nothing of the parent's is destroyed: its Vulkan objects wait on threads that the child does not have.
void after_fork_in_child() {
  if (!ForkGate::reopen_in_child() || is_thread_inside()) fork_obstacle = "a call of EGL or GL was under way";
  if (const char* obstacle = gpu::abandon_instance()) fork_obstacle = obstacle;
  gpu::reserve_dead_thread_stacks();
  abandon_current();
  Display::abandon_all();
}

bool is_in_exit() {
  const std::vector<Dl_info> frames = callers();
  return std::any_of(frames.begin(), frames.end(), [](const Dl_info& frame) {
    return frame.dli_sname && std::string_view(frame.dli_sname) == "exit";
  });
}

// The destructors of the exiting thread run ahead of all exit handlers, even those that a compiler registers
// late.
struct ExitWatch {
  ~ExitWatch() {
    const CallScope scope;
    try {
      if (!is_in_exit()) return;
      // So that a handler which only releases the context has nothing to submit to a driver that is ending.
      if (const auto& context = current().context) context->flush();
    } catch (const std::exception& error) {
      log(LogLevel::info, "%s", error.what());
    }
    gpu::close_work_queues();
    gpu::outwait_cpu_devices(gpu::Backlog::everything);
  }
};

}  // namespace

CallScope::CallScope() : visitor_(Visitor::acquire()) {
  if (is_exiting && !visitor_.is_inside()) let_exit_pass();
  visitor_.enter();
}

CallScope::~CallScope() {
  visitor_.leave();
  if (is_exiting && !visitor_.is_inside()) let_exit_pass();
  visitor_.release();
}

void watch_process() {
  if (fork_obstacle)
    fail(EGL_NOT_INITIALIZED, "this process was forked after Vulkan started, and %s", fork_obstacle);
  [[maybe_unused]] static const int watches_forks =
      pthread_atfork(before_fork, ForkGate::open, after_fork_in_child);
}

void watch_thread() {
  [[maybe_unused]] static thread_local const ExitWatch watch;
}

}  // namespace paneless::egl
