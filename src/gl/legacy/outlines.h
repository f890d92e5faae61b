// Polygons in the modes GL_LINE and GL_POINT, where the device would show edges that GL does not: GL 4.6
// compatibility §14.6.4 and §14.6.5.
#pragma once

#include "gl/draw/draw_call.h"

namespace paneless::gl {

// Whether the draw has such edges, and the host can leave them out.
bool needs_outlines(const Context& gl, const DrawCache& cache, const DrawCall& call);
// In the mode of the front face.
void draw_outlines(Context& gl, const DrawCache& cache, const DrawCall& call);

}  // namespace paneless::gl
