#pragma once

#include "gpu/raster/kernels.h"

namespace paneless::gpu {

// What a run finds in its target.
struct RunStart {
  ClearValues clears;  // It sets these all over the target. Only of what it writes.
  // Those that it tests.
  BufferRange depths;
  BufferRange stencil;
};

// At most kMostScratchBytes: a run that needs more is drawn in several chunks.
uint64_t scratch_bytes_for(const Run& run, const RunKernels& kernels);
constexpr uint64_t kMostScratchBytes = 192 << 20;

// Two dispatches for each chunk.
void dispatch_run(Stream& stream, const Run& run, const RunKernels& kernels, const BufferRange& scratch,
                  const RunStart& start);

}  // namespace paneless::gpu
