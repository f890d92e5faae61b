#include "gpu/process/nvidia_fork.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "base/file_descriptor.h"
#include "base/libraries.h"
#include "gpu/adapter/error.h"
#include "gpu/process/nvidia.h"

namespace paneless::gpu {
namespace {

// Of /dev/nvidiactl and of the GPUs' nodes, in Linux's list of devices.
constexpr unsigned kNvidiaMajor = 195;

using Descriptors = std::vector<int>;

bool is_nvidia_node(int descriptor) {
  struct stat status {};
  return fstat(descriptor, &status) == 0 && S_ISCHR(status.st_mode) && major(status.st_rdev) == kNvidiaMajor;
}

Descriptors open_nodes() {
  Descriptors found;
  if (access("/dev/nvidiactl", F_OK) != 0) return found;
  std::error_code error;
  for (std::filesystem::directory_iterator each("/proc/self/fd", error), end; each != end;
       each.increment(error)) {
    const int descriptor = std::atoi(each->path().filename().c_str());
    if (is_nvidia_node(descriptor)) found.push_back(descriptor);
  }
  return found;
}

// Guarded by the lock under which Vulkan starts. Never destroyed, as an exit handler may fork.
Descriptors& watched_nodes() {
  static auto* const nodes = new Descriptors;
  return *nodes;
}

}  // namespace

NvidiaNodeWatch::NvidiaNodeWatch() : before_(open_nodes()) {}

NvidiaNodeWatch::~NvidiaNodeWatch() {
  for (const int descriptor : open_nodes()) {
    if (std::ranges::count(before_, descriptor) == 0) watched_nodes().push_back(descriptor);
  }
}

// They stay open, as the driver will close them.
void disown_nvidia_nodes() {
  if (watched_nodes().empty()) return;
  const FileDescriptor nothing(open("/dev/null", O_RDWR | O_CLOEXEC));
  for (const int descriptor : watched_nodes()) {
    if (is_nvidia_node(descriptor)) dup3(nothing.get(), descriptor, O_CLOEXEC);
  }
  watched_nodes().clear();
}

void unload_nvidia(VkInstance parents) {
  vkDestroyInstance(parents, nullptr);
  release_nvidia_library();
  if (!loaded_libraries("libEGL_nvidia.so").empty() || !loaded_libraries("libnvidia-glsi.so").empty()) {
    throw Error(
        Error::Kind::out_of_memory,
        "this process was forked after Vulkan started, and something else holds NVIDIA's driver; make "
        "Paneless the only EGL vendor, or fork before the first use of EGL");
  }
}

}  // namespace paneless::gpu
