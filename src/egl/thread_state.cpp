#include "egl/thread_state.h"

#include <dlfcn.h>

#include "egl/entry_points.h"

namespace paneless::egl {
namespace {

// Null in a program that has loaded Paneless without libglvnd.
void* find_in_libegl(const char* name) {
  void* library = dlopen("libEGL.so.1", RTLD_LAZY | RTLD_NOLOAD);
  if (!library) return nullptr;
  void* function = dlsym(library, name);
  dlclose(library);
  return function;
}

#define LIBEGL(name) reinterpret_cast<decltype(&(name))>(find_in_libegl(#name))

}  // namespace

ThreadStateKeeper::ThreadStateKeeper() : api_(bound_api()) {
  if (!LIBEGL(eglGetCurrentContext)) return;
  display_ = LIBEGL(eglGetCurrentDisplay)();
  draw_ = LIBEGL(eglGetCurrentSurface)(EGL_DRAW);
  read_ = LIBEGL(eglGetCurrentSurface)(EGL_READ);
  context_ = LIBEGL(eglGetCurrentContext)();
}

ThreadStateKeeper::~ThreadStateKeeper() {
  if (!LIBEGL(eglGetCurrentContext)) return;
  if (bound_api() != api_) LIBEGL(eglBindAPI)(api_);
  if (LIBEGL(eglGetCurrentContext)() != context_) LIBEGL(eglMakeCurrent)(display_, draw_, read_, context_);
  claim_next_error();
}

}  // namespace paneless::egl
