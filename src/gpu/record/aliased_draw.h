// Vulkan cannot turn multisampling off for a target that has several samples.
#pragma once

#include "gpu/record/stream.h"

namespace paneless::gpu {

// Vulkan's standard location in a pixel, with y in the rows that it counts. Nothing if there is no such
// sample.
std::optional<std::array<float, 2>> sample_location(uint32_t samples, uint32_t index);

// Gives all samples of a pixel what its centre would get. The draw runs once for each sample, with the
// viewport moved so that the centre falls on it. One that does more than make fragments cannot, and stays
// multisampled.
void draw_aliased(Stream& stream, DrawState& state, const Draw& draw);

}  // namespace paneless::gpu
