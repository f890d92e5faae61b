#pragma once

#include "gles/context.h"
#include "gles/program/executable.h"
#include "gpu/draw_state.h"

namespace paneless::gles {

// Fills in a stage's descriptors from those of the context's textures and buffers that are `stale`, and tells
// whether any changed. Nothing, with the error, if a buffer is mapped.
std::optional<bool> bind_descriptors(Context& gl, const StageExecutable& stage, Flags<Dirty> stale,
                                     gpu::StageBindings& bindings, DriverUniforms& driver);

}  // namespace paneless::gles
