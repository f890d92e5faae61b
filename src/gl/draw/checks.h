// What all drawing commands check: GL 4.6 §10.4.
#pragma once

#include <optional>

#include "gl/draw/draw_call.h"

namespace paneless::gl {

// Each gives nothing, false or null with its error.
std::optional<DrawCall> check_call(Context& gl, GLenum mode, GLsizei count, GLsizei instances);
std::optional<DrawCall> check_indexed_call(Context& gl, GLenum mode, GLsizei count, GLenum type,
                                           GLsizei instances);
// Without geometry shaders, transform feedback takes only direct draws of arrays.
bool check_capture_takes_all(Context& gl);

// The state to draw with. Null with no error too, if conditional rendering discards the draw.
DrawCache* prepare_draw(Context& gl, const DrawCall& call);

}  // namespace paneless::gl
