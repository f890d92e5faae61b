// Converts the pixels of an image into a buffer with a compute shader, which all of a GPU's cores can run.
#pragma once

#include "gpu/memory/block.h"
#include "gpu/transfer/region.h"

namespace paneless::gpu {

class Stream;

enum class RowOrder : bool { bottom_first, top_first };

// A CPU device does not, as the host is faster.
bool packs_on_device(const Adapter& adapter);

// Gives the values that convert_pixels would, and leaves the bytes between the rows alone. `to` needs no
// alignment. Resolves an image with several samples. False, with nothing done, for a conversion that the
// shader lacks, or a device that does not pack.
bool try_pack(Stream& stream, const Region& from, const BufferRange& to, const PixelLayout& layout,
              RowOrder order = RowOrder::bottom_first);

}  // namespace paneless::gpu
