// EGL 1.5 §3.7, §3.8 and §3.12: contexts, and the state of a thread.
#include "base/use_signal.h"
#include "egl/api_table.h"
#include "egl/context.h"
#include "egl/context_request.h"
#include "egl/current.h"
#include "egl/display.h"
#include "egl/entry_points.h"
#include "egl/image.h"
#include "egl/surface.h"
#include "gpu/process/instance.h"

namespace paneless::egl {
namespace {

// libglvnd keeps the API, and has checked that some vendor has it.
void BindAPI(EGLenum /*api*/) {}

// §3.7.1 and EGL_KHR_no_config_context
EGLContext CreateContext(Display& display, EGLConfig config_handle, EGLContext share_handle,
                         Attributes attributes) {
  std::optional<Config> config;
  if (config_handle != EGL_NO_CONFIG_KHR) config = display.config(config_handle);
  const auto share = share_handle == EGL_NO_CONTEXT ? nullptr : context_argument(display, share_handle);
  const auto setup = display.setup();
  gl::ContextOptions options = options_for(bound_api(), attributes, *setup, config);
  gpu::Device& device = gpu::device_of(setup->adapter());
  if (share && &share->device() != &device) fail(EGL_CONTEXT_LOST, "the context to share with is lost");
  if (share && share->gl().options().lose_on_reset != options.lose_on_reset) {
    fail(EGL_BAD_MATCH, "the context to share with has another reset notification strategy");
  }
  if (share && share->gl().options().no_error != options.no_error)
    fail(EGL_BAD_MATCH, "the context to share with has another EGL_CONTEXT_OPENGL_NO_ERROR_KHR");
  if (static constinit std::atomic<bool> is_used = false; !is_used.exchange(true)) signal_use();
  options.find_egl_image = [&display, &device](void* handle) {
    const auto image = display.find<Image>(handle);
    return image && &image->device == &device ? image->picture : gpu::Subresource{};
  };
  return display.add(std::make_shared<Context>(display, config, device, std::move(options), share.get()));
}

// §3.7.2. A context that is not current has nothing to flush: that happened when it was released.
void DestroyContext(Display& display, EGLContext context) {
  display.remove<Context>(context);
}

std::shared_ptr<Surface> surface_to_bind(const Display& display, EGLSurface handle, const char* role) {
  auto surface = display.find<Surface>(handle);
  if (!surface && handle != EGL_NO_SURFACE) {
    fail(EGL_BAD_SURFACE, "the %s surface %p is not a surface of the display, or was destroyed", role,
         handle);
  }
  return surface;
}

// §3.7.3 and EGL_KHR_surfaceless_context
void MakeCurrent(EGLDisplay display_handle, EGLSurface draw, EGLSurface read, EGLContext context) {
  if (context == EGL_NO_CONTEXT) {
    Display::from(display_handle);  // It need not be initialized.
    if (draw != EGL_NO_SURFACE || read != EGL_NO_SURFACE) fail(EGL_BAD_MATCH, "surfaces need a context");
    return make_current({});
  }
  const Display& display = initialized_display(display_handle);
  Binding binding{display.get<Context>(context), surface_to_bind(display, draw, "draw"),
                  surface_to_bind(display, read, "read")};
  if (!binding.draw != !binding.read) fail(EGL_BAD_MATCH, "only one of the two surfaces is EGL_NO_SURFACE");
  const std::optional<Config>& config = binding.context->config();
  for (const Surface* surface : {binding.draw.get(), binding.read.get()}) {
    if (surface && config && !config->is_compatible(surface->config())) {
      fail(EGL_BAD_MATCH, "the context's config %d and the surface's config %d have different buffers",
           config->id, surface->config().id);
    }
  }
  if (binding.context->gl().stream().is_lost()) fail(EGL_CONTEXT_LOST, "the context is lost");
  make_current(std::move(binding));
}

// §3.7.4
void QueryContext(Display& display, EGLContext handle, EGLint name, EGLint* value) {
  const auto context = display.get<Context>(handle);
  EGLint& result = required(value, "value");
  switch (name) {
    case EGL_CONFIG_ID: result = context->config().value_or(Config{}).id; break;
    case EGL_CONTEXT_CLIENT_TYPE:
      result = context->gl().options().features.any(gl::desktop) ? EGL_OPENGL_API : EGL_OPENGL_ES_API;
      break;
    case EGL_CONTEXT_CLIENT_VERSION: result = gl::version_of(context->gl().options().features).major; break;
    // The request is a hint, and all contexts share one queue.
    case EGL_CONTEXT_PRIORITY_LEVEL_IMG: result = EGL_CONTEXT_PRIORITY_MEDIUM_IMG; break;
    case EGL_RENDER_BUFFER: result = context->draw_surface ? EGL_BACK_BUFFER : EGL_NONE; break;
    default: unknown_attribute(name, "a context");
  }
}

// §3.8
void WaitClient() {
  if (const auto& context = current().context) context->device().wait(context->flush());
}

void WaitNative(EGLint engine) {
  if (engine != EGL_CORE_NATIVE_ENGINE) fail(EGL_BAD_PARAMETER, "0x%04X is not a marking engine", engine);
}

// §3.12
void ReleaseThread() {
  make_current({});
  set_thread_label(nullptr);
}

}  // namespace

ApiTable context_api() {
  static const EntryPoint entry_points[] = {
      PANELESS_EGL(BindAPI),     PANELESS_EGL(CreateContext),         PANELESS_EGL(DestroyContext),
      PANELESS_EGL(MakeCurrent), PANELESS_EGL(QueryContext),          PANELESS_EGL(ReleaseThread),
      PANELESS_EGL(WaitClient),  PANELESS_EGL_AS(WaitGL, WaitClient), PANELESS_EGL(WaitNative),
  };
  return entry_points;
}

}  // namespace paneless::egl
