#pragma once

#include "gl/draw/draw_call.h"

namespace paneless::gl {

// Gives the draw state the buffers that the device captures in, if it does. False, with the error, if one is
// mapped.
bool bind_feedback(Context& gl, gpu::DrawState& state);

// A draw while transform feedback is active in a context without geometry shaders: ES 3.1 §12.2.2.
void draw_and_capture(Context& gl, DrawCache& cache, const DrawCall& call);

}  // namespace paneless::gl
