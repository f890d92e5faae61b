#pragma once

#include <optional>

#include "egl/config.h"
#include "egl/object.h"
#include "gl/context/context.h"

namespace paneless::egl {

class Display;

class Context : public Object {
 public:
  static constexpr ObjectKind kKind{EGL_OBJECT_CONTEXT_KHR, "a context", EGL_BAD_CONTEXT};

  Context(Display& display, const std::optional<Config>& config, gpu::Device& device,
          gl::ContextOptions options, Context* share)
      : Object(kKind),
        display_(display),
        config_(config),
        gl_(device, std::move(options), share ? &share->gl_ : nullptr) {}

  Display& display() const { return display_; }
  // Nothing for a configless context.
  const std::optional<Config>& config() const { return config_; }
  gl::Context& gl() { return gl_; }
  gpu::Device& device() const { return gl_.device(); }

  // Held around each use of gl(): eglCreateImage reaches a context from any thread.
  [[nodiscard]] std::unique_lock<gl::ShareLock> lock() const { return std::unique_lock(gl_.shared().lock); }
  // All commands so far are complete once the result is.
  gpu::Serial flush() {
    const auto held = lock();
    gl_.settle();
    return gl_.stream().flush();
  }

  std::atomic<const Object*> draw_surface = nullptr;  // While it is current with one.

 private:
  Display& display_;
  const std::optional<Config> config_;
  gl::Context gl_;
};

// A context that a call names besides its subject. Tells another display's context from none at all.
std::shared_ptr<Context> context_argument(const Display& display, EGLContext handle);

// While it lives, all contexts of the display are flushed and in no call, so an image's storage may change.
// Afterwards they look at all their state again.
class PausedContexts {
 public:
  explicit PausedContexts(const Display& display);

 private:
  std::vector<std::shared_ptr<Context>> contexts_;
  std::vector<std::unique_lock<gl::ShareLock>> locks_;
};

}  // namespace paneless::egl
