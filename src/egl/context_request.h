#pragma once

#include <optional>

#include "egl/attributes.h"
#include "egl/config.h"
#include "egl/display_setup.h"
#include "gl/context/context.h"

namespace paneless::egl {

// What kind of context the arguments of eglCreateContext ask for: EGL 1.5 §3.7.1. Fails if the display has
// none.
gl::ContextOptions options_for(EGLenum api, Attributes attributes, const DisplaySetup& setup,
                               const std::optional<Config>& config);

}  // namespace paneless::egl
