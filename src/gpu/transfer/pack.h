// Moves pixels between an image and a buffer in any layout, by way of the converter. Each of these is false,
// with nothing done, if the host has to convert: for a CPU device, a map, a compressed format, or an RGB9_E5
// target.
#pragma once

#include "gpu/memory/block.h"
#include "gpu/transfer/region.h"

namespace paneless::gpu {

class Stream;

enum class RowOrder : bool { bottom_first, top_first };

// Resolves an image with several samples.
bool try_pack(Stream& stream, const Region& from, const BufferRange& to, const PixelLayout& layout,
              RowOrder order = RowOrder::bottom_first);
bool try_unpack(Stream& stream, const BufferRange& from, const PixelLayout& layout, const Region& to);

}  // namespace paneless::gpu
