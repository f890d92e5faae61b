// What only the hardware's pipeline can draw. Each gives the reason, or null if there is none.
#pragma once

#include "gpu/program/draw_state.h"

namespace paneless::gpu {

const char* obstacle_in(const Draw& draw);
const char* obstacle_in(const RenderTarget& target);
// Includes its target's.
const char* obstacle_in(const DrawState& state);

inline bool tests_depth(const DrawState& state) {
  return state.target.has_depth && state.depth_stencil.depth_test;
}

}  // namespace paneless::gpu
