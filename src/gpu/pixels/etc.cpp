// ES 3.0 appendix C.1. Pixels are numbered down the columns, and blocks are big-endian.
#include "gpu/pixels/etc.h"

#include <algorithm>

#include "base/bytes.h"

namespace paneless::gpu {
namespace {

using Rgb = std::array<int, 3>;
using Rgba8 = std::array<uint8_t, 4>;
using Palette = std::array<Rgba8, 4>;

constexpr int kIntensities[8][2] = {{2, 8},   {5, 17},  {9, 29},   {13, 42},
                                    {18, 60}, {24, 80}, {33, 106}, {47, 183}};
constexpr int kDistances[8] = {3, 6, 11, 16, 23, 32, 41, 64};
// Each row is followed by the complements of its four values.
constexpr int kEacModifiers[16][4] = {
    {-3, -6, -9, -15}, {-3, -7, -10, -13}, {-2, -5, -8, -13}, {-2, -4, -6, -13},
    {-3, -6, -8, -12}, {-3, -7, -9, -11},  {-4, -7, -8, -11}, {-3, -5, -8, -11},
    {-2, -6, -8, -10}, {-2, -5, -8, -10},  {-2, -4, -8, -10}, {-2, -5, -7, -10},
    {-3, -4, -7, -10}, {-1, -2, -3, -10},  {-4, -6, -8, -9},  {-3, -5, -7, -9},
};

class Bits {
 public:
  explicit Bits(const std::byte* block) : bits_(__builtin_bswap64(load_unaligned<uint64_t>(block))) {}

  int operator()(int high, int low) const {
    return static_cast<int>(bits_ >> low & ((2U << (high - low)) - 1));
  }
  int operator()(int bit) const { return (*this)(bit, bit); }

