// Converts pixels, vertices and indices with a compute shader, so that the host need not wait to read them.
#pragma once

#include <optional>

#include "gpu/program/draw_state.h"

namespace paneless::gpu {

class Stream;

// Rows and layers of elements. Neither they nor their channels need any alignment.
struct ElementLayout {
  static ElementLayout of(const PixelLayout& pixels);

  std::array<Channel, 4> channels{};
  uint32_t step = 0;  // In bytes, as the pitches are. Elements that are written have no gaps between them.
  uint32_t row_pitch = 0;
  uint32_t layer_pitch = 0;
  uint8_t swapped_word = 0;
};

struct Conversion {
  ElementLayout from;
  ElementLayout to;  // Of any encoding but a shared exponent.
  Extent extent;
  std::array<uint32_t, 2> corner{};  // In the source.
  bool reverses_rows = false;
  bool keeps_other_bits = false;    // Of an element, beside its channels. Otherwise they become 0.
  int32_t exponent = 0;             // Integers are multiplied by 2 to this power.
  std::optional<uint32_t> restart;  // A value that becomes all ones.
};

// A CPU device does not, as the host is faster.
bool converts_on_device(const Adapter& adapter);
// Whether it does, and a shader can reach so many bytes.
bool can_convert(const Adapter& adapter, uint64_t bytes);

// These give the values that the host would, and leave the bytes between the rows alone.
void convert(Stream& stream, const BufferRange& from, const BufferRange& to, const Conversion& conversion);
// The source has one sample, and its fields are those that a fetch gives: fractions, or else 32 bits.
void convert(Stream& stream, const Subresource& from, const BufferRange& to, const Conversion& conversion);

// Like convert_vertices() on the host, for as many as fill `to`.
void convert_vertices(Stream& stream, VertexFormat format, const BufferRange& from, uint32_t stride,
                      const BufferRange& to);
// The same indices in 32 bits, with all ones for a restart.
BufferRange widen_indices(Stream& stream, const BufferRange& from, IndexType type,
                          std::optional<uint32_t> restart);

}  // namespace paneless::gpu
