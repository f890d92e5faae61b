// Pixels go in blocks through three steps: to floats, into the other order of channels, and from floats. The
// loops have no branches and a fixed length, so that the compiler vectorizes them.
#include "gpu/pixels/array_formats.h"

#include <algorithm>
#include <bit>
#include <cstring>

#include "base/bytes.h"

namespace paneless::gpu {
namespace {

constexpr size_t kBlockPixels = 256;
constexpr size_t kStep = 32;

template <class Word, int kBits>
struct Unorm {
  using Stored = Word;
  static constexpr int32_t kLargest = (1 << kBits) - 1;

  static float decode(Word word) {
    return static_cast<float>(static_cast<int32_t>(word & kLargest)) / kLargest;
  }
  // The product is exact in a double, and the sum rounds it to the nearest even.
  static Word encode(float value) {
    value = value > 0 ? value : 0;
    value = value < 1 ? value : 1;
    return static_cast<Word>(std::bit_cast<uint64_t>(double{value} * kLargest + 0x1p52));
  }
};

struct Half {
  using Stored = uint16_t;
  static constexpr int32_t kInfinity = 0x7c00;
  static constexpr int32_t kFloatInfinity = 0x7f800000;
  static constexpr int32_t kBiasGap = (127 - 15) << 23;
  static constexpr int32_t kLeastNormal = kBiasGap + (1 << 23);  // As the bits of a float.

  static float decode(uint16_t half) {
    const int32_t magnitude = half & 0x7fff;
    const int32_t denormal = std::bit_cast<int32_t>(static_cast<float>(magnitude) * 0x1p-24F);
    const int32_t normal = (magnitude << 13) + (magnitude >= kInfinity ? 2 * kBiasGap : kBiasGap);
    return std::bit_cast<float>((magnitude < 0x400 ? denormal : normal) | (half & 0x8000) << 16);
  }
  // What is too large becomes the largest finite value.
  static uint16_t encode(float value) {
    const auto bits = std::bit_cast<uint32_t>(value);
    const auto magnitude = static_cast<int32_t>(bits & INT32_MAX);
    const int32_t denormal = std::bit_cast<int32_t>(std::bit_cast<float>(magnitude) + 0.5F) & 0xffff;
    const int32_t rounded = (magnitude - kBiasGap + 0xfff + (magnitude >> 13 & 1)) >> 13;
    int32_t half = rounded < kInfinity ? rounded : kInfinity - 1;
    half = magnitude < kLeastNormal ? denormal : half;
    half = magnitude == kFloatInfinity ? kInfinity : half;
    half = magnitude > kFloatInfinity ? 0x7fff : half;
    return static_cast<uint16_t>(half | (bits >> 16 & 0x8000));
  }
};

struct Float {
  using Stored = float;
  static float decode(float value) { return value; }
  static float encode(float value) { return value; }
};

struct UnitFloat : Float {
  static float encode(float value) {
    value = value > 0 ? value : 0;
    return value < 1 ? value : 1;
  }
};

template <class From, class To, To (*convert)(From)>
[[gnu::always_inline]] inline void convert_all(const std::byte* __restrict from, std::byte* __restrict to,
                                               size_t count) {
  const auto convert_one = [&](size_t i) {
    store_unaligned(to + i * sizeof(To), convert(load_unaligned<From>(from + i * sizeof(From))));
  };
  size_t done = 0;
  for (; done + kStep <= count; done += kStep) {
    for (size_t i = 0; i < kStep; ++i) convert_one(done + i);
  }
  for (; done < count; ++done) convert_one(done);
}

#ifdef __x86_64__
template <class From, class To, To (*convert)(From)>
[[gnu::target("avx2")]] void convert_with_avx2(const std::byte* __restrict from, std::byte* __restrict to,
                                               size_t count) {
  convert_all<From, To, convert>(from, to, count);
}
#endif

template <class From, class To, To (*convert)(From)>
void convert_channels(const std::byte* __restrict from, std::byte* __restrict to, size_t count) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) return convert_with_avx2<From, To, convert>(from, to, count);
#endif
  convert_all<From, To, convert>(from, to, count);
}

struct ChannelType {
  Encoding encoding;
  uint8_t bits;
  uint8_t bytes;
  void (*decode)(const std::byte* from, std::byte* floats, size_t count);
  void (*encode)(const std::byte* floats, std::byte* to, size_t count);
};

template <class Type>
constexpr ChannelType channel_type(Encoding encoding, uint8_t bits) {
  using Stored = typename Type::Stored;
  return {encoding, bits, sizeof(Stored), convert_channels<Stored, float, Type::decode>,
          convert_channels<float, Stored, Type::encode>};
}

