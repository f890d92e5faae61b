// libglvnd has no entry points of its own for most extension functions: a vendor lends it a stub that finds
// the vendor of the display or device. Our stubs may therefore be given other vendors' handles.
#pragma once

#include "egl/api.h"
// After the header that asks for the prototypes.
#include <glvnd/libeglabi.h>

namespace paneless::vnd {

// What libglvnd gave to __egl_Main.
extern const __EGLapiExports* glvnd;

void* find_dispatch_stub(const char* name);
void set_dispatch_index(const char* name, int index);

}  // namespace paneless::vnd
