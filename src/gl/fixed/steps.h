// The fixed-function state that applies to shaders too.
#pragma once

#include "gl/fixed/key.h"

namespace paneless::gl {

// `shading` has all of its stages, and `key` is that of those which are fixed.
shader::FixedSteps steps_of(Context& gl, const Shading& shading, const FixedKey& key, Figure figure,
                            const gpu::RenderTarget& target);

// Whether any of them depends on a texture that is bound now.
bool steps_follow_textures(Context& gl, const Shading& shading);

}  // namespace paneless::gl
