// What the boundary to libglvnd needs from this library.
#pragma once

#include <string_view>

#include "egl/api.h"

namespace paneless::egl {

// The EGL or GL function with this name, or null. Starts nothing and takes no lock.
void* find_entry_point(std::string_view name);

// The calling thread's API, as libglvnd has it.
inline EGLenum (*bound_api)() = nullptr;
// Has libglvnd ask this vendor at the next eglGetError.
inline void (*claim_next_error)() = nullptr;

// eglGetPlatformDisplay, which also takes EGL_NONE for the default display.
EGLDisplay get_platform_display(EGLenum platform, void* native, const EGLAttrib* attributes);
// The client extensions that libglvnd does not know, and passes on as they are.
const char* platform_extensions();

}  // namespace paneless::egl