constexpr ChannelType kChannelTypes[] = {
    channel_type<Unorm<uint8_t, 8>>(Encoding::unorm, 8),
    channel_type<Unorm<uint16_t, 16>>(Encoding::unorm, 16),
    channel_type<Unorm<uint32_t, 24>>(Encoding::unorm, 24),
    channel_type<Half>(Encoding::sfloat, 16),
    channel_type<Float>(Encoding::sfloat, 32),
    channel_type<UnitFloat>(Encoding::unit_float, 32),
};

// Null unless it is an array format.
const ChannelType* type_of(const FormatInfo& format) {
  const auto has_all_channels = [&](const ChannelType& type) {
    return format.bytes % type.bytes == 0 && format.bytes <= 4 * type.bytes &&
           std::ranges::all_of(format.channels, [&](Channel channel) {
             return channel.bits == 0 || (channel.bits == type.bits && channel.encoding == type.encoding &&
                                          channel.offset % (8 * type.bytes) == 0);
           });
  };
  const auto* found = std::ranges::find_if(kChannelTypes, has_all_channels);
  return found != std::end(kChannelTypes) && !format.is_compressed() ? found : nullptr;
}

// Where each place of a converted pixel gets its value.
class Shuffle {
 public:
  Shuffle(const FormatInfo& from, size_t from_bytes, const FormatInfo& to, size_t to_bytes)
      : from_count_(from.bytes / from_bytes), to_count_(to.bytes / to_bytes) {
    // Backwards, so that luminance is red.
    for (size_t c = 4; c-- > 0;) {
      if (to.channels[c].bits == 0) continue;
      const size_t place = to.channels[c].offset / 8 / to_bytes;
      const size_t source = from.channels[c].offset / 8 / from_bytes;
      sources_[place] = from.channels[c].bits != 0 ? static_cast<int>(source) : kConstant;
      constants_[place] = c == 3 ? 1 : 0;
    }
    for (size_t place = 0; place < to_count_; ++place) {
      keeps_order_ &= sources_[place] == static_cast<int>(place) || sources_[place] == kConstant;
      has_constants_ |= sources_[place] == kConstant;
    }
  }

  size_t from_count() const { return from_count_; }
  size_t to_count() const { return to_count_; }
  bool is_identity() const { return keeps_order_ && !has_constants_ && from_count_ == to_count_; }

  // Both sides have room for one more pixel of four.
  void apply(const float* __restrict from, float* __restrict to, size_t count) const {
    if (keeps_order_) {
      for (size_t i = 0; i < count; ++i)
        std::memcpy(to + i * to_count_, from + i * from_count_, 4 * sizeof(float));
    }
    for (size_t place = 0; place < to_count_; ++place) {
      if (sources_[place] == kConstant) {
        for (size_t i = 0; i < count; ++i) to[i * to_count_ + place] = constants_[place];
      } else if (!keeps_order_) {
        for (size_t i = 0; i < count; ++i)
          to[i * to_count_ + place] = from[i * from_count_ + sources_[place]];
      }
    }
  }

 private:
  static constexpr int kConstant = -1;

  size_t from_count_;
  size_t to_count_;
  std::array<int, 4> sources_{kConstant, kConstant, kConstant, kConstant};
  std::array<float, 4> constants_{};
  bool keeps_order_ = true;
  bool has_constants_ = false;
};

}  // namespace

// A float is too coarse to lie between 24 bits and another kind of fraction.
bool converts_as_arrays(const FormatInfo& from, const FormatInfo& to) {
  return type_of(from) && type_of(to) && std::max(type_of(from)->bits, type_of(to)->bits) != 24;
}

void convert_array_pixels(const FormatInfo& from_format, const std::byte* from, const FormatInfo& to_format,
                          std::byte* to, size_t count) {
  const ChannelType& from_type = *type_of(from_format);
  const ChannelType& to_type = *type_of(to_format);
  const Shuffle shuffle(from_format, from_type.bytes, to_format, to_type.bytes);
  if (shuffle.is_identity() && from_type.bits == 32)
    return to_type.encode(from, to, count * shuffle.to_count());
  if (shuffle.is_identity() && to_type.bits == 32 && from_type.encoding == Encoding::unorm)
    return from_type.decode(from, to, count * shuffle.to_count());

  alignas(32) float decoded[4 * kBlockPixels + 4];
  alignas(32) float shuffled[4 * kBlockPixels + 4];
  for (size_t done = 0; done < count; done += kBlockPixels) {
    const size_t pixels = std::min(count - done, kBlockPixels);
    from_type.decode(from + done * from_format.bytes, reinterpret_cast<std::byte*>(decoded),
                     pixels * shuffle.from_count());
    if (!shuffle.is_identity()) shuffle.apply(decoded, shuffled, pixels);
    to_type.encode(reinterpret_cast<const std::byte*>(shuffle.is_identity() ? decoded : shuffled),
                   to + done * to_format.bytes, pixels * shuffle.to_count());
  }
}

}  // namespace paneless::gpu
