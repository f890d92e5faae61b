// What takes the rasterizer's place while the render mode is not GL_RENDER.
#pragma once

#include "gl/gl.h"

namespace paneless::gl {

class Context;
struct DrawCache;
struct DrawCall;

// Of points, lines or triangles.
void report_draw(Context& gl, const DrawCache& cache, const DrawCall& call);
// A hit, or this token of feedback.
void report_raster_position(Context& gl, GLenum token);

}  // namespace paneless::gl
