#include "support/validation.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>

#include "support/paths.h"

namespace paneless::test {
namespace {

// The log is a pipe because the layer truncates a file at each new instance. The settings' limit on repeats
// keeps one test's messages within the pipe's capacity.
constexpr int kLogCapacity = 1 << 20;

int log_reader = -1;

std::string path_of(int descriptor) {
  return "/proc/self/fd/" + std::to_string(descriptor);
}

}  // namespace

// The descriptors stay open until the process ends.
bool enable_validation() {
  int ends[2];
  const int settings_file = memfd_create("vk_layer_settings.txt", 0);
  if (settings_file < 0 || pipe2(ends, O_NONBLOCK) != 0) return false;
  log_reader = ends[0];
  fcntl(log_reader, F_SETPIPE_SZ, kLogCapacity);

  std::string settings;
  const std::string shared_settings = std::string(tests_folder()) + "/support/vk_layer_settings.txt";
  if (!std::getline(std::ifstream(shared_settings), settings, '\0')) return false;
  settings += "khronos_validation.log_filename = " + path_of(ends[1]) + "\n";
  if (write(settings_file, settings.data(), settings.size()) < 0) return false;
  setenv("VK_LAYER_SETTINGS_PATH", path_of(settings_file).c_str(), /*overwrite=*/1);
  setenv("VK_INSTANCE_LAYERS", "VK_LAYER_KHRONOS_validation", /*overwrite=*/0);
  return true;
}

std::string take_validation_messages() {
  std::string messages;
  char block[4096];
  for (ssize_t size = 0; (size = read(log_reader, block, sizeof block)) > 0;) messages.append(block, size);
  return messages;
}

}  // namespace paneless::test
