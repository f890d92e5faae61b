// EGL 1.5 §3.8.1, EGL_KHR_fence_sync and EGL_KHR_wait_sync.
#include "egl/api_table.h"
#include "egl/context.h"
#include "egl/current.h"
#include "egl/display.h"
#include "gbm/sync_file.h"
#include "gpu/external/sync_file.h"

namespace paneless::egl {
namespace {

// A point on the device's timeline, whose commands are already submitted; or someone else's sync file.
struct Sync : Object {
  static constexpr ObjectKind kKind{EGL_OBJECT_SYNC_KHR, "a sync object", EGL_BAD_PARAMETER};

  Sync(gpu::Device& device, EGLenum type) : Object(kKind), device(device), type(type) {}
  bool wait(uint64_t nanoseconds) const {
    return serial ? device.wait(*serial, nanoseconds) : gbm::wait_for_sync_file(file.get(), nanoseconds);
  }

  gpu::Device& device;
  const EGLenum type;
  std::optional<gpu::Serial> serial;
  FileDescriptor file;
};

Context& current_context_of(const Display& display) {
  const auto& context = current().context;
  if (!context || &context->display() != &display)
    fail(EGL_BAD_MATCH, "no context of the display is current");
  return *context;
}

// EGL_ANDROID_native_fence_sync
EGLSync create_native_fence(Display& display, Attributes attributes) {
  EGLint given = EGL_NO_NATIVE_FENCE_FD_ANDROID;
  for (const Attribute attribute : attributes) {
    if (attribute.name != EGL_SYNC_NATIVE_FENCE_FD_ANDROID)
      unknown_attribute(attribute.name, "a native fence");
    given = attribute.integer();
  }
  Context& context = current_context_of(display);
  const auto sync = std::make_shared<Sync>(context.device(), EGL_SYNC_NATIVE_FENCE_ANDROID);
  if (given == EGL_NO_NATIVE_FENCE_FD_ANDROID) {
    sync->serial = context.flush();
    sync->file = gpu::export_sync_file(context.device());
    return display.add(sync);
  }
  if (!gbm::is_sync_file(given)) fail(EGL_BAD_ATTRIBUTE, "descriptor %d is not an open sync file", given);
  EGLSync handle = display.add(sync);
  sync->file = FileDescriptor(given);  // Last, because the program keeps its descriptor if the call fails.
  return handle;
}

// The core and the extension give different errors for an unknown type.
template <EGLint bad_type>
EGLSync CreateSync(Display& display, EGLenum type, Attributes attributes) {
  if (type == EGL_SYNC_NATIVE_FENCE_ANDROID && gpu::has_sync_files(display.setup()->adapter())) {
    return create_native_fence(display, attributes);
  }
  if (type == EGL_SYNC_CL_EVENT) fail(EGL_BAD_ATTRIBUTE, "no OpenCL event can be shared with this driver");
  if (type != EGL_SYNC_FENCE) fail(bad_type, "0x%04X is not a type of sync object on this display", type);
  if (!attributes.empty()) unknown_attribute((*attributes).name, "a fence");
  Context& context = current_context_of(display);
  const auto sync = std::make_shared<Sync>(context.device(), type);
  sync->serial = context.flush();
  return display.add(sync);
}

EGLint DupNativeFenceFDANDROID(Display& display, EGLSync handle) {
  const auto sync = display.get<Sync>(handle);
  if (!sync->file) fail(EGL_BAD_PARAMETER, "the sync object has no native fence");
  FileDescriptor copy = FileDescriptor::duplicate(sync->file.get());
  if (!copy) fail(EGL_BAD_ALLOC, "the process has no descriptor left");
  return copy.release();
}

void DestroySync(Display& display, EGLSync sync) {
  display.remove<Sync>(sync);
}

// §3.8.1.3. EGL_SYNC_FLUSH_COMMANDS_BIT has nothing to do: making the fence flushed.
EGLint ClientWaitSync(Display& display, EGLSync handle, EGLint /*flags*/, EGLTime timeout) {
  const auto sync = display.get<Sync>(handle);
  return sync->wait(timeout) ? EGL_CONDITION_SATISFIED : EGL_TIMEOUT_EXPIRED;
}

// §3.8.1.3. All contexts submit to one queue, where later commands are behind our own fences already.
void WaitSync(Display& display, EGLSync handle, EGLint flags) {
  const auto sync = display.get<Sync>(handle);
  if (flags != 0) fail(EGL_BAD_PARAMETER, "the flags are not 0");
  Context& context = current_context_of(display);
  gpu::Device& device = context.device();
  // A fence of another device is from before a loss.
  if (sync->serial ? &sync->device != &device : sync->wait(0)) return;
  if (!sync->serial) gpu::await_sync_file(device, sync->file.get());
  const auto held = context.lock();
  context.gl().stream().follow(sync->serial ? *sync->serial : device.last_submitted());
}

// §3.8.1.4
template <class Value>
void GetSyncAttrib(Display& display, EGLSync handle, EGLint name, Value* value) {
  const auto sync = display.get<Sync>(handle);
  Value& result = required(value, "value");
  switch (name) {
    case EGL_SYNC_TYPE: result = sync->type; break;
    case EGL_SYNC_CONDITION:
      result = sync->serial ? EGL_SYNC_PRIOR_COMMANDS_COMPLETE : EGL_SYNC_NATIVE_FENCE_SIGNALED_ANDROID;
      break;
    case EGL_SYNC_STATUS: result = sync->wait(0) ? EGL_SIGNALED : EGL_UNSIGNALED; break;
    default: unknown_attribute(name, "a sync object");
  }
}

}  // namespace

ApiTable sync_api() {
  static const EntryPoint entry_points[] = {
      PANELESS_EGL(ClientWaitSync),
      PANELESS_EGL_AS(ClientWaitSyncKHR, ClientWaitSync),
      PANELESS_EGL_AS(CreateSync, CreateSync<EGL_BAD_PARAMETER>),
      PANELESS_EGL_AS(CreateSyncKHR, CreateSync<EGL_BAD_ATTRIBUTE>),
      PANELESS_EGL(DestroySync),
      PANELESS_EGL_AS(DestroySyncKHR, DestroySync),
      PANELESS_EGL_AS(DupNativeFenceFDANDROID, DupNativeFenceFDANDROID, EGL_NO_NATIVE_FENCE_FD_ANDROID),
      PANELESS_EGL_AS(GetSyncAttrib, GetSyncAttrib<EGLAttrib>),
      PANELESS_EGL_AS(GetSyncAttribKHR, GetSyncAttrib<EGLint>),
      PANELESS_EGL(WaitSync),
      PANELESS_EGL_AS(WaitSyncKHR, WaitSync),
  };
  return entry_points;
}

}  // namespace paneless::egl
