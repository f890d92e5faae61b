#pragma once

#include "gles/program/executable.h"
#include "gpu/draw_state.h"

namespace paneless::gles {

// Both fill in their kinds of a stage's descriptors from the context's bindings, and leave the others.

void bind_textures(Context& gl, const StageExecutable& stage, gpu::StageBindings& bindings);
// False, with the error, if a buffer is mapped.
bool bind_buffers(Context& gl, const StageExecutable& stage, gpu::StageBindings& bindings,
                  DriverUniforms& driver);

bool is_texture(const DescriptorSource& source);

}  // namespace paneless::gles
