// Copies between images that do not look at the pixels.
#pragma once

#include "gpu/transfer/region.h"

namespace paneless::gpu {

class Stream;

// Copies the bits of each block to one block of a format of the same size, as EXT_copy_image does. The
// regions have as many blocks and samples as each other, and neither is flipped.
void copy_bits(Stream& stream, const Region& from, const Region& to);

// For regions of one size, storage format and row order. Resolves colour if only `from` has several samples.
void record_copy(Stream& stream, const Region& from, const Region& to, VkImageAspectFlags aspects);

}  // namespace paneless::gpu
