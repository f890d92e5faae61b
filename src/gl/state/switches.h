#pragma once

#include "gl/context/context.h"

namespace paneless::gl {

// Whether a capability or a client array is enabled. Nothing, with the error, if `name` is no valid `what`.
std::optional<bool> switch_state(Context& gl, GLenum name, const char* what);

}  // namespace paneless::gl
