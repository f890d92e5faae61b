// What takes the rasterizer's place while the render mode is not GL_RENDER.
#pragma once

#include <span>

#include "gl/gl.h"

namespace paneless::gl {

class Context;
struct DrawCache;
struct DrawCall;
struct FanRecord;

// Of points, lines or triangles. Without a record for each triangle, all of their edges are on the boundary.
void report_draw(Context& gl, const DrawCache& cache, const DrawCall& call,
                 std::span<const FanRecord> triangles = {});
// A hit, or this token of feedback.
void report_raster_position(Context& gl, GLenum token);

}  // namespace paneless::gl
