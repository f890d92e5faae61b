#pragma once

#include "gpu/transfer/region.h"

namespace paneless::gpu {

class Stream;

// Fills so many levels after `base`, which is whole, each from the one before it.
void generate_mipmaps(Stream& stream, Region base, uint32_t levels);

// The region's colours, decoded and scaled by the device, in a new image that holds them exactly.
Region resample(Stream& stream, const Region& from, Extent extent);

}  // namespace paneless::gpu
