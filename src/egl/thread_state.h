#pragma once

#include "egl/api.h"

namespace paneless::egl {

// NVIDIA's Vulkan driver calls eglReleaseThread as it starts. While this lives, libglvnd may forget the
// thread's API, its context of another vendor, and whom to ask for its error. They are put back at the end.
class ThreadStateKeeper {
 public:
  ThreadStateKeeper();
  ThreadStateKeeper(const ThreadStateKeeper&) = delete;
  ThreadStateKeeper& operator=(const ThreadStateKeeper&) = delete;
  ~ThreadStateKeeper();

 private:
  EGLenum api_;
  EGLDisplay display_ = EGL_NO_DISPLAY;
  EGLSurface draw_ = EGL_NO_SURFACE;
  EGLSurface read_ = EGL_NO_SURFACE;
  EGLContext context_ = EGL_NO_CONTEXT;
};

}  // namespace paneless::egl
