#include "base/deep_stack.h"

#include <pthread.h>

#include <cfenv>
#include <csignal>
#include <exception>
#include <new>

namespace paneless {
namespace {

// Several times what the limits in shader/environment.h need, and little enough for glibc to keep for the
// next job.
constexpr size_t kStackBytes = 32 << 20;

struct Run {
  const std::function<void()>& job;
  std::exception_ptr exception;
};

void* thread_main(void* argument) {
  Run& run = *static_cast<Run*>(argument);
  // Folding constants must neither trap nor round as the host happens to ask.
  std::fesetenv(FE_DFL_ENV);
  try {
    run.job();
  } catch (...) {
    run.exception = std::current_exception();
  }
  return nullptr;
}

}  // namespace

void run_on_deep_stack(const std::function<void()>& job) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kStackBytes);
  sigset_t all_signals;
  sigfillset(&all_signals);
  pthread_attr_setsigmask_np(&attributes, &all_signals);

  Run run{job};
  pthread_t thread{};
  const int error = pthread_create(&thread, &attributes, thread_main, &run);
  pthread_attr_destroy(&attributes);
  if (error != 0) throw std::bad_alloc();
  pthread_join(thread, nullptr);
  if (run.exception) std::rethrow_exception(run.exception);
}

}  // namespace paneless
