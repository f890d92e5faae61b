// Draws what the device's rasterizer cannot, with a geometry stage of the driver's own after the vertex
// stage.
#pragma once

#include "gl/draw/draw_call.h"
#include "gl/legacy/outlines/source.h"

namespace paneless::gl {

// Nothing if the draw needs no such stage, or cannot have one.
std::optional<OutlineKey> outline_key(const Context& gl, const DrawCache& cache, const DrawCall& call);
// Neither transform feedback nor a count of primitives sees this draw.
void draw_outlines(Context& gl, const DrawCache& cache, const DrawCall& call, const OutlineKey& key);

}  // namespace paneless::gl
