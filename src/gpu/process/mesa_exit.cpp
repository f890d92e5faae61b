#include "gpu/process/mesa_exit.h"

#include <cxxabi.h>
#include <pthread.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <cstdlib>
#include <semaphore>
#include <span>
#include <thread>
#include <vector>

#include "base/libraries.h"
#include "base/log.h"
#include "base/poll.h"
#include "base/signals.h"
#include "gpu/adapter/error.h"

namespace paneless::gpu {
namespace {

using namespace std::chrono_literals;

constexpr auto kHandlerPatience = 100ms;

constinit int threads_at_fork = 0;
constinit int unjoined_threads = 0;
constinit bool has_dead_threads = false;
constinit std::atomic<bool> handlers_have_run = false;

int count_threads() {
  struct stat threads {};
  return stat("/proc/self/task", &threads) == 0 ? static_cast<int>(threads.st_nlink) - 2 : 0;
}

// Outlives the destructors of statics.
std::vector<void*>& dso_handles() {
  static auto* const handles = new std::vector<void*>;
  return *handles;
}

// A library's exit handlers are filed under its __dso_handle (Itanium C++ ABI §3.3.6), a hidden word that
// holds its own address. Other such words, like the heads of empty lists, have no handlers and do no harm.
void add_dso_handles(const dl_phdr_info& library, const ElfW(Phdr) & segment) {
  const uintptr_t start = library.dlpi_addr + segment.p_vaddr;
  // NOLINTNEXTLINE(performance-no-int-to-ptr): ELF gives addresses as numbers.
  auto* words = reinterpret_cast<void**>(start - start % sizeof(void*));
  for (void*& word : std::span(words, segment.p_filesz / sizeof(void*))) {
    if (word == &word) dso_handles().push_back(word);
  }
}

}  // namespace

void survey_mesa_before_fork() noexcept try {
  threads_at_fork = count_threads();
  dso_handles().clear();
  for (const dl_phdr_info& driver : loaded_libraries("libvulkan_")) {
    for (const auto& segment : std::span(driver.dlpi_phdr, driver.dlpi_phnum)) {
      if (segment.p_type == PT_LOAD && (segment.p_flags & PF_W)) add_dso_handles(driver, segment);
    }
  }
} catch (const std::bad_alloc&) {
  dso_handles().clear();
}

// glibc would reuse or unmap a dead thread's stack, and with it the pthread_t that Mesa will join. So threads
// that end at once, unjoined, take all such stacks.
void reserve_dead_thread_stacks() {
  constexpr int kUncountedThreads = 8;  // Had ended, and were not joined yet.
  has_dead_threads = !dso_handles().empty();
  if (!has_dead_threads) return;
  const int threads_before = count_threads();
  const SignalsBlocked blocked;
  unjoined_threads += threads_at_fork + kUncountedThreads;
  for (int i = 0; i < unjoined_threads; ++i) {
    pthread_t thread{};
    pthread_create(
        &thread, nullptr, [](void*) -> void* { return nullptr; }, nullptr);
  }
  // The child may count on having one thread, as unshare() and setns() do.
  holds_by(std::chrono::steady_clock::now() + 1s, [&] { return count_threads() <= threads_before; });
}

// A handler is struck off before it is called. So each thread that hangs takes one with it, and none is left
// when a thread comes through.
void run_mesa_handlers_aside() noexcept try {
  if (!has_dead_threads) return;
  handlers_have_run = true;
  static std::counting_semaphore came_through(0);
  const SignalsBlocked blocked;
  std::thread([] {
    for (void* handle : dso_handles()) abi::__cxa_finalize(handle);
    came_through.release();
    // If this exit() is that of the last thread's end, the end of another would start a second.
    while (true) pause();
  }).detach();
  // Not a loop: a thread that was only slow goes on through glibc's list of handlers, which exit() frees. A
  // new entry makes it start that walk again.
  if (!came_through.try_acquire_for(kHandlerPatience) && std::atexit(run_mesa_handlers_aside) != 0)
    throw std::bad_alloc();
} catch (const std::exception& error) {
  log(LogLevel::info, "%s", error.what());
}

void check_mesa_can_start() {
  if (handlers_have_run)
    throw Error(Error::Kind::out_of_memory,
                "this process was forked and is now exiting, so Mesa cannot start again");
}

}  // namespace paneless::gpu
