// The handshake with libglvnd. It runs in every EGL program on the machine, so it starts nothing.
#include "dispatch.h"
#include "egl/entry_points.h"
#include "egl/error.h"

namespace paneless::vnd {
namespace {

constinit __EGLvendorInfo* own_vendor = nullptr;

EGLDisplay get_platform_display(EGLenum platform, void* native, const EGLAttrib* attributes) {
  EGLDisplay display = egl::get_platform_display(platform, native, attributes);
  // For a device, libglvnd does not ask the vendor what went wrong.
  if (display == EGL_NO_DISPLAY) glvnd->setEGLError(egl::last_error());
  return display;
}

EGLBoolean supports_api(EGLenum api) {
  return api == EGL_OPENGL_ES_API || api == EGL_OPENGL_API;
}

const char* get_vendor_string(int name) {
  try {
    return name == __EGL_VENDOR_STRING_PLATFORM_EXTENSIONS ? egl::platform_extensions() : nullptr;
  } catch (...) {
    return nullptr;
  }
}

void* get_proc_address(const char* name) {
  try {
    return egl::find_entry_point(name);
  } catch (...) {
    return nullptr;
  }
}

}  // namespace
}  // namespace paneless::vnd

extern "C" [[gnu::visibility("default")]] EGLBoolean __egl_Main(uint32_t version,
                                                                const __EGLapiExports* exports,
                                                                __EGLvendorInfo* vendor,
                                                                __EGLapiImports* imports) {
  using namespace paneless::vnd;
  if (EGL_VENDOR_ABI_GET_MAJOR_VERSION(version) != EGL_VENDOR_ABI_MAJOR_VERSION) return EGL_FALSE;
  glvnd = exports;
  paneless::egl::bound_api = exports->getCurrentApi;
  own_vendor = vendor;
  paneless::egl::claim_next_error = [] { glvnd->setLastVendor(own_vendor); };
  imports->getPlatformDisplay = get_platform_display;
  imports->getSupportsAPI = supports_api;
  imports->getVendorString = get_vendor_string;
  imports->getProcAddress = get_proc_address;
  imports->getDispatchAddress = find_dispatch_stub;
  imports->setDispatchIndex = set_dispatch_index;
  return EGL_TRUE;
}
