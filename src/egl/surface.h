#pragma once

#include <memory>
#include <mutex>

#include "egl/config.h"
#include "egl/object.h"
#include "gles/framebuffer/bindings.h"
#include "gles/texture/interop.h"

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

  gpu::Format color_format() const {
    return colorspace == EGL_GL_COLORSPACE_SRGB ? config.srgb_color : config.color;
  }
};

// Thread-safe. Its lock is taken before a share group's.
class Surface : public Object {
 public:
  static constexpr ObjectKind kKind{EGL_OBJECT_SURFACE_KHR, "a surface", EGL_BAD_SURFACE};

  explicit Surface(const SurfaceDesc& desc) : Object(kKind), desc_(desc) {}

  const SurfaceDesc& desc() const { return desc_; }
  const Config& config() const { return desc_.config; }

  // The buffers, which are allocated at first need, and again on the device that follows a lost one.
  std::shared_ptr<const gles::Drawable> drawable(gpu::Device& device);

  // eglBindTexImage and eglReleaseTexImage.
  void lend(Context& context);
  void end_loan();

  // What eglSurfaceAttrib sets.
  std::atomic<EGLint> mipmap_level = 0;
  std::atomic<EGLint> swap_behavior = EGL_BUFFER_DESTROYED;

 private:
  const SurfaceDesc desc_;
  std::mutex mutex_;
  const gpu::Device* device_ = nullptr;
  std::shared_ptr<const gles::Drawable> drawable_;
  std::shared_ptr<gles::TextureLoan> loan_;
};

}  // namespace paneless::egl
