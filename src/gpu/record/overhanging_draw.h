// GL clips a wide line by its axis and a point by its centre, and draws the rest even outside the viewport
// (GL 4.6 §13.7). A Vulkan device may instead cut both off at the viewport, and keep a point whose centre is
// outside.
#pragma once

#include "gpu/record/stream.h"

namespace paneless::gpu {

// Whether the viewport leaves out any pixel that the scissor lets through.
bool has_pixels_beside_viewport(const DrawState& state);

// Draws into a viewport of twice the size, with a variant of the program that clips to its middle.
void draw_overhanging(Stream& stream, DrawState& state, const Draw& draw);

}  // namespace paneless::gpu
