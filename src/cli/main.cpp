#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <span>
#include <stdexcept>
#include <string_view>

#include "base/use_signal.h"
#include "cli/child.h"
#include "cli/commands.h"
#include "cli/environment.h"
#include "cli/fallbacks.h"
#include "cli/probe.h"
#include "cli/use_watch.h"
#include "cli/vendor_file.h"

namespace paneless::cli {
namespace {

constexpr const char* kUsage = R"(usage: paneless COMMAND

OpenGL on Vulkan, with no window system.

  info [--json]                           list the devices, their versions and extensions
  doctor                                  check the installation, and render on each device
  run [OPTION...] -- PROGRAM [ARG...]     run a program with Paneless as its EGL
      --device D                          on this device
      --stats                             and say at its exit where the time went
  env                                     print the variables that `run` sets, for a shell to eval
  --help, --version

D is an index, a UUID, a PCI address, a DRM node, part of a name, `hardware` or `software`.
PANELESS_LOG=info explains each EGL and GL error.
)";

// As the shell has them.
constexpr int kBadUsage = 2;
constexpr int kCannotExecute = 126;
constexpr int kNotFound = 127;

using Arguments = std::span<char*>;

int bad_usage(const std::string& complaint) {
  std::fprintf(stderr, "paneless: %s\n\n%s", complaint.c_str(), kUsage);
  return kBadUsage;
}

// As a POSIX shell reads it.
int print_environment(const std::string& vendor_file) {
  for (const char* name : prepare_environment(vendor_file)) {
    const char* value = getenv(name);
    std::string quoted;
    for (const char c : std::string_view(value ? value : ""))
      quoted += c == '\'' ? R"('\'')" : std::string(1, c);
    value ? std::printf("export %s='%s'\n", name, quoted.c_str()) : std::printf("unset %s\n", name);
  }
  return 0;
}

int run(const std::string& vendor_file, Arguments arguments) {
  const char* device = nullptr;
  while (!arguments.empty() && arguments[0][0] == '-') {
    const std::string_view option = arguments[0];
    arguments = arguments.subspan(1);
    if (option == "--") break;
    if (option == "--stats") {
      setenv("PANELESS_STATS", "1", /*overwrite=*/1);
    } else if (option.starts_with("--device=")) {
      device = option.data() + std::strlen("--device=");
    } else if (option == "--device" && !arguments.empty()) {
      device = arguments[0];
      arguments = arguments.subspan(1);
    } else {
      return bad_usage(option == "--device" ? "--device needs a value"
                                            : "run has no option " + std::string(option));
    }
  }
  if (arguments.empty()) return bad_usage("run needs a program");
  if (device && device[std::strspn(device, " \t")] == '\0') return bad_usage("--device needs a value");
  prepare_environment(vendor_file);
  if (device) {
    setenv("PANELESS_DEVICE", device, /*overwrite=*/1);
    // Before the program starts, which might take the failure as a cue to render some other way.
    const Outcome chosen = run_apart([] {
      setenv("PANELESS_LOG", "off", /*overwrite=*/1);
      unsetenv("EGL_PLATFORM");
      return device_uuid(default_device());
    });
    if (!chosen.succeeded) throw std::runtime_error(chosen.text);
  }
  watch_for_use(arguments[0]);
  execvp(arguments[0], arguments.data());
  const int cause = errno;
  signal_use();  // The next line says it better.
  std::fprintf(stderr, "paneless: cannot run %s: %s\n", arguments[0], std::strerror(cause));
  return cause == ENOENT ? kNotFound : kCannotExecute;
}

int dispatch(Arguments command_line) {
  const Arguments arguments = command_line.subspan(command_line.empty() ? 0 : 1);
  if (arguments.empty()) return bad_usage("a command is needed");
  const std::string command = arguments[0];
  const Arguments rest = arguments.subspan(1);
  const std::string first = rest.empty() ? "" : rest[0];
  if (command == "--help" || command == "-h" || command == "help" || first == "--help")
    return std::fputs(kUsage, stdout) < 0;
  if (command == "--version") return std::puts("paneless " PANELESS_VERSION) < 0;

  const std::string vendor_file = find_vendor_file();
  setenv("__EGL_VENDOR_LIBRARY_FILENAMES", vendor_file.c_str(), /*overwrite=*/1);
  if (add_fallback_libraries(vendor_file)) {
    // The dynamic linker reads its path only as a program starts.
    execv("/proc/self/exe", command_line.data());
    throw std::runtime_error(std::string("cannot start again: ") + std::strerror(errno));
  }
  if (command == "run") return run(vendor_file, rest);
  if (command != "info" && command != "doctor" && command != "env")
    return bad_usage("there is no command " + command);
  const bool as_json = command == "info" && first == "--json";
  if (rest.size() > (as_json ? 1 : 0)) return bad_usage(command + " does not take " + rest.back());
  if (command == "env") return print_environment(vendor_file);
  unsetenv("EGL_PLATFORM");
  return command == "info" ? info(as_json) : doctor(vendor_file);
}

}  // namespace
}  // namespace paneless::cli

int main(int argc, char** argv) {
  try {
    const int status = paneless::cli::dispatch({argv, argv + argc});
    if (std::fflush(stdout) != 0 || std::ferror(stdout)) throw std::runtime_error("cannot write the output");
    return status;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "paneless: %s\n", error.what());
    return EXIT_FAILURE;
  }
}
