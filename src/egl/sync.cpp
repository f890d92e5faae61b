// EGL 1.5 §3.8.1, EGL_KHR_fence_sync and EGL_KHR_wait_sync.
#include "egl/chapter.h"
#include "egl/context.h"
#include "egl/current.h"
#include "egl/display.h"

namespace paneless::egl {
namespace {

// A point on the device's timeline. The commands before it are already submitted.
struct Sync : Object {
  static constexpr ObjectKind kKind{EGL_OBJECT_SYNC_KHR, "a sync object", EGL_BAD_PARAMETER};

  Sync(gpu::Device& device, gpu::Serial serial) : Object(kKind), device(device), serial(serial) {}

  gpu::Device& device;
  const gpu::Serial serial;
};

Context& current_context_of(const Display& display) {
  const auto& context = current().context;
  if (!context || &context->display() != &display)
    fail(EGL_BAD_MATCH, "no context of the display is current");
  return *context;
}

// The core and the extension give different errors for an unknown type.
template <EGLint bad_type>
EGLSync CreateSync(Display& display, EGLenum type, Attributes attributes) {
  if (type == EGL_SYNC_CL_EVENT) fail(EGL_BAD_ATTRIBUTE, "no OpenCL event can be shared with this driver");
  if (type != EGL_SYNC_FENCE) fail(bad_type, "0x%04X is not a type of sync object on this display", type);
  if (!attributes.empty()) unknown_attribute((*attributes).name, "a fence");
  Context& context = current_context_of(display);
  return display.add(std::make_shared<Sync>(context.device(), context.flush()));
}

void DestroySync(Display& display, EGLSync sync) {
  display.remove<Sync>(sync);
}

// §3.8.1.3. EGL_SYNC_FLUSH_COMMANDS_BIT has nothing to do: making the fence flushed.
EGLint ClientWaitSync(Display& display, EGLSync handle, EGLint /*flags*/, EGLTime timeout) {
  const auto sync = display.get<Sync>(handle);
  return sync->device.wait(sync->serial, timeout) ? EGL_CONDITION_SATISFIED : EGL_TIMEOUT_EXPIRED;
}

// §3.8.1.3. All contexts submit to one queue, where later commands are behind the fence already.
void WaitSync(Display& display, EGLSync handle, EGLint flags) {
  display.get<Sync>(handle);
  if (flags != 0) fail(EGL_BAD_PARAMETER, "the flags are not 0");
  current_context_of(display);
}

// §3.8.1.4
template <class Value>
void GetSyncAttrib(Display& display, EGLSync handle, EGLint name, Value* value) {
  const auto sync = display.get<Sync>(handle);
  Value& result = required(value, "value");
  switch (name) {
    case EGL_SYNC_TYPE: result = EGL_SYNC_FENCE; break;
    case EGL_SYNC_CONDITION: result = EGL_SYNC_PRIOR_COMMANDS_COMPLETE; break;
    case EGL_SYNC_STATUS:
      result = sync->device.is_complete(sync->serial) ? EGL_SIGNALED : EGL_UNSIGNALED;
      break;
    default: unknown_attribute(name, "a sync object");
  }
}

}  // namespace

Chapter sync_chapter() {
  static const EntryPoint entry_points[] = {
      PANELESS_EGL(ClientWaitSync),
      PANELESS_EGL_AS(ClientWaitSyncKHR, ClientWaitSync),
      PANELESS_EGL_AS(CreateSync, CreateSync<EGL_BAD_PARAMETER>),
      PANELESS_EGL_AS(CreateSyncKHR, CreateSync<EGL_BAD_ATTRIBUTE>),
      PANELESS_EGL(DestroySync),
      PANELESS_EGL_AS(DestroySyncKHR, DestroySync),
      PANELESS_EGL_AS(GetSyncAttrib, GetSyncAttrib<EGLAttrib>),
      PANELESS_EGL_AS(GetSyncAttribKHR, GetSyncAttrib<EGLint>),
      PANELESS_EGL(WaitSync),
      PANELESS_EGL_AS(WaitSyncKHR, WaitSync),
  };
  return entry_points;
}

}  // namespace paneless::egl
