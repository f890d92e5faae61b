#include "video_memory.h"

#include <dlfcn.h>

#include <cstdint>
#include <filesystem>
#include <fstream>

namespace paneless::bench {
namespace {

constexpr double kMebibyte = 1 << 20;

// NVML's functions return 0 on success.
template <class... Arguments>
bool call_nvml(const char* name, Arguments... arguments) {
  static void* const library = dlopen("libnvidia-ml.so.1", RTLD_NOW);
  const auto function = reinterpret_cast<int (*)(Arguments...)>(library ? dlsym(library, name) : nullptr);
  return function && function(arguments...) == 0;
}

std::optional<double> used_by_nvml() {
  static const bool started = call_nvml("nvmlInit_v2");
  unsigned count = 0;
  if (!started || !call_nvml("nvmlDeviceGetCount_v2", &count)) return std::nullopt;
  std::optional<double> sum;
  for (unsigned index = 0; index < count; ++index) {
    void* device = nullptr;
    struct {
      uint64_t total, free, used;
    } memory{};
    if (call_nvml("nvmlDeviceGetHandleByIndex_v2", index, &device) &&
        call_nvml("nvmlDeviceGetMemoryInfo", device, &memory))
      sum = sum.value_or(0) + static_cast<double>(memory.used) / kMebibyte;
  }
  return sum;
}

std::optional<double> used_by_amdgpu() {
  std::optional<double> sum;
  std::error_code absent;
  for (const auto& entry : std::filesystem::directory_iterator("/sys/bus/pci/drivers/amdgpu", absent)) {
    double bytes = 0;
    if (std::ifstream(entry.path() / "mem_info_vram_used") >> bytes)
      sum = sum.value_or(0) + bytes / kMebibyte;
  }
  return sum;
}

}  // namespace

std::optional<double> used_video_mib() {
  const std::optional<double> nvidia = used_by_nvml();
  return nvidia ? nvidia : used_by_amdgpu();
}

}  // namespace paneless::bench
