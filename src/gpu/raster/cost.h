#pragma once

#include "gpu/raster/run.h"

namespace paneless::gpu {

// Guesses at the time of a pass, in microseconds. They follow from the pass alone, so that equal frames are
// drawn alike.
struct PassCost {
  float on_hardware = 0;
  float in_kernels = 0;
};

PassCost estimate_cost(std::span<const Run> runs);

// The pixels that the viewport and the scissor leave.
Rect drawn_area(const DrawState& state);

}  // namespace paneless::gpu
