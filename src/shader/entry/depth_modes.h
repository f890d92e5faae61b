// GL_DEPTH_TEXTURE_MODE, for shadow2D() and its like (GL 2.1 §3.8.14).
#pragma once

#include "shader/fixed_steps.h"
#include "shader/spirv/module.h"

namespace paneless::shader {

// `modes` has one for each sampler of the shader's slots, with each element of an array.
void spread_comparisons(Module& module, const Shader& shader, std::span<const DepthMode> modes);

}  // namespace paneless::shader
