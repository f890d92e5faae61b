#include "egl/device.h"

#include "egl/attributes.h"
#include "egl/chapter.h"
#include "gpu/adapter.h"

namespace paneless::egl {
namespace {

// EGL_EXT_device_enumeration
void QueryDevicesEXT(EGLint capacity, EGLDeviceEXT* devices, EGLint* count) {
  if (devices && capacity <= 0) fail(EGL_BAD_PARAMETER, "max_devices is not positive");
  const auto adapters = gpu::adapters();
  const auto available = static_cast<EGLint>(adapters.size());
  required(count, "num_devices") = devices ? std::min(capacity, available) : available;
  if (devices) std::copy_n(adapters.begin(), *count, devices);
}

// EGL_EXT_device_query
void QueryDeviceAttribEXT(EGLDeviceEXT device, EGLint name, EGLAttrib* /*value*/) {
  device_from(device);
  unknown_attribute(name, "a device");
}

const char* QueryDeviceStringEXT(EGLDeviceEXT device, EGLint name) {
  const gpu::Adapter& adapter = device_from(device);
  if (name != EGL_EXTENSIONS) fail(EGL_BAD_PARAMETER, "0x%04X does not name a string of the device", name);
  return adapter.is_software() ? "EGL_MESA_device_software" : "";
}

}  // namespace

gpu::Adapter& device_from(EGLDeviceEXT handle, EGLint error) {
  for (gpu::Adapter* adapter : gpu::adapters()) {
    if (adapter == handle) return *adapter;
  }
  fail(error, "%p is not a device", handle);
}

gpu::Adapter& default_device() {
  const auto adapters = gpu::adapters();
  if (adapters.empty()) fail(EGL_NOT_INITIALIZED, "no Vulkan 1.3 device can serve");
  return *adapters.front();
}

Chapter device_chapter() {
  static const EntryPoint entry_points[] = {
      PANELESS_EGL(QueryDeviceAttribEXT),
      PANELESS_EGL(QueryDeviceStringEXT),
      PANELESS_EGL(QueryDevicesEXT),
  };
  return entry_points;
}

}  // namespace paneless::egl
