#include "egl/device.h"

#include <atomic>
#include <cstring>

#include "base/log.h"
#include "base/settings.h"
#include "egl/attributes.h"
#include "egl/chapter.h"
#include "egl/device_choice.h"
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

Choice make_choice(std::span<gpu::Adapter* const> adapters) {
  const std::vector<gbm::Nodes> nodes = gbm::list_nodes();
  std::vector<Device> devices;
  for (gpu::Adapter* adapter : adapters) {
    const gpu::Identity identity = gpu::identify(*adapter);
    devices.push_back({adapter, identity, nodes_of(identity, nodes)});
  }
  sort_devices(devices);
  const DeviceSettings wanted = read_device_settings();
  Choice choice = choose_devices(devices, wanted.selector, wanted.cuda_devices);
  if (choice.devices.empty()) log(LogLevel::warning, "%s", choice.complaint.c_str());
  return choice;
}

bool has_same_devices(const Choice& one, const Choice& other) {
  return std::equal(one.devices.begin(), one.devices.end(), other.devices.begin(), other.devices.end(),
                    [](const Device& a, const Device& b) { return a.identity == b.identity; });
}

const Choice& choice() {
  static const auto* const none =
      new Choice{{}, "no Vulkan 1.3 device can serve: `paneless doctor` says why"};
  static constinit std::mutex mutex;
  static constinit Choice* made = nullptr;
  static constinit const void* made_from = nullptr;

  watch_process();
  const auto adapters = gpu::adapters();
  if (adapters.empty()) return *none;  // Not remembered: a Vulkan driver may be calling back as it starts.
  const std::scoped_lock lock(mutex);
  if (made_from == adapters.data()) return *made;
  const Choice fresh = make_choice(adapters);
  if (made && has_same_devices(*made, fresh)) {
    *made = fresh;  // Copied in place, so the child of a fork keeps the handles.
  } else {
    made = new Choice(fresh);
  }
  made_from = adapters.data();
  return *made;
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
  const std::vector<Device>& devices = choice().devices;
  const auto available = static_cast<EGLint>(devices.size());
  required(count, "num_devices") = handles ? std::min(capacity, available) : available;
  for (EGLint i = 0; handles && i < *count; ++i) handles[i] = const_cast<Device*>(&devices[i]);
}

// EGL_EXT_device_query
void QueryDeviceAttribEXT(EGLDeviceEXT device, EGLint name, EGLAttrib* /*value*/) {
  device_from(device);
  unknown_attribute(name, "a device");
}

const char* extensions_of(const Device& device) {
#define COMMON "EGL_EXT_device_drm_render_node EGL_EXT_device_persistent_id EGL_EXT_device_query_name"
  if (device.identity.is_software) return COMMON " EGL_MESA_device_software";
  return device.nodes.primary.empty() && device.nodes.render.empty() ? COMMON : COMMON " EGL_EXT_device_drm";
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

const Device& device_from(EGLDeviceEXT handle, EGLint error) {
  for (const Device& device : choice().devices) {
    if (&device == handle) return device;
  }
  fail(error, "%p is not a device", handle);
}

const Device& default_device() {
  const Choice& chosen = choice();
  if (chosen.devices.empty()) fail(EGL_NOT_INITIALIZED, "%s", chosen.complaint.c_str());
  const Device& device = chosen.devices.front();
  if (device.identity.is_software && !chosen.is_explicit) warn_once_of_software(device);
  return device;
}

const Device& device_for_node(int descriptor) {
  const auto number = gbm::device_number(descriptor);
  for (const Device& device : choice().devices) {
    if (number && device.nodes.has(*number)) return device;
  }
  const Device& device = default_device();
  log(LogLevel::info, "no Vulkan device has the gbm_device's node, so %s renders for it",
      device.identity.name.c_str());
  return device;
}

Chapter device_chapter() {
  static const EntryPoint entry_points[] = {
      PANELESS_EGL(QueryDeviceAttribEXT),
      PANELESS_EGL(QueryDeviceBinaryEXT),
      PANELESS_EGL(QueryDeviceStringEXT),
      PANELESS_EGL(QueryDevicesEXT),
  };
  return entry_points;
}

}  // namespace paneless::egl
