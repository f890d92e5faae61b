#include "egl/device.h"

#include <atomic>
#include <cstring>

#include "base/libraries.h"
#include "base/log.h"
#include "base/settings.h"
#include "egl/api_table.h"
#include "egl/attributes.h"
#include "egl/device_choice.h"
#include "egl/device_memo.h"
#include "egl/thread_state.h"
#include "gpu/external/cuda.h"
#include "gpu/process/instance.h"

namespace paneless::egl {
namespace {

// By PCI vendor ID, and by Khronos's for vendors that have none.
constexpr std::pair<uint32_t, const char*> kVendors[] = {
    {0x1002, "AMD"},      {0x1010, "Imagination"}, {0x106B, "Apple"}, {0x10DE, "NVIDIA"},   {0x13B5, "Arm"},
    {0x14E4, "Broadcom"}, {0x1AE0, "Google"},      {0x8086, "Intel"}, {0x5143, "Qualcomm"}, {0x10005, "Mesa"},
};

gbm::Nodes nodes_of(const gpu::Identity& identity, const std::vector<gbm::Nodes>& all) {
  for (const gbm::Nodes& nodes : all) {
    const auto has = [&](const std::optional<dev_t>& number) { return number && nodes.has(*number); };
    if (has(identity.primary_node) || has(identity.render_node)) return nodes;
  }
  for (const gbm::Nodes& nodes : all) {
    if (identity.pci && nodes.pci == identity.pci) return nodes;
  }
  return {};
}

Choice make_choice(const std::vector<gpu::Identity>& identities) {
  const std::vector<gbm::Nodes> nodes = gbm::list_nodes();
  std::vector<Device> devices;
  devices.reserve(identities.size());
  for (const gpu::Identity& identity : identities) devices.push_back({identity, nodes_of(identity, nodes)});
  sort_devices(devices);
  const DeviceSettings wanted = read_device_settings();
  return choose_devices(devices, wanted.selector, wanted.cuda_devices);
}

bool has_same_devices(const Choice& one, const Choice& other) {
  return std::equal(one.devices.begin(), one.devices.end(), other.devices.begin(), other.devices.end(),
                    [](const Device& a, const Device& b) { return a.identity == b.identity; });
}

// The devices that the program has been shown. They are chosen again when Vulkan starts, as it does anew in
// the child of a fork.
struct Shown {
  void replace(const Choice& fresh) {
    // The program's handles stay valid if they can.
    if (choice && has_same_devices(*choice, fresh)) {
      *choice = fresh;
    } else {
      choice = new Choice(fresh);
    }
  }

