#pragma once

#include "gl/context/context.h"
#include "gl/program/executable.h"
#include "gpu/program/draw_state.h"

namespace paneless::gl {

enum class Binding : uint8_t { unchanged, changed, failed };

// Fills in a stage's descriptors from those of the context's textures and buffers that are `stale`. Fails,
// with the error, if a buffer is mapped.
Binding bind_descriptors(Context& gl, const StageExecutable& stage, Flags<Dirty> stale,
                         gpu::StageBindings& bindings, DriverUniforms& driver);

// Binding an object may move its storage, under a descriptor that was filled before. So `bind`, which tells
// whether it succeeded, runs until nothing moves.
template <class Bind>
bool bind_until_settled(Context& gl, Bind bind) {
  while (true) {
    const uint64_t revision = gl.shared().changes.revision();
    if (!bind()) return false;
    if (gl.shared().changes.revision() == revision) return true;
  }
}

}  // namespace paneless::gl
