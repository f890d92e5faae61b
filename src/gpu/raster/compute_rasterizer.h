// Draws passes of triangles in compute shaders, for GPUs on which few multiprocessors can run the hardware's
// pipeline. See docs/compute-draws.md.
#pragma once

#include "gpu/record/device.h"

namespace paneless::gpu {

// Empty without Capability::compute_draws.
RasterizerFactory compute_rasterizers(DeviceCore& device);

}  // namespace paneless::gpu
