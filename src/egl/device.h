#pragma once

#include <string>

#include "egl/api.h"
#include "gbm/node.h"
#include "gpu/adapter/identity.h"

namespace paneless::egl {

// An EGLDeviceEXT is the address of one. They last as long as the process.
struct Device {
  gpu::Identity identity;
  gbm::Nodes nodes;  // Empty for software.
};

// Whether libglvnd has loaded no other vendor.
bool is_sole_vendor();

// Starts Vulkan. Fails with EGL_NOT_INITIALIZED.
const gpu::Adapter& adapter_of(const Device& device);
const Device& device_from(EGLDeviceEXT handle, EGLint error = EGL_BAD_DEVICE_EXT);
// The device of a display that names none. Fails with EGL_NOT_INITIALIZED.
const Device& default_device();
// The device behind an open DRM node, or else the default one.
const Device& device_for_node(int descriptor);

}  // namespace paneless::egl