  std::mutex mutex;
  Choice* choice = nullptr;
  const gpu::Instance* instance = nullptr;  // Null for a list that was recalled.
  pid_t recalled_by = 0;
};
constinit Shown shown;

const gpu::Instance& start_vulkan() {
  const ThreadStateKeeper keeper;
  return gpu::instance();
}

const Choice& started_choice() {
  if (!gpu::started_instance() && gpu::is_called_by_vulkan())
    fail(EGL_NOT_INITIALIZED, "a Vulkan driver cannot use Paneless, which needs Vulkan itself");
  watch_process();
  // Asked first, as Vulkan may load NVIDIA's vendor library.
  const bool has_bystanders = !gpu::started_instance() && !is_sole_vendor();
  const gpu::Instance& instance = gpu::started_instance() ? gpu::instance() : start_vulkan();
  if (!instance.adapters.empty()) watch_thread();
  const std::scoped_lock lock(shown.mutex);
  if (shown.instance == &instance) return *shown.choice;
  std::vector<gpu::Identity> identities;
  identities.reserve(instance.adapters.size());
  for (const gpu::Adapter* adapter : instance.adapters) identities.push_back(gpu::identify(*adapter));
  if (has_bystanders) remember_devices(identities);
  shown.replace(identities.empty() ? Choice{{}, instance.complaint + ": `paneless doctor` says why"}
                                   : make_choice(identities));
  shown.instance = &instance;
  return *shown.choice;
}

// Does without Vulkan if it can.
const Choice& listed_choice() {
  {
    const std::scoped_lock lock(shown.mutex);
    if (!shown.instance && shown.recalled_by != getpid() && !is_sole_vendor()) {
      if (const auto recalled = recall_devices()) {
        shown.replace(make_choice(*recalled));
        shown.recalled_by = getpid();
      }
    }
    if (!shown.instance && shown.recalled_by == getpid()) return *shown.choice;
  }
  return started_choice();
}

void warn_once_of_none(const Choice& choice) {
  static constinit std::atomic<const Choice*> warned = nullptr;
  if (warned.exchange(&choice) != &choice) log(LogLevel::warning, "%s", choice.complaint.c_str());
}

// Empty if the machine seems to have no GPU.
std::string why_no_gpu_serves() {
  for (const gbm::Nodes& nodes : gbm::list_nodes()) {
    if (!nodes.pci || nodes.render.empty()) continue;
    if (!gbm::may_open(nodes.render)) return "cannot open " + nodes.render + ": " + std::strerror(errno);
    return "no installed Vulkan 1.3 driver serves " + nodes.render;
  }
  if (gbm::device_number("/dev/nvidiactl"))
    return "NVIDIA's Vulkan driver is not installed, or does not start";
  return "";
}

void warn_once_of_software(const Device& device) {
  static constinit std::atomic<bool> has_looked = false;
  if (has_looked.exchange(true)) return;
  const std::string cause = why_no_gpu_serves();
  if (cause.empty()) return;
  log(LogLevel::warning,
      "rendering on the CPU with %s although there is a GPU: %s. Set PANELESS_DEVICE=hardware to forbid "
      "this, or =software to mean it",
      device.identity.name.c_str(), cause.c_str());
}

// EGL_EXT_device_enumeration
void QueryDevicesEXT(EGLint capacity, EGLDeviceEXT* handles, EGLint* count) {
  if (handles && capacity <= 0) fail(EGL_BAD_PARAMETER, "max_devices is not positive");
  required(count, "num_devices") = 0;
  if (gpu::is_called_by_vulkan()) return;  // NVIDIA's driver looks for its own EGL devices.
  const Choice& choice = listed_choice();
  const std::vector<Device>& devices = choice.devices;
  if (devices.empty() && is_sole_vendor()) warn_once_of_none(choice);
  const auto available = static_cast<EGLint>(devices.size());
  *count = handles ? std::min(capacity, available) : available;
  for (EGLint i = 0; handles && i < *count; ++i) handles[i] = const_cast<Device*>(&devices[i]);
}

// EGL_EXT_device_query, EGL_NV_device_cuda
void QueryDeviceAttribEXT(EGLDeviceEXT handle, EGLint name, EGLAttrib* value) {
  const gpu::Identity& identity = device_from(handle).identity;
  if (name != EGL_CUDA_DEVICE_NV || identity.vendor != gpu::cuda::kVendor)
    unknown_attribute(name, "a device");
  try {
    required(value, "value") = gpu::cuda::ordinal_of(identity.uuid);
  } catch (const gpu::cuda::Error& error) {
    fail(EGL_BAD_ATTRIBUTE, "%s", error.what());
  }
}

const char* extensions_of(const Device& device) {
#define COMMON "EGL_EXT_device_drm_render_node EGL_EXT_device_persistent_id EGL_EXT_device_query_name"
  if (device.identity.is_software) return COMMON " EGL_MESA_device_software";
  const bool has_nodes = !device.nodes.primary.empty() || !device.nodes.render.empty();
  if (device.identity.vendor == gpu::cuda::kVendor)
    return has_nodes ? COMMON " EGL_EXT_device_drm EGL_NV_device_cuda" : COMMON " EGL_NV_device_cuda";
  return has_nodes ? COMMON " EGL_EXT_device_drm" : COMMON;
#undef COMMON
}

const char* vendor_of(const Device& device) {
  for (const auto& [id, name] : kVendors) {
    if (id == device.identity.vendor) return name;
  }
  return device.identity.driver.c_str();
}

const char* QueryDeviceStringEXT(EGLDeviceEXT handle, EGLint name) {
  const Device& device = device_from(handle);
  const auto or_null = [](const std::string& path) { return path.empty() ? nullptr : path.c_str(); };
  switch (name) {
    case EGL_EXTENSIONS: return extensions_of(device);
    case EGL_RENDERER_EXT: return device.identity.name.c_str();
    case EGL_VENDOR: return vendor_of(device);
    case EGL_DRIVER_NAME_EXT: return "paneless";
    case EGL_DRM_DEVICE_FILE_EXT: return or_null(device.nodes.primary);
    case EGL_DRM_RENDER_NODE_FILE_EXT: return or_null(device.nodes.render);
    default: fail(EGL_BAD_PARAMETER, "0x%04X does not name a string of the device", name);
  }
}

// EGL_EXT_device_persistent_id
void QueryDeviceBinaryEXT(EGLDeviceEXT handle, EGLint name, EGLint capacity, void* value, EGLint* size) {
  const gpu::Identity& identity = device_from(handle).identity;
  if (name != EGL_DEVICE_UUID_EXT && name != EGL_DRIVER_UUID_EXT) unknown_attribute(name, "a device");
  if (value && capacity < 0) fail(EGL_BAD_PARAMETER, "max_size is negative");
  const Uuid& uuid = name == EGL_DEVICE_UUID_EXT ? identity.uuid : identity.driver_uuid;
  const auto whole = static_cast<EGLint>(uuid.size());
  required(size, "size") = value ? std::min(capacity, whole) : whole;
  if (value) std::memcpy(value, uuid.data(), *size);
}

}  // namespace

bool is_sole_vendor() {
  return loaded_libraries("libEGL_").size() <= 1;
}

const gpu::Adapter& adapter_of(const Device& device) {
  started_choice();
  for (const gpu::Adapter* adapter : gpu::instance().adapters) {
    if (gpu::identify(*adapter) == device.identity) return *adapter;
  }
  fail(EGL_NOT_INITIALIZED, "%s is no longer there: list the devices again", device.identity.name.c_str());
}

const Device& device_from(EGLDeviceEXT handle, EGLint error) {
  for (const Device& device : listed_choice().devices) {
    if (&device == handle) return device;
  }
  fail(error, "%p is not a device", handle);
}

const Device& default_device() {
  const Choice& chosen = started_choice();
  if (chosen.devices.empty()) {
    warn_once_of_none(chosen);
    fail(EGL_NOT_INITIALIZED, "%s", chosen.complaint.c_str());
  }
  const Device& device = chosen.devices[chosen.preferred];
  if (device.identity.is_software && !chosen.is_explicit) warn_once_of_software(device);
  return device;
}

const Device& device_for_node(int descriptor) {
  const auto number = gbm::device_number(descriptor);
  for (const Device& device : started_choice().devices) {
    if (number && device.nodes.has(*number)) return device;
  }
  const Device& device = default_device();
  log(LogLevel::info, "no Vulkan device has the gbm_device's node, so %s renders for it",
      device.identity.name.c_str());
  return device;
}

ApiTable device_api() {
  static const EntryPoint entry_points[] = {
      PANELESS_EGL(QueryDeviceAttribEXT),
      PANELESS_EGL(QueryDeviceBinaryEXT),
      PANELESS_EGL(QueryDeviceStringEXT),
      PANELESS_EGL(QueryDevicesEXT),
  };
  return entry_points;
}

}  // namespace paneless::egl
