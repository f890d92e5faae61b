#include "base/deep_stack.h"

#include <pthread.h>
#include <sys/auxv.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cfenv>
#include <csignal>
#include <cstdint>
#include <exception>
#include <memory>
#include <new>
#include <tuple>

namespace paneless {
namespace {

#ifdef __SANITIZE_ADDRESS__
constexpr size_t kFrameGrowth = 8;  // Each variable gets red zones, and a place of its own.
#else
constexpr size_t kFrameGrowth = 1;
#endif

// Several times what the limits in shader/environment.h need, and little enough for glibc to keep for the
// next job.
constexpr size_t kStackBytes = kFrameGrowth * (32 << 20);

// Folding constants must neither trap nor round as the host happens to ask.
class DefaultArithmetic {
 public:
  DefaultArithmetic() {
    std::fegetenv(&hosts_);
    std::fesetenv(FE_DFL_ENV);
  }
  DefaultArithmetic(const DefaultArithmetic&) = delete;
  DefaultArithmetic& operator=(const DefaultArithmetic&) = delete;
  ~DefaultArithmetic() { std::fesetenv(&hosts_); }

 private:
  std::fenv_t hosts_{};
};

struct StackBounds {
  uintptr_t bottom = 0;
  uintptr_t top = 0;
};

// Empty if they cannot be found.
StackBounds find_stack_bounds() {
  if (gettid() == getpid()) {
    // glibc would read all of /proc/self/maps. The kernel puts the program's name at the top of this stack.
    const uintptr_t top = getauxval(AT_EXECFN);
    rlimit limit{};
    if (top == 0 || getrlimit(RLIMIT_STACK, &limit) != 0) return {};
    return {top - std::min<uintptr_t>(limit.rlim_cur, kStackBytes), top};
  }
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return {};
  void* bottom = nullptr;
  size_t size = 0;
  pthread_attr_getstack(&attributes, &bottom, &size);
  pthread_attr_destroy(&attributes);
  return {reinterpret_cast<uintptr_t>(bottom), reinterpret_cast<uintptr_t>(bottom) + size};
}

// Zero on a stack that is not the thread's own, such as a fiber's.
size_t stack_bytes_left() {
  thread_local const StackBounds bounds = find_stack_bounds();
  const auto here = reinterpret_cast<uintptr_t>(__builtin_frame_address(0));
  return here > bounds.bottom && here < bounds.top ? here - bounds.bottom : 0;
}

struct Run {
  const std::function<void()>& job;
  std::exception_ptr exception;
};

void* thread_main(void* argument) {
  Run& run = *static_cast<Run*>(argument);
  const DefaultArithmetic arithmetic;
  try {
    run.job();
  } catch (...) {
    run.exception = std::current_exception();
  }
  return nullptr;
}

void* detached_main(void* argument) {
  const std::unique_ptr<std::function<void()>> job(static_cast<std::function<void()>*>(argument));
  const DefaultArithmetic arithmetic;
  (*job)();
  return nullptr;
}

bool start_thread(pthread_t& thread, void* (*function)(void*), void* argument) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kStackBytes);
  sigset_t all_signals;
  sigfillset(&all_signals);
  pthread_attr_setsigmask_np(&attributes, &all_signals);
  const int error = pthread_create(&thread, &attributes, function, argument);
  pthread_attr_destroy(&attributes);
  return error == 0;
}

}  // namespace

bool start_on_deep_stack(std::function<void()> job) {
  auto owned = std::make_unique<std::function<void()>>(std::move(job));
  pthread_t thread{};
  if (!start_thread(thread, detached_main, owned.get())) return false;
  std::ignore = owned.release();  // The thread has it.
  pthread_detach(thread);
  return true;
}

void run_on_deep_stack(const std::function<void()>& job) {
  Run run{job};
  pthread_t thread{};
  if (!start_thread(thread, thread_main, &run)) throw std::bad_alloc();
  pthread_join(thread, nullptr);
  if (run.exception) std::rethrow_exception(run.exception);
}

void run_with_stack(size_t bytes, const std::function<void()>& job) {
  if (stack_bytes_left() < kFrameGrowth * bytes) return run_on_deep_stack(job);
  const DefaultArithmetic arithmetic;
  job();
}

}  // namespace paneless
