#include "gpu/process/instance.h"

#include <algorithm>
#include <atomic>
#include <map>

#include "base/log.h"
#include "gpu/process/exit.h"
#include "gpu/process/mesa_exit.h"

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

std::vector<Adapter*> find_adapters() {
  check_mesa_can_start();
  const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                      .pEngineName = "Paneless",
                                      .apiVersion = VK_API_VERSION_1_3};
  const VkInstanceCreateInfo info{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                  .pApplicationInfo = &application};
  VkInstance instance{};
  check(vkCreateInstance(&info, nullptr, &instance), "start Vulkan");

  std::vector<Adapter*> found;
  for (VkPhysicalDevice device : physical_devices(instance)) {
    if (Adapter* adapter = make_adapter(device)) found.push_back(adapter);
  }
  watch_exit();
  std::stable_partition(found.begin(), found.end(), [](const Adapter* a) { return !a->is_software(); });
  if (found.empty()) log(LogLevel::warning, "there is no Vulkan 1.3 device");
  return found;
}

constinit std::mutex start_mutex;
constinit std::atomic<const std::vector<Adapter*>*> started = nullptr;

struct OpenDevices {
  std::mutex mutex;
  std::map<const Adapter*, Device*> by_adapter;
};

OpenDevices& open() {
  static auto* const devices = new OpenDevices;  // Outlives the destructors of statics.
  return *devices;
}

}  // namespace

std::span<Adapter* const> adapters() {
  static thread_local bool starting = false;
  if (starting || started) return started_adapters();
  const std::lock_guard lock(start_mutex);
  if (started) return started_adapters();
  auto* found = new std::vector<Adapter*>;
  starting = true;
  try {
    *found = find_adapters();
  } catch (const std::exception& error) {
    log(LogLevel::warning, "%s", error.what());
  }
  starting = false;
  started = found;
  return *found;
}

std::span<Adapter* const> started_adapters() {
  const std::vector<Adapter*>* all = started;
  return all ? std::span(*all) : std::span<Adapter* const>();
}

void abandon_adapters() {
  started = nullptr;
  new (&open()) OpenDevices;
}

Device& device_of(const Adapter& adapter) {
  const std::lock_guard lock(open().mutex);
  Device*& device = open().by_adapter[&adapter];
  // A lost device is left to the contexts that still refer to it.
  if (!device || device->is_lost()) {
    check_mesa_can_start();
    device = new Device(adapter, watch_exit);  // LLVM adds exit handlers as it first compiles.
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
