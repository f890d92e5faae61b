#include "gpu/adapter/quirks.h"

#include <string_view>

#include <cstdlib>
#include <cstring>

#include "base/log.h"

namespace paneless::gpu {
namespace {

enum class Driver : uint8_t {
  old_lavapipe,
  recent_lavapipe,
  swiftshader,
  other_cpu,
  mesa_amd,
  mesa_intel,
  other_mesa_gpu,
  other_amd,
  nvidia_hopper,
  nvidia,
  other_gpu
};

struct Fact {
  Quirk quirk;
  Flags<Driver> drivers;
  const char* cause;
};

using enum Driver;
using enum Quirk;
constexpr Flags<Driver> kLavapipe = {old_lavapipe, recent_lavapipe};
constexpr Flags<Driver> kMesa = kLavapipe | Flags{mesa_amd, mesa_intel, other_mesa_gpu};
constexpr Flags<Driver> kCpus = kLavapipe | Flags{swiftshader, other_cpu};
constexpr Flags<Driver> kNvidia = {nvidia_hopper, nvidia};
constexpr Fact kFacts[] = {
    {cannot_restart_after_fork, ~kMesa,
     "it may keep threads and kernel objects from one instance to the next"},
    {captured_draws_repeat_indirect, old_lavapipe,
     "a draw by a count of captured bytes runs the last indirect command instead"},
    {clears_finish_earlier_draws, kLavapipe, "a clear inside a pass waits for the draws before it"},
    {colors_are_centroid, kNvidia, "its own GL interpolates the built-in colours at a covered sample"},
    {compiles_as_it_runs, kCpus,
     "it compiles on threads of this process, with a compiler that exit destroys"},
    {compiles_at_each_draw, {swiftshader, other_cpu}, "even a pipeline that has run may need its compiler"},
    {depth_units_are_small,
     {mesa_amd, mesa_intel},
     "its unit of polygon offset is half that of the GPU's own GL"},
    {dispatches_skip_decoding, swiftshader,
     "it decodes compressed images ahead of draws, and a dispatch samples what the memory held before"},
    {feedback_loops_corrupt,
     {mesa_amd, other_amd},
     "it keeps an attachment compressed in the general layout, even while a shader samples it"},
    {few_multiprocessors_draw, nvidia_hopper,
     "only 4 of its multiprocessors, of up to 132, can run vertex and fragment shaders"},
    {float_depth_units_are_small, kNvidia,
     "for depths that are floats, its unit of polygon offset is half that of its own GL"},
    {indirect_indices_start_at_zero, kLavapipe,
     "an indirect draw reads indices from the start of the buffer"},
    {long_passes_fault_pages, kLavapipe,
     "it holds each change of state until the pass has run, which may outgrow what malloc keeps"},
    {must_be_destroyed_before_exit, kNvidia, "exit unloads it while the threads of its devices still run"},
    {pays_for_unseen_triangles, kCpus,
     "it shades the vertices of a triangle that covers no sample, sets it up, and searches a tile for it"},
    {searches_uniform_arithmetic, old_lavapipe,
     "it follows each path from a condition back to the uniforms, which takes exponential time, and "
     "overruns a table for those of a fourth buffer"},
    {sync_file_export_idles_queue, kCpus, "it exports a sync file by waiting for its queue"},
    {works_in_padded_blocks, kCpus,
     "it takes any layout of a dma-buf, yet maps it for writing and works on aligned blocks of 4 x 4 pixels"},
};

Driver driver_of(const VkPhysicalDeviceProperties& device, const VkPhysicalDeviceDriverProperties& driver) {
  // The PCI IDs of the chip GH100, which the H100, H200, H800, H20 and GH200 have.
  if (driver.driverID == VK_DRIVER_ID_NVIDIA_PROPRIETARY)
    return device.deviceID >= 0x2300 && device.deviceID < 0x2380 ? nvidia_hopper : nvidia;
  constexpr uint32_t kAmd = 0x1002;
  constexpr uint32_t kIntel = 0x8086;
  const bool is_mesa = std::string_view(driver.driverInfo).starts_with("Mesa ");
  if (device.deviceType != VK_PHYSICAL_DEVICE_TYPE_CPU) {
    if (device.vendorID == kAmd) return is_mesa ? mesa_amd : other_amd;
    if (!is_mesa) return other_gpu;
    return device.vendorID == kIntel ? mesa_intel : other_mesa_gpu;
  }
  // Only 22 and 26 were tried.
  if (driver.driverID == VK_DRIVER_ID_MESA_LLVMPIPE)
    return is_mesa && std::atoi(driver.driverInfo + std::strlen("Mesa ")) < 26 ? old_lavapipe
                                                                               : recent_lavapipe;
  return driver.driverID == VK_DRIVER_ID_GOOGLE_SWIFTSHADER ? swiftshader : other_cpu;
}

}  // namespace

Flags<Quirk> find_quirks(VkPhysicalDevice device) {
  VkPhysicalDeviceDriverProperties about_driver{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
  VkPhysicalDeviceProperties2 all{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &about_driver};
  vkGetPhysicalDeviceProperties2(device, &all);
  const Driver driver = driver_of(all.properties, about_driver);
  Flags<Quirk> found;
  for (const Fact& fact : kFacts) {
    if (!fact.drivers.any(driver)) continue;
    found |= fact.quirk;
    log(LogLevel::debug, "%s has a quirk: %s", all.properties.deviceName, fact.cause);
  }
  return found;
}

}  // namespace paneless::gpu
