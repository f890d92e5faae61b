#include "gpu/pixels/astc_integers.h"

#include <algorithm>
#include <string_view>

namespace paneless::gpu::astc {
namespace {

using Digits = std::array<int, 5>;

Digits unpack_trits(int packed) {
  Digits trits{};
  int low = field(packed, 0, 5);
  if (field(packed, 2, 3) == 7) {
    low = field(packed, 5, 3) << 2 | field(packed, 0, 2);
    trits[3] = trits[4] = 2;
  } else if (field(packed, 5, 2) == 3) {
    trits[3] = field(packed, 7, 1);
    trits[4] = 2;
  } else {
    trits[3] = field(packed, 5, 2);
    trits[4] = field(packed, 7, 1);
  }
  const int first = field(low, 0, 2);
  const int second = field(low, 2, 2);
  if (first == 3) return {std::min(second, 2), field(low, 4, 1), 2, trits[3], trits[4]};
  if (second == 3) return {first, 2, 2, trits[3], trits[4]};
  return {first, second, field(low, 4, 1), trits[3], trits[4]};
}

Digits unpack_quints(int packed) {
  int low = field(packed, 0, 5);
  int last = field(packed, 5, 2);
  if (field(packed, 1, 2) == 3) {
    if (last == 0) return {4, 4, (packed & 1) ? 4 : field(packed, 3, 2)};
    low = field(packed, 3, 2) << 3 | (3 - last) << 1 | (packed & 1);
    last = 4;
  }
  if (field(low, 0, 3) == 5) return {field(low, 3, 2), 4, last};
  return {field(low, 0, 3), field(low, 3, 2), last};
}

Sequence decode(Bits bits, Range range, int count) {
  // The bits of a group's packed digits that follow each of its values.
  const Digits shares = range.base == 3   ? Digits{2, 2, 1, 2, 1}
                        : range.base == 5 ? Digits{3, 2, 2}
                                          : Digits{};
  const int group = range.base == 5 ? 3 : 5;
  bits &= (Bits{1} << range.size(count)) - 1;
  Sequence values{};
  for (int first = 0; first < count; first += group) {
    int packed = 0;
    for (int i = 0, filled = 0; i < group; filled += shares[i++]) {
      values[first + i] = field(bits, 0, range.bits);
      packed |= field(bits, range.bits, shares[i]) << filled;
      bits >>= range.bits + shares[i];
    }
    const Digits digits = range.base == 5 ? unpack_quints(packed) : unpack_trits(packed);
    for (int i = 0; i < group; ++i) values[first + i] |= digits[i] << range.bits;
  }
  return values;
}

// Columns B and C of tables C.2.16 and C.2.26, by the number of bits less 1. Bit 0 of a value is "a".
struct Scaling {
  std::string_view pattern;
  int factor;
};
constexpr Scaling kColorTrits[] = {{"000000000", 204}, {"b000b0bb0", 93}, {"cb000cbcb", 44},
                                   {"dcb000dcb", 22},  {"edcb000ed", 11}, {"fedcb000f", 5}};
constexpr Scaling kColorQuints[] = {
    {"000000000", 113}, {"b0000bb00", 54}, {"cb0000cbc", 26}, {"dcb0000dc", 13}, {"edcb0000e", 6}};
constexpr Scaling kWeightTrits[] = {{"0000000", 50}, {"b000b0b", 23}, {"cb000cb", 11}};
constexpr Scaling kWeightQuints[] = {{"0000000", 28}, {"b0000b0", 13}};

int unquantize(int value, Range range, int width, const Scaling* trits, const Scaling* quints) {
  int wide = 0;
  if (range.base == 1) {
    int filled = 0;
    for (; filled < width; filled += range.bits) wide = wide << range.bits | value;
    return wide >> (filled - width);
  }
  const Scaling& scaling = (range.base == 3 ? trits : quints)[range.bits - 1];
  for (const char bit : scaling.pattern) wide = wide << 1 | (bit == '0' ? 0 : field(value, bit - 'a', 1));
  const int mirror = (value & 1) ? (2 << width) - 1 : 0;
  return (mirror & 1 << (width - 1)) | (((value >> range.bits) * scaling.factor + wide) ^ mirror) >> 2;
}

}  // namespace

Sequence decode_colors(Bits bits, Range range, int count) {
  Sequence values = decode(bits, range, count);
  for (int i = 0; i < count; ++i) values[i] = unquantize(values[i], range, 8, kColorTrits, kColorQuints);
  return values;
}

Sequence decode_weights(Bits bits, Range range, int count) {
  Sequence values = decode(bits, range, count);
  for (int i = 0; i < count; ++i) {
    if (range.bits == 0) {
      values[i] *= 64 / (range.base - 1);
      continue;
    }
    values[i] = unquantize(values[i], range, 6, kWeightTrits, kWeightQuints);
    if (values[i] > 32) ++values[i];
  }
  return values;
}

}  // namespace paneless::gpu::astc