 private:
  uint64_t bits_;
};

// Where pixel `i` is when the block is laid out in rows.
size_t place_of(int i) {
  return static_cast<size_t>(i % 4) * 4 + static_cast<size_t>(i / 4);
}

int widen(int value, int bits) {
  return value << (8 - bits) | value >> (2 * bits - 8);
}

Rgb widen(Rgb color, int bits) {
  return {widen(color[0], bits), widen(color[1], bits), widen(color[2], bits)};
}

Rgba8 shade(Rgb color, int change) {
  const auto channel = [&](size_t c) { return static_cast<uint8_t>(std::clamp(color[c] + change, 0, 255)); };
  return {channel(0), channel(1), channel(2), 255};
}

Palette intensity_palette(Rgb base, int table, bool opaque) {
  const auto [small, large] = kIntensities[table];
  return {shade(base, opaque ? small : 0), shade(base, large), shade(base, -small), shade(base, -large)};
}

Palette t_palette(Bits bits) {
  const Rgb first = widen({bits(60, 59) << 2 | bits(57, 56), bits(55, 52), bits(51, 48)}, 4);
  const Rgb second = widen({bits(47, 44), bits(43, 40), bits(39, 36)}, 4);
  const int distance = kDistances[bits(35, 34) << 1 | bits(32)];
  return {shade(first, 0), shade(second, distance), shade(second, 0), shade(second, -distance)};
}

Palette h_palette(Bits bits) {
  const Rgb first = widen({bits(62, 59), bits(58, 56) << 1 | bits(52), bits(51) << 3 | bits(49, 47)}, 4);
  const Rgb second = widen({bits(46, 43), bits(42, 39), bits(38, 35)}, 4);
  const int distance = kDistances[bits(34) << 2 | bits(32) << 1 | (first >= second ? 1 : 0)];
  return {shade(first, distance), shade(first, -distance), shade(second, distance), shade(second, -distance)};
}

void decode_planar(Bits bits, std::byte* pixels) {
  const auto color = [](int red, int green, int blue) {
    return Rgb{widen(red, 6), widen(green, 7), widen(blue, 6)};
  };
  const Rgb origin =
      color(bits(62, 57), bits(56) << 6 | bits(54, 49), bits(48) << 5 | bits(44, 43) << 3 | bits(41, 39));
  const Rgb horizontal = color(bits(38, 34) << 1 | bits(32), bits(31, 25), bits(24, 19));
  const Rgb vertical = color(bits(18, 13), bits(12, 6), bits(5, 0));
  for (int i = 0; i < 16; ++i) {
    Rgb mixed{};
    for (size_t c = 0; c < 3; ++c) {
      mixed[c] =
          (i / 4 * (horizontal[c] - origin[c]) + i % 4 * (vertical[c] - origin[c]) + 4 * origin[c] + 2) >> 2;
    }
    store_unaligned(pixels + place_of(i) * 4, shade(mixed, 0));
  }
}

void decode_color(Bits bits, bool punch_through, std::byte* pixels) {
  // Punch-through formats have no individual mode, and use its bit to say that the block is opaque.
  const bool differential = punch_through || bits(33);
  const bool opaque = !punch_through || bits(33);
  Rgb first{};
  Rgb second{};
  for (int c = 0; c < 3; ++c) {
    const int top = 63 - 8 * c;
    first[c] = bits(top, top - (differential ? 4 : 3));
    second[c] = differential ? first[c] + (bits(top - 5, top - 7) ^ 4) - 4 : bits(top - 4, top - 7);
  }

  const auto overflows = [&](size_t c) { return second[c] < 0 || second[c] > 31; };
  std::array<Palette, 2> halves{};
  if (overflows(0)) {
    halves.fill(t_palette(bits));
  } else if (overflows(1)) {
    halves.fill(h_palette(bits));
  } else if (overflows(2)) {
    return decode_planar(bits, pixels);
  } else {
    const int depth = differential ? 5 : 4;
    halves = {intensity_palette(widen(first, depth), bits(39, 37), opaque),
              intensity_palette(widen(second, depth), bits(36, 34), opaque)};
  }
  if (!opaque) halves[0][2] = halves[1][2] = {};

  for (int i = 0; i < 16; ++i) {
    const Palette& palette = halves[bits(32) ? i % 4 / 2 : i / 8];
    store_unaligned(pixels + place_of(i) * 4, palette[bits(16 + i) << 1 | bits(i)]);
  }
}

int eac_modifier(Bits bits, int i) {
  const int index = bits(47 - 3 * i, 45 - 3 * i);
  const int modifier = kEacModifiers[bits(51, 48)][index % 4];
  return index < 4 ? modifier : ~modifier;
}

void decode_alpha(Bits bits, std::byte* pixels) {
  for (int i = 0; i < 16; ++i) {
    const int alpha = std::clamp(bits(63, 56) + eac_modifier(bits, i) * bits(55, 52), 0, 255);
    pixels[place_of(i) * 4 + 3] = static_cast<std::byte>(alpha);
  }
}

// Writes 16 bits a pixel, `step` bytes apart.
void decode_eac11(Bits bits, bool is_signed, std::byte* pixels, size_t step) {
  const int base = is_signed ? std::max((bits(63, 56) ^ 128) - 128, -127) * 8 : bits(63, 56) * 8 + 4;
  const int multiplier = std::max(bits(55, 52) * 8, 1);
  for (int i = 0; i < 16; ++i) {
    const int value = base + eac_modifier(bits, i) * multiplier;
    const int magnitude = is_signed ? std::min(std::abs(value), 1023) : std::clamp(value, 0, 2047);
    const int wide = magnitude << 5 | magnitude >> (is_signed ? 5 : 6);
    store_unaligned(pixels + place_of(i) * step, static_cast<uint16_t>(value < 0 ? -wide : wide));
  }
}

}  // namespace

void decode_etc_block(Format format, const std::byte* block, std::byte* pixels) {
  const FormatInfo& row = info(format);
  const size_t halves = row.bytes / 8;
  if (row.red_bits == 11) {
    for (size_t c = 0; c < halves; ++c) {
      decode_eac11(Bits(block + 8 * c), row.encoding() == Encoding::snorm, pixels + 2 * c, 2 * halves);
    }
  } else if (halves == 2) {
    decode_color(Bits(block + 8), false, pixels);
    decode_alpha(Bits(block), pixels);
  } else {
    decode_color(Bits(block), row.alpha_bits != 0, pixels);
  }
}

}  // namespace paneless::gpu
