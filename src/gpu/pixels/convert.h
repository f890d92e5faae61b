// Pixels in the host's memory.
#pragma once

#include <cstddef>

#include "gpu/pixels/format.h"
#include "gpu/pixels/geometry.h"

namespace paneless::gpu {

// Pitches are in bytes, from one row of blocks to the next and from one layer to the next.
struct PixelLayout {
  Format format = Format::none;
  int64_t row_pitch = 0;
  int64_t layer_pitch = 0;

  // With no gaps.
  static PixelLayout tight(Format format, Extent extent) {
    const FormatInfo& layout = info(format);
    const int64_t row_pitch = int64_t{layout.blocks(extent.width)} * layout.bytes;
    return {format, row_pitch, row_pitch * layout.blocks(extent.height)};
  }
  // Of the block that holds this pixel.
  int64_t offset_of(uint32_t x, uint32_t y, uint32_t layer) const {
    const FormatInfo& layout = info(format);
    return layer * layer_pitch + y / layout.block * row_pitch + int64_t{x / layout.block} * layout.bytes;
  }
};

template <class Byte>
struct BasicPixels {
  Byte* data = nullptr;
  PixelLayout layout;

  BasicPixels from(uint32_t x, uint32_t y, uint32_t layer) const {
    return {data + layout.offset_of(x, y, layer), layout};
  }
  BasicPixels upside_down(uint32_t height) const {
    return {from(0, height - 1, 0).data, {layout.format, -layout.row_pitch, layout.layer_pitch}};
  }
  operator BasicPixels<const std::byte>() const requires(!std::is_const_v<Byte>) { return {data, layout}; }
};
using Pixels = BasicPixels<std::byte>;
using ConstPixels = BasicPixels<const std::byte>;

// Converts between any two uncompressed formats, decodes ETC2 and EAC, and copies blocks of one format.
void convert_pixels(const ConstPixels& from, const Pixels& to, Extent extent);

}  // namespace paneless::gpu
