// EGL 1.5 §3.2 and §3.3: getting, initializing and describing displays.
#include "egl/api_table.h"
#include "egl/device.h"
#include "egl/display.h"
#include "egl/entry_points.h"

namespace paneless::egl {
namespace {

constexpr const char* kClientExtensions =
    "EGL_EXT_client_extensions EGL_EXT_device_base EGL_EXT_device_enumeration EGL_EXT_device_query "
    "EGL_EXT_platform_base EGL_KHR_client_get_all_proc_addresses EGL_KHR_debug";

EGLDisplay GetPlatformDisplay(EGLenum platform, void* native, Attributes attributes) {
  switch (platform) {
    case EGL_NONE:
    case EGL_PLATFORM_SURFACELESS_MESA:
      if (native) fail(EGL_BAD_PARAMETER, "the surfaceless platform takes only EGL_DEFAULT_DISPLAY");
      break;
    case EGL_PLATFORM_DEVICE_EXT:
      if (native) device_from(native, EGL_BAD_PARAMETER);
      break;
    case EGL_PLATFORM_GBM_KHR:
      if (native && !gbm::Device::is_device(native))
        fail(EGL_BAD_PARAMETER, "%p is not a gbm_device", native);
      break;
    default: fail(EGL_BAD_PARAMETER, "platform 0x%04X is not served: there is no window system", platform);
  }
  DisplayKey key{.platform = platform, .native = native};
  for (const Attribute attribute : attributes) {
    if (attribute.name == EGL_TRACK_REFERENCES_KHR) {
      key.counts_references = attribute.boolean();
    } else if (attribute.name == EGL_DRM_MASTER_FD_EXT && platform == EGL_PLATFORM_DEVICE_EXT) {
      key.master_descriptor = attribute.integer();
    } else {
      unknown_attribute(attribute.name, "a display of this platform");
    }
  }
  return &Display::of(key);
}

void Initialize(EGLDisplay display, EGLint* major, EGLint* minor) {
  Display::from(display).initialize();
  if (major) *major = 1;
  if (minor) *minor = 5;
}

void Terminate(EGLDisplay display) {
  Display::from(display).terminate();
}

const char* QueryString(EGLDisplay display, EGLint name) {
  if (display == EGL_NO_DISPLAY && name == EGL_EXTENSIONS) return kClientExtensions;
  const auto setup = Display::from(display).setup();
  switch (name) {
    case EGL_CLIENT_APIS:
      return setup->features(gl::Api::core).any(gl::desktop) ? "OpenGL OpenGL_ES" : "OpenGL_ES";
    case EGL_EXTENSIONS: return setup->extensions();
    case EGL_VENDOR: return "Paneless";
    case EGL_VERSION: return "1.5 Paneless " PANELESS_VERSION;
    default: fail(EGL_BAD_PARAMETER, "0x%04X does not name a string", name);
  }
}

// EGL_EXT_device_query and EGL_KHR_display_reference
void QueryDisplayAttribKHR(Display& display, EGLint name, EGLAttrib* value) {
  EGLAttrib& result = required(value, "value");
  switch (name) {
    case EGL_DEVICE_EXT: result = reinterpret_cast<EGLAttrib>(&display.setup()->device()); break;
    case EGL_TRACK_REFERENCES_KHR: result = display.key().counts_references; break;
    default: unknown_attribute(name, "a display");
  }
}

// EGL_KHR_debug
void label_object(EGLDisplay display, EGLenum type, EGLObjectKHR handle, EGLLabelKHR label) {
  if (type == EGL_OBJECT_THREAD_KHR) return set_thread_label(label);
  if (type == EGL_OBJECT_DISPLAY_KHR) {
    Display::from(display).label = label;
    return;
  }
  const auto object = initialized_display(display).find(type, handle);
  if (!object) fail(EGL_BAD_PARAMETER, "%p is not an object of the display with type 0x%04X", handle, type);
  object->label = label;
}

// The one call that returns its error.
EGLint LabelObjectKHR(EGLDisplay display, EGLenum type, EGLObjectKHR handle, EGLLabelKHR label) {
  EntryWrapper<"eglLabelObjectKHR", &label_object, decltype(eglLabelObjectKHR)>::call(display, type, handle,
                                                                                      label);
  return last_error();
}

}  // namespace

EGLDisplay get_platform_display(EGLenum platform, void* native, const EGLAttrib* attributes) {
  using Call = EntryWrapper<"eglGetPlatformDisplay", &GetPlatformDisplay, decltype(eglGetPlatformDisplay)>;
  return Call::call(platform, native, attributes);
}

const char* platform_extensions() {
#define PLATFORMS \
  "EGL_EXT_platform_device EGL_KHR_platform_gbm EGL_MESA_platform_gbm EGL_MESA_platform_surfaceless"
  // libglvnd shows this string to the programs of every vendor, and one that lacks an attribute refuses them.
  return is_sole_vendor() ? PLATFORMS " EGL_KHR_display_reference" : PLATFORMS;
#undef PLATFORMS
}

ApiTable display_api() {
  static const EntryPoint entry_points[] = {
      PANELESS_EGL(Initialize),  PANELESS_EGL(LabelObjectKHR), PANELESS_EGL(QueryDisplayAttribKHR),
      PANELESS_EGL(QueryString), PANELESS_EGL(Terminate),
  };
  return entry_points;
}

}  // namespace paneless::egl
