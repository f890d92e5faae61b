// Vertices as the last stage before the rasterizer leaves them, for the host to clip and to place.
#pragma once

#include "gl/draw/draw_call.h"
#include "gl/fixed/matrix.h"
#include "shader/fixed_steps.h"

namespace paneless::gl {

using shader::ReportedVertex;

// Has the device run the draw as far as that, and waits for it. The primitives come as a list of `kind`.
std::vector<ReportedVertex> capture_vertices(Context& gl, const DrawCall& call, PrimitiveKind kind);

// What is left of a point, a line or a polygon: GL 4.6 §13.7.
std::vector<ReportedVertex> clipped(const Context& gl, std::span<const ReportedVertex> primitive);

// §13.8. The last one is the w of clip coordinates.
Vec4 window_position(const Context& gl, const Vec4& position);
// From a depth between 0 and 1.
GLfloat window_depth(const Context& gl, GLfloat depth);

}  // namespace paneless::gl
