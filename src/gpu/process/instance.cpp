#include "gpu/process/instance.h"

#include <algorithm>
#include <atomic>
#include <map>

#include "base/libraries.h"
#include "base/log.h"
#include "base/signals.h"
#include "base/stats.h"
#include "gpu/adapter/labels.h"
#include "gpu/process/exit.h"
#include "gpu/process/mesa_exit.h"
#include "gpu/process/nvidia.h"
#include "gpu/process/nvidia_fork.h"
#include "gpu/raster/compute_rasterizer.h"

namespace paneless::gpu {
namespace {

Adapter* make_adapter(VkPhysicalDevice device) {
  VkPhysicalDeviceProperties properties;
  vkGetPhysicalDeviceProperties(device, &properties);
  if (properties.apiVersion < VK_API_VERSION_1_3) {
    log(LogLevel::info, "%s is left out: it has Vulkan %u.%u, and 1.3 is needed", properties.deviceName,
        VK_API_VERSION_MAJOR(properties.apiVersion), VK_API_VERSION_MINOR(properties.apiVersion));
    return nullptr;
  }
  uint32_t count = 0;
  vkGetPhysicalDeviceQueueFamilyProperties(device, &count, nullptr);
  std::vector<VkQueueFamilyProperties> families(count);
  vkGetPhysicalDeviceQueueFamilyProperties(device, &count, families.data());
  constexpr VkQueueFlags kNeeded = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
  for (uint32_t i = 0; i < count; ++i) {
    if ((families[i].queueFlags & kNeeded) == kNeeded)
      return new Adapter(device, i, families[i].timestampValidBits);
  }
  log(LogLevel::info, "%s is left out: it has no graphics queue", properties.deviceName);
  return nullptr;
}

// Does not ask for the count first: the loader and its layers take milliseconds over each call.
std::vector<VkPhysicalDevice> physical_devices(VkInstance instance) {
  for (uint32_t room = 32;; room *= 2) {
    std::vector<VkPhysicalDevice> devices(room);
    uint32_t count = room;
    const VkResult result = vkEnumeratePhysicalDevices(instance, &count, devices.data());
    if (result == VK_INCOMPLETE && count == room) continue;
    check(result, "list the Vulkan devices");
    devices.resize(count);
    return devices;
  }
}

VkInstance create_instance(VkInstanceCreateInfo info) {
  VkInstance handle{};
  check(vkCreateInstance(&info, nullptr, &handle), "start Vulkan");
  return handle;
}

void add_adapters(Instance& instance, VkInstance (*create)(VkInstanceCreateInfo)) {
  const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                      .pEngineName = "Paneless",
                                      .apiVersion = VK_API_VERSION_1_3};
  const SignalsBlocked blocked;
  VkInstance handle = create({.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                              .pApplicationInfo = &application,
                              .enabledExtensionCount = keeps_stats ? 1U : 0U,
                              .ppEnabledExtensionNames = &kLabelsExtension});
  dispatch_to(handle);
  std::vector<Adapter*> found;
  for (VkPhysicalDevice device : physical_devices(handle)) {
    if (Adapter* adapter = make_adapter(device)) found.push_back(adapter);
  }
  watch_exit();
  if (!found.empty() && std::ranges::all_of(found, is_nvidia)) instance.nvidias = handle;
  instance.adapters.insert(instance.adapters.end(), found.begin(), found.end());
}

constinit std::mutex start_mutex;
constinit std::atomic<const Instance*> started = nullptr;
constinit VkInstance inherited_nvidias{};  // From the parent of a fork.
constinit thread_local bool is_starting = false;
constinit thread_local bool was_called_back = false;

Instance start() {
  Instance made{.complaint = "there is no Vulkan 1.3 device"};
  was_called_back = false;
  try {
    check_mesa_can_start();
    if (inherited_nvidias) unload_nvidia(std::exchange(inherited_nvidias, {}));
  } catch (const Error& error) {
    return {.complaint = error.what()};
  }

  const NvidiaNodeWatch watch;
  try {
    add_adapters(made, create_instance);
  } catch (const Error& error) {
    made.complaint = error.what();
  }
  if (std::ranges::any_of(made.adapters, is_nvidia) || !may_have_missed_nvidia(was_called_back)) return made;
  try {
    add_adapters(made, create_nvidia_instance);
  } catch (const Error& error) {
    log(LogLevel::info, "libEGL_nvidia.so.0 does not serve as a Vulkan driver: %s", error.what());
  }
  return made;
}

struct OpenDevices {
  std::mutex mutex;
  std::map<const Adapter*, Device*> by_adapter;
};

OpenDevices& open() {
  static auto* const devices = new OpenDevices;  // Outlives the destructors of statics.
  return *devices;
}

}  // namespace

bool is_called_by_vulkan() {
  if (is_starting) return was_called_back = true;
  const std::vector<Dl_info> frames = callers();
  return std::any_of(frames.begin(), frames.end(), [](const Dl_info& frame) {
    return file_name(frame.dli_fname).starts_with("libvulkan.so") ||
           exports(frame, "vk_icdGetInstanceProcAddr");
  });
}

const Instance& instance() {
  if (started) return *started;
  const std::lock_guard lock(start_mutex);
  struct Starting {
    Starting() { is_starting = true; }
    ~Starting() { is_starting = false; }
  } const starting;
  if (!started) started = new Instance(start());
  return *started;
}

const Instance* started_instance() {
  return started;
}

const char* abandon_instance() {
  const char* obstacle = nullptr;
  for (const auto& [adapter, device] : open().by_adapter) {
    if (device && device->may_be_compiling())
      obstacle = "the CPU device was still compiling; call glFinish first";
  }
  if (const Instance* parents = started.exchange(nullptr)) {
    for (const Adapter* adapter : parents->adapters) {
      if (!adapter->has(Quirk::cannot_restart_after_fork)) continue;
      if (!is_nvidia(adapter) || !parents->nvidias) {
        obstacle = "its driver is not known to start again; fork before the first use of EGL";
      } else if (open().by_adapter.contains(adapter)) {
        obstacle = "NVIDIA's driver cannot start again once it has a device; fork before the first context";
      } else {
        inherited_nvidias = parents->nvidias;
      }
    }
  }
  disown_nvidia_nodes();
  new (&open()) OpenDevices;
  return obstacle;
}

Device& device_of(const Adapter& adapter) {
  const std::lock_guard lock(open().mutex);
  Device*& device = open().by_adapter[&adapter];
  // A lost device is left to the contexts that still refer to it.
  if (!device || device->is_lost()) {
    check_mesa_can_start();
    check_devices_can_open();
    device = new Device(adapter, watch_exit,
                        compute_rasterizers);  // LLVM adds exit handlers as it first compiles.
    if (adapter.has(Quirk::must_be_destroyed_before_exit)) destroy_devices_at_exit();
    watch_exit();
    log(LogLevel::debug, "opened %s", adapter.name());
  }
  return *device;
}

std::vector<Device*> open_devices() {
  std::vector<Device*> devices;
  const std::lock_guard lock(open().mutex);
  for (const auto& [adapter, device] : open().by_adapter) {
    if (device) devices.push_back(device);
  }
  return devices;
}

}  // namespace paneless::gpu
