#include "gpu/pixels/texel.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <limits>

namespace paneless::gpu {
namespace {

static_assert(std::endian::native == std::endian::little);

// No channel crosses a 32-bit boundary.
using Words = std::array<uint32_t, 4>;

// Floats of 16, 11 and 10 bits, and RGB9_E5, all have this exponent (ES 3.1 §2.3.3, §8.5.2).
constexpr int kExponentBits = 5;
constexpr int kExponentBias = 15;
constexpr uint32_t kSpecialExponent = 31;
constexpr int kSharedMantissaBits = 9;

constexpr uint32_t mask_of(int bits) {
  return static_cast<uint32_t>((uint64_t{1} << bits) - 1);
}

// Turns NaN into 0.
double clamp(double value, double low, double high) {
  return std::isnan(value) ? 0 : std::clamp(value, low, high);
}

double decode_small_float(uint32_t field, int mantissa_bits) {
  const uint32_t exponent = field >> mantissa_bits;
  const uint32_t mantissa = field & mask_of(mantissa_bits);
  if (exponent == kSpecialExponent) return mantissa ? std::nan("") : std::numeric_limits<double>::infinity();
  const uint32_t significand = exponent ? mantissa + (1U << mantissa_bits) : mantissa;
  return std::ldexp(significand, static_cast<int>(std::max(exponent, 1U)) - kExponentBias - mantissa_bits);
}

uint32_t encode_small_float(double value, int mantissa_bits) {
  const uint32_t infinity = kSpecialExponent << mantissa_bits;
  if (std::isnan(value)) return infinity | mask_of(mantissa_bits);
  if (value <= 0) return 0;
  if (std::isinf(value)) return infinity;
  const int exponent = std::max(std::ilogb(value), 1 - kExponentBias);
  const auto significand = static_cast<uint32_t>(std::lrint(std::ldexp(value, mantissa_bits - exponent)));
  // The significand's leading 1 adds itself to the exponent, as does a carry from the rounding.
  return std::min((static_cast<uint32_t>(exponent + kExponentBias - 1) << mantissa_bits) + significand,
                  infinity - 1);
}

double decode(Channel channel, uint32_t field, int shared_exponent) {
  const int bits = channel.bits;
  const int32_t signed_field = static_cast<int32_t>(field << (32 - bits)) >> (32 - bits);
  switch (channel.encoding) {
    case Encoding::unorm: return static_cast<double>(field) / mask_of(bits);
    case Encoding::snorm: return std::max(static_cast<double>(signed_field) / mask_of(bits - 1), -1.0);
    case Encoding::uint: return field;
    case Encoding::sint: return signed_field;
    case Encoding::ufloat: return decode_small_float(field, bits - kExponentBits);
    case Encoding::shared_exponent: return std::ldexp(field, shared_exponent - kExponentBias - bits);
    case Encoding::sfloat:
    case Encoding::unit_float: break;
  }
  return bits == 32 ? std::bit_cast<float>(field) : decode_half(field);
}

uint32_t encode(Channel channel, double value, int shared_exponent) {
  const int bits = channel.bits;
  const auto nearest = [bits](double number) {
    return static_cast<uint32_t>(std::llrint(number)) & mask_of(bits);
  };
  value = clamp_to_channel(channel, value);
  switch (channel.encoding) {
    case Encoding::unorm: return nearest(value * mask_of(bits));
    case Encoding::snorm: return nearest(value * mask_of(bits - 1));
    case Encoding::uint:
    case Encoding::sint: return nearest(value);
    case Encoding::ufloat: return encode_small_float(value, bits - kExponentBits);
    case Encoding::shared_exponent: return nearest(std::ldexp(value, kExponentBias + bits - shared_exponent));
    case Encoding::sfloat:
    case Encoding::unit_float: break;
  }
  if (bits == 32) return std::bit_cast<uint32_t>(static_cast<float>(value));
  return (std::signbit(value) ? 1U << 15 : 0) | encode_small_float(std::abs(value), 10);
}

// A stencil index that is too large loses its top bits (GL 4.6 table 18.1).
double masked_index(Channel channel, double value) {
  if (channel.encoding == Encoding::sfloat) return value;
  const auto index = static_cast<uint32_t>(static_cast<int64_t>(clamp(value, -0x1p32, 0x1p32)));
  return index & mask_of(channel.encoding == Encoding::sint ? channel.bits - 1 : channel.bits);
}

// The least exponent with which the largest channel still fits after rounding.
int choose_shared_exponent(const FormatInfo& format, const Texel& texel) {
  double largest = 0;
  for (size_t c = 0; c < 3; ++c) largest = std::max(largest, clamp_to_channel(format.channels[c], texel[c]));
  if (largest == 0) return 0;
  const int exponent = std::max(std::ilogb(largest) + 1 + kExponentBias, 0);
  const double mantissa = std::ldexp(largest, kExponentBias + kSharedMantissaBits - exponent);
  return std::llrint(mantissa) > mask_of(kSharedMantissaBits) ? exponent + 1 : exponent;
}

}  // namespace

double clamp_to_channel(Channel channel, double value) {
  switch (channel.encoding) {
    case Encoding::unorm:
    case Encoding::unit_float: return clamp(value, 0, 1);
    case Encoding::snorm: return clamp(value, -1, 1);
    case Encoding::uint: return clamp(value, 0, mask_of(channel.bits));
    case Encoding::sint: return clamp(value, -1.0 - mask_of(channel.bits - 1), mask_of(channel.bits - 1));
    case Encoding::shared_exponent: return clamp(value, 0, 65408);
    case Encoding::ufloat: return value < 0 ? 0 : value;
    case Encoding::sfloat: break;
  }
  return value;
}

TexelMap compose(TexelMap first, TexelMap then) {
  if (!first || !then) return first ? std::move(first) : std::move(then);
  return [first = std::move(first), then = std::move(then)](Texel texel) { return then(first(texel)); };
}

Texel clamped_to_unit(Texel texel) {
  for (double& value : texel) value = clamp(value, 0, 1);
  return texel;
}

double decode_half(uint16_t bits) {
  return std::copysign(decode_small_float(bits & mask_of(15), 10), static_cast<int16_t>(bits));
}

Texel read_texel(const FormatInfo& format, const std::byte* pixel) {
  Words words{};
  std::memcpy(words.data(), pixel, format.bytes);
  const auto shared_exponent = static_cast<int>(words[0] >> (32 - kExponentBits));
  Texel texel = kBlankTexel;
  for (size_t c = 0; c < 4; ++c) {
    const Channel channel = format.channels[c];
    if (channel.bits == 0) continue;
    const uint32_t field = (words[channel.offset / 32] >> (channel.offset % 32)) & mask_of(channel.bits);
    texel[c] = decode(channel, field, shared_exponent);
  }
  return texel;
}

void write_texel(const FormatInfo& format, const Texel& texel, std::byte* pixel) {
  const bool shares = format.channels[0].encoding == Encoding::shared_exponent;
  const int shared_exponent = shares ? choose_shared_exponent(format, texel) : 0;
  Words words{static_cast<uint32_t>(shared_exponent) << (32 - kExponentBits)};
  for (size_t c = 0; c < 4; ++c) {
    const Channel channel = format.channels[c];
    const bool repeats_luminance = c > 0 && channel == format.channels[0];
    if (channel.bits == 0 || repeats_luminance) continue;
    const double value = c == 1 && format.stencil_bits != 0 ? masked_index(channel, texel[c]) : texel[c];
    words[channel.offset / 32] |= encode(channel, value, shared_exponent) << (channel.offset % 32);
  }
  std::memcpy(pixel, words.data(), format.bytes);
}

}  // namespace paneless::gpu
