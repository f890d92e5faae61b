// What only the hardware's pipeline can draw. Each gives the reason, or null if there is none.
#pragma once

#include "gpu/program/draw_state.h"

namespace paneless::gpu {

const char* obstacle_in(const Draw& draw);
const char* obstacle_in(const RenderTarget& target);
// Includes its target's.
const char* obstacle_in(const DrawState& state);

}  // namespace paneless::gpu
