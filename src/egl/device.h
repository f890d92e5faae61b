// An EGLDeviceEXT is the address of an adapter.
#pragma once

#include "egl/api.h"

namespace paneless::gpu {
class Adapter;
}

namespace paneless::egl {

gpu::Adapter& device_from(EGLDeviceEXT handle, EGLint error = EGL_BAD_DEVICE_EXT);
// The device of a display that names none. Fails with EGL_NOT_INITIALIZED.
gpu::Adapter& default_device();

}  // namespace paneless::egl
