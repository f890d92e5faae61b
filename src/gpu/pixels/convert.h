// Pixels in the host's memory.
#pragma once

#include <cstddef>

#include "gpu/pixels/format.h"
#include "gpu/pixels/geometry.h"
#include "gpu/pixels/texel.h"

namespace paneless::gpu {

// Pitches are in bytes, from one row of blocks to the next and from one layer to the next.
struct PixelLayout {
  PixelLayout() = default;
  PixelLayout(const FormatInfo& format, int64_t row_pitch, int64_t layer_pitch = 0)
      : format(format), row_pitch(row_pitch), layer_pitch(layer_pitch) {}
  PixelLayout(Format format, int64_t row_pitch, int64_t layer_pitch = 0)
      : PixelLayout(info(format), row_pitch, layer_pitch) {}

  // With no gaps.
  static PixelLayout tight(const FormatInfo& format, Extent extent) {
    const int64_t row_pitch = int64_t{format.columns(extent.width)} * format.bytes;
    return {format, row_pitch, row_pitch * format.rows(extent.height)};
  }
  static PixelLayout tight(Format format, Extent extent) { return tight(info(format), extent); }

  // Of the block that holds this pixel.
  int64_t offset_of(uint32_t x, uint32_t y, uint32_t layer) const {
    return layer * layer_pitch + y / format.block_height * row_pitch +
           int64_t{x / format.block_width} * format.bytes;
  }
  // Whether the format tells all about the bits.
  bool is_plain() const { return swapped_word == 0 && !map; }

  FormatInfo format;
  int64_t row_pitch = 0;
  int64_t layer_pitch = 0;
  uint8_t swapped_word = 0;  // Unless it is 0, words of so many bytes have them in reverse order.
  TexelMap map;              // For what is read from here, or written here. Only one side can have one.
};

template <class Byte>
struct BasicPixels {
  Byte* data = nullptr;
  PixelLayout layout;

  BasicPixels from(uint32_t x, uint32_t y, uint32_t layer) const {
    return {data + layout.offset_of(x, y, layer), layout};
  }
  BasicPixels upside_down(uint32_t height) const {
    BasicPixels turned = from(0, height - 1, 0);
    turned.layout.row_pitch = -layout.row_pitch;
    return turned;
  }
  operator BasicPixels<const std::byte>() const requires(!std::is_const_v<Byte>) { return {data, layout}; }
};
using Pixels = BasicPixels<std::byte>;
using ConstPixels = BasicPixels<const std::byte>;

// Converts between any two uncompressed formats, decodes ETC2, EAC and ASTC, encodes S3TC, RGTC and BPTC,
// and copies blocks of one format.
void convert_pixels(const ConstPixels& from, const Pixels& to, Extent extent);
// Puts stencil indices of one byte each beside the depths that are there.
void insert_stencil(const ConstPixels& from, const Pixels& to, Extent extent);

}  // namespace paneless::gpu
