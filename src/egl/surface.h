#pragma once

#include <memory>
#include <mutex>

#include "egl/config.h"
#include "egl/object.h"
#include "egl/window.h"
#include "gl/framebuffer/bindings.h"
#include "gl/texture/interop.h"

namespace paneless::egl {

class Context;

// What a surface was created with.
struct SurfaceDesc {
  Config config;
  gpu::Extent extent;
  EGLint colorspace = EGL_GL_COLORSPACE_LINEAR;
  EGLint texture_format = EGL_NO_TEXTURE;
  EGLint texture_target = EGL_NO_TEXTURE;
  bool mipmap_texture = false;
  bool largest_pbuffer = false;
  EGLint render_buffer = EGL_BACK_BUFFER;  // Only what was asked for: drawing always goes to a back buffer.

  uint32_t samples() const { return std::max(config.samples, 1); }
  gpu::Format color_format() const {
    return colorspace == EGL_GL_COLORSPACE_SRGB ? config.srgb_color : config.color;
  }
};

// Thread-safe. Its lock is taken before a share group's.
class Surface : public Object {
 public:
  static constexpr ObjectKind kKind{EGL_OBJECT_SURFACE_KHR, "a surface", EGL_BAD_SURFACE};

  // A pbuffer. With an allocator, its colour buffer is a GBM buffer where that costs no copy.
  Surface(const SurfaceDesc& desc, std::shared_ptr<gbm::Device> allocator)
      : Object(kKind), desc_(desc), allocator_(std::move(allocator)) {}
  Surface(const SurfaceDesc& desc, std::unique_ptr<Window> window)
      : Object(kKind), desc_(desc), window_(std::move(window)) {}

  const SurfaceDesc& desc() const { return desc_; }
  const Config& config() const { return desc_.config; }
  bool is_window() const { return window_ != nullptr; }

  // The buffers, which are allocated at first need, and again on the device that follows a lost one.
  std::shared_ptr<const gl::Drawable> drawable(gpu::Device& device);

  // Of a window. After a swap, drawable() is the next frame's.
  void swap(Context& context);
  EGLint buffer_age();

  // eglBindTexImage and eglReleaseTexImage.
  void lend(Context& context);
  void end_loan();

  // What eglSurfaceAttrib sets.
  std::atomic<EGLint> mipmap_level = 0;
  std::atomic<EGLint> swap_behavior = EGL_BUFFER_DESTROYED;

 private:
  std::shared_ptr<gpu::Image> pbuffer_color(gpu::Device& device) const;

  const SurfaceDesc desc_;
  const std::shared_ptr<gbm::Device> allocator_;
  const std::unique_ptr<Window> window_;
  std::mutex mutex_;
  const gpu::Device* device_ = nullptr;
  gl::Drawable buffers_;
  std::shared_ptr<gl::TextureLoan> loan_;
};

}  // namespace paneless::egl
