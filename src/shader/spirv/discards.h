#pragma once

#include "shader/spirv/module.h"

namespace paneless::shader {

// Whether an invocation may need its neighbours for a derivative, after some of them have ended in a discard.
bool derives_after_kill(const Module& module);

}  // namespace paneless::shader
