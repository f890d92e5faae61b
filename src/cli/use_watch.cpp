#include "cli/use_watch.h"

#include <poll.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <vector>

#include "base/log.h"
#include "base/use_signal.h"

namespace paneless::cli {
namespace {

constexpr int kPollMilliseconds = 50;  // For kernels before 5.3, which have no descriptor for a process.
constexpr long kPidfdOpen = 434;

// A parent may read our standard error to its end before it reaps the program.
bool has_ended(pid_t process) {
  std::ifstream file(format_text("/proc/%d/stat", process));
  std::string line;
  return !std::getline(file, line) || line.compare(line.rfind(')'), 3, ") Z") == 0;
}

// Holding a pipe open would keep its reader waiting.
void close_all_but(int kept) {
  std::vector<int> descriptors;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator("/proc/self/fd", ignored))
    descriptors.push_back(std::atoi(entry.path().filename().c_str()));
  for (const int descriptor : descriptors) {
    if (descriptor != kept && descriptor != STDERR_FILENO) close(descriptor);
  }
}

// The FIFO hangs up once a writer has come and gone.
bool is_used(pid_t process, int fifo) {
  const int ending = static_cast<int>(syscall(kPidfdOpen, process, 0));
  pollfd events[] = {{fifo, POLLIN}, {ending, POLLIN}};
  while (true) {
    const bool is_over = events[1].revents != 0 || (ending < 0 && has_ended(process));
    poll(events, std::size(events), is_over ? 0 : ending < 0 ? kPollMilliseconds : -1);
    if (events[0].revents != 0 || is_over) return events[0].revents != 0;
  }
}

[[noreturn]] void watch(pid_t process, const char* program, const std::string& path, int fifo) {
  for (const int number : {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGTTOU, SIGUSR1, SIGUSR2})
    std::signal(number, SIG_IGN);
  close_all_but(fifo);
  const bool was_used = is_used(process, fifo);
  unlink(path.c_str());
  if (!was_used)
    log(LogLevel::warning, "%s has not used Paneless. If it drew, it took GLX, OSMesa or an EGL of its own.",
        program);
  _exit(0);
}

}  // namespace

void watch_for_use(const char* program) {
  const pid_t process = getpid();
  // The watcher would become a child of process 1, and an outer `run` has one already.
  const char* outer = getenv(kUseSignalVariable);
  if (!log_enabled(LogLevel::warning) || process == 1 || has_ended(process) ||
      (outer && access(outer, F_OK) == 0))
    return;
  std::error_code ignored;
  const std::string path =
      std::filesystem::absolute(std::filesystem::temp_directory_path(ignored) /
                                    format_text("paneless-run-%d-%lx", process,
                                                std::chrono::steady_clock::now().time_since_epoch().count()),
                                ignored);
  if (mkfifo(path.c_str(), S_IRUSR | S_IWUSR) != 0) return;
  const FileDescriptor fifo(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));

  // By way of a child that ends at once, so that the program has no child that it does not know of.
  const pid_t child = fifo ? fork() : -1;
  if (child == 0) {
    if (fork() == 0) watch(process, program, path, fifo.get());
    _exit(0);
  }
  if (child < 0) return static_cast<void>(unlink(path.c_str()));
  waitpid(child, nullptr, 0);
  setenv(kUseSignalVariable, path.c_str(), /*overwrite=*/1);
}

}  // namespace paneless::cli
