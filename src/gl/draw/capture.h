#pragma once

#include "gl/draw/draw_call.h"

namespace paneless::gl {

// A draw while transform feedback is active: ES 3.1 §12.2.2.
void draw_and_capture(Context& gl, DrawCache& cache, GLenum mode, const DrawCall& call);

}  // namespace paneless::gl
