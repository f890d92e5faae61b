// Vulkan cannot turn multisampling off for a target that has several samples.
#pragma once

#include "gpu/record/stream.h"

namespace paneless::gpu {

// Gives all samples of a pixel what its centre would get. The draw runs once for each sample, with the
// viewport moved so that the centre falls on it. Only the last run captures, has its primitives counted, and
// keeps its stores.
void draw_aliased(Stream& stream, const DrawState& state, const Draw& draw);

}  // namespace paneless::gpu
