// Copies between images that do not look at the pixels.
#pragma once

#include "gpu/transfer/region.h"

namespace paneless::gpu {

class Stream;

// Copies the bits of each block to one block of a format of the same size, as glCopyImageSubData does. The
// regions have as many blocks and samples as each other, and neither is flipped.
void copy_bits(Stream& stream, const Region& from, const Region& to);

// For regions of one size, storage format and row order. Resolves colour if only `from` has several samples.
void record_copy(Stream& stream, const Region& from, const Region& to, VkImageAspectFlags aspects);

// A new, blank image with the region's dimensions and samples.
Region image_like(Stream& stream, const Region& model, Format format, Extent extent);
// For the commands that take no view: the whole level of the region, in an image of the format that it is
// seen as.
Region without_alias(Stream& stream, const Region& region);

}  // namespace paneless::gpu
