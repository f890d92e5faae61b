// Gives each stage an entry point, which fills the shader's private inputs, calls its main(), and copies its
// private outputs to the pipeline. Where GL and Vulkan differ at that border, it converts.
#pragma once

#include "shader/program.h"

namespace paneless::shader {

// These throw Error. See connect().
Code make_graphics_code(const Chain& chain, uint32_t patch_vertices, const FixedSteps& steps = {});
Code make_compute_code(const Shader& shader);

}  // namespace paneless::shader
