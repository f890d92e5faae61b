// EGL 1.5 §3.7, §3.8 and §3.12: contexts, and the state of a thread.
#include "egl/chapter.h"
#include "egl/context.h"
#include "egl/current.h"
#include "egl/display.h"
#include "egl/entry_points.h"
#include "egl/image.h"
#include "egl/surface.h"
#include "gpu/process/instance.h"

namespace paneless::egl {
namespace {

struct ContextRequest {
  gl::Version version{1, 0};
  gl::ContextOptions options;
};

ContextRequest read_request(Attributes attributes) {
  ContextRequest request;
  gl::ContextOptions& options = request.options;
  for (const Attribute attribute : attributes) {
    switch (attribute.name) {
      case EGL_CONTEXT_MAJOR_VERSION: request.version.major = attribute.integer(); break;
      case EGL_CONTEXT_MINOR_VERSION: request.version.minor = attribute.integer(); break;
      case EGL_CONTEXT_OPENGL_DEBUG: options.debug = attribute.boolean(); break;
      case EGL_CONTEXT_OPENGL_ROBUST_ACCESS:
      case EGL_CONTEXT_OPENGL_ROBUST_ACCESS_EXT: options.robust_access = attribute.boolean(); break;
      case EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY:
      case EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT:
        options.lose_on_reset = attribute.one_of({EGL_NO_RESET_NOTIFICATION, EGL_LOSE_CONTEXT_ON_RESET}) ==
                                EGL_LOSE_CONTEXT_ON_RESET;
        break;
      case EGL_CONTEXT_OPENGL_NO_ERROR_KHR: options.no_error = attribute.boolean(); break;
      case EGL_CONTEXT_PRIORITY_LEVEL_IMG:
        attribute.one_of(
            {EGL_CONTEXT_PRIORITY_HIGH_IMG, EGL_CONTEXT_PRIORITY_MEDIUM_IMG, EGL_CONTEXT_PRIORITY_LOW_IMG});
        break;
      case EGL_CONTEXT_FLAGS_KHR:
        if (attribute.value &
            ~(EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR | EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR)) {
          fail(EGL_BAD_ATTRIBUTE, "0x%X holds flags that OpenGL ES does not have", attribute.integer());
        }
        if (attribute.value & EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR) options.debug = true;
        if (attribute.value & EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR) options.robust_access = true;
        break;
      default: unknown_attribute(attribute.name, "an OpenGL ES context");
    }
  }
  if (options.no_error && (options.debug || options.robust_access))
    fail(EGL_BAD_MATCH, "a context without errors can be neither a debug nor a robust one");
  return request;
}

// §3.7.1.1. A later version can stand in for 1.0 or for 2.0, so a context has the highest of its kind.
const gl::FeatureSet& features_for(gl::Version wanted, const DisplaySetup& setup,
                                   const std::optional<Config>& config) {
  const gl::FeatureSet& features = setup.features(wanted.major == 1 ? gl::Api::es1 : gl::Api::es2);
  const bool exists = wanted.major >= 1 && wanted.minor >= 0 && (wanted.major != 2 || wanted.minor == 0);
  if (!exists || wanted > gl::version_of(features)) {
    const gl::Version highest = gl::version_of(setup.features(gl::Api::es2));
    fail(EGL_BAD_MATCH, "OpenGL ES %d.%d is not served: this device has %s to %d.%d", wanted.major,
         wanted.minor, setup.features(gl::Api::es1).any(gl::es11) ? "1.0, 1.1, and 2.0" : "2.0",
         highest.major, highest.minor);
  }
  if (wanted.major == 1 && config && !(config->renderable_type & EGL_OPENGL_ES_BIT))
    fail(EGL_BAD_CONFIG, "config %d lacks EGL_OPENGL_ES_BIT", config->id);
  return features;
}

// libglvnd keeps the API, and has checked that some vendor has it.
void BindAPI(EGLenum /*api*/) {}

// §3.7.1 and EGL_KHR_no_config_context
EGLContext CreateContext(Display& display, EGLConfig config_handle, EGLContext share_handle,
                         Attributes attributes) {
  std::optional<Config> config;
  if (config_handle != EGL_NO_CONFIG_KHR) config = display.config(config_handle);
  if (bound_api() != EGL_OPENGL_ES_API) {
    fail(config ? EGL_BAD_CONFIG : EGL_BAD_MATCH, "desktop OpenGL is not served: bind EGL_OPENGL_ES_API");
  }
  const auto share = share_handle == EGL_NO_CONTEXT ? nullptr : context_argument(display, share_handle);
  ContextRequest request = read_request(attributes);
  const auto setup = display.setup();
  request.options.features = features_for(request.version, *setup, config);
  gpu::Device& device = gpu::device_of(setup->adapter());
  if (share && &share->device() != &device) fail(EGL_CONTEXT_LOST, "the context to share with is lost");
  if (share && share->gl().options().lose_on_reset != request.options.lose_on_reset) {
    fail(EGL_BAD_MATCH, "the context to share with has another reset notification strategy");
  }
  if (share && share->gl().options().no_error != request.options.no_error)
    fail(EGL_BAD_MATCH, "the context to share with has another EGL_CONTEXT_OPENGL_NO_ERROR_KHR");
  request.options.find_egl_image = [&display, &device](void* handle) {
    const auto image = display.find<Image>(handle);
    return image && &image->device == &device ? image->picture : gpu::Subresource{};
  };
  return display.add(
      std::make_shared<Context>(display, config, device, std::move(request.options), share.get()));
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
  if (binding.context->device().is_lost()) fail(EGL_CONTEXT_LOST, "the context's device is lost");
  make_current(std::move(binding));
}

// §3.7.4
void QueryContext(Display& display, EGLContext handle, EGLint name, EGLint* value) {
  const auto context = display.get<Context>(handle);
  EGLint& result = required(value, "value");
  switch (name) {
    case EGL_CONFIG_ID: result = context->config().value_or(Config{}).id; break;
    case EGL_CONTEXT_CLIENT_TYPE: result = EGL_OPENGL_ES_API; break;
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

Chapter context_chapter() {
  static const EntryPoint entry_points[] = {
      PANELESS_EGL(BindAPI),     PANELESS_EGL(CreateContext),         PANELESS_EGL(DestroyContext),
      PANELESS_EGL(MakeCurrent), PANELESS_EGL(QueryContext),          PANELESS_EGL(ReleaseThread),
      PANELESS_EGL(WaitClient),  PANELESS_EGL_AS(WaitGL, WaitClient), PANELESS_EGL(WaitNative),
  };
  return entry_points;
}

}  // namespace paneless::egl
