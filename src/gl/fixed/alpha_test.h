// GL 2.1 §4.1.4
#pragma once

#include "gl/context/context.h"
#include "shader/fixed_steps.h"

namespace paneless::gl {

// What is left of the test for the fragment stage to do.
gpu::CompareOp alpha_compare(const Context& gl, const gpu::RenderTarget& target);
shader::StepUniforms::AlphaTest alpha_threshold(const FixedState& state, const gpu::RenderTarget& target);

}  // namespace paneless::gl
