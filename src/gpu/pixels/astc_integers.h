// ASTC's integer sequences: KHR_texture_compression_astc_hdr §C.2.12, §C.2.13 and §C.2.17.
#pragma once

#include <array>
#include <cstdint>

namespace paneless::gpu::astc {

// A block, or the bits of one from some place on.
__extension__ using Bits = unsigned __int128;

constexpr int field(Bits bits, int first, int count) {
  return static_cast<int>(static_cast<uint32_t>(bits >> first) & ((1U << count) - 1));
}

// The values below `base` << `bits`, where the base is 1, 3 or 5.
struct Range {
  int base;
  int bits;

  // Of a sequence of so many values.
  int size(int count) const {
    return count * bits + (base == 3 ? (count * 8 + 4) / 5 : base == 5 ? (count * 7 + 2) / 3 : 0);
  }
};

// All of them, in rising order. Weights have the first twelve.
inline constexpr Range kRanges[] = {{1, 1}, {3, 0}, {1, 2}, {5, 0}, {3, 1}, {1, 3}, {5, 1},
                                    {3, 2}, {1, 4}, {5, 2}, {3, 3}, {1, 5}, {5, 3}, {3, 4},
                                    {1, 6}, {5, 4}, {3, 5}, {1, 7}, {5, 5}, {3, 6}, {1, 8}};

constexpr int kMostValues = 64;
// With room for the neighbours of the last weight, which count for nothing.
using Sequence = std::array<int, kMostValues + 32>;

// From 0 to 255. The range has at least six values.
Sequence decode_colors(Bits bits, Range range, int count);
// From 0 to 64.
Sequence decode_weights(Bits bits, Range range, int count);

}  // namespace paneless::gpu::astc
