// What a newer glibc's headers, and a libstdc++ built on them, expect and glibc 2.28 lacks.
#include <pthread.h>
#include <sys/random.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <utility>

// glibc's headers declare these as visible. Hidden, they do not stand in for its own in other libraries.
asm(".hidden __libc_single_threaded, arc4random, gettid, pthread_attr_setsigmask_np");

namespace {

thread_local const pthread_attr_t* masked_attributes = nullptr;
thread_local sigset_t requested_mask;

}  // namespace

extern "C" {

// Zero is always safe: it only rules out a short cut around atomic operations.
char __libc_single_threaded = 0;  // NOLINT(readability-identifier-naming)

uint32_t arc4random() noexcept {
  uint32_t value = 0;
  while (getrandom(&value, sizeof value, 0) < 0) {
    if (errno != EINTR) std::abort();
  }
  return value;
}

pid_t gettid() noexcept {
  return static_cast<pid_t>(syscall(SYS_gettid));
}

// Holds for the calling thread's next pthread_create with these attributes.
int pthread_attr_setsigmask_np(pthread_attr_t* attributes, const sigset_t* mask) {
  masked_attributes = attributes;
  requested_mask = *mask;
  return 0;
}

// NOLINTBEGIN(readability-identifier-naming): the linker's --wrap gives the names.
decltype(pthread_create) __real_pthread_create;

// A new thread inherits its creator's mask.
int __wrap_pthread_create(pthread_t* thread, const pthread_attr_t* attributes, void* (*run)(void*),
                          void* argument) {
  if (!attributes || attributes != std::exchange(masked_attributes, nullptr))
    return __real_pthread_create(thread, attributes, run, argument);
  sigset_t before;
  pthread_sigmask(SIG_SETMASK, &requested_mask, &before);
  const int error = __real_pthread_create(thread, attributes, run, argument);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  return error;
}
// NOLINTEND(readability-identifier-naming)

}  // extern "C"
