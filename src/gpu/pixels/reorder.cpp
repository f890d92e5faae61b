#include "gpu/pixels/reorder.h"

#include <algorithm>

#include "base/bytes.h"
#include "gpu/pixels/texel.h"

namespace paneless::gpu {
namespace {

constexpr size_t kVectorBytes = 16;
using Vector [[gnu::vector_size(kVectorBytes)]] = uint8_t;

// For as many pixels as a vector holds on both sides: each byte is one of the source, or else a constant.
struct ByteMap {
  ByteMap(const FormatInfo& from, const FormatInfo& to)
      : from_bytes(from.bytes), to_bytes(to.bytes), pixels(kVectorBytes / std::max(from.bytes, to.bytes)) {
    std::array<std::byte, kVectorBytes> blank{};
    write_texel(to, kBlankTexel, blank.data());
    // Backwards, so that luminance is red.
    for (size_t c = 4; c-- > 0;) {
      const bool is_given = from.channels[c].bits != 0;
      for (size_t i = 0; i < pixels * to.channels[c].bits / 8; ++i) {
        const size_t pixel = i % pixels;
        const size_t within = to.channels[c].offset / 8 + i / pixels;
        const size_t place = pixel * to_bytes + within;
        sources[place] = is_given ? pixel * from_bytes + from.channels[c].offset / 8 + i / pixels : 0;
        copied[place] = is_given ? 0xff : 0;
        constants[place] = is_given ? 0 : static_cast<uint8_t>(blank[within]);
      }
    }
  }

  // Returns how many pixels it has done. The last few are left, as a vector would reach past them.
  [[gnu::always_inline]] size_t apply_to_vectors(const std::byte* from, std::byte* to, size_t count) const {
    size_t done = 0;
    for (; (count - done) * std::min(from_bytes, to_bytes) >= kVectorBytes; done += pixels) {
      const auto given = load_unaligned<Vector>(from + done * from_bytes);
#ifdef __clang__
      Vector shuffled{};
      for (size_t i = 0; i < kVectorBytes; ++i) shuffled[i] = given[sources[i] % kVectorBytes];
#else
      const Vector shuffled = __builtin_shuffle(given, sources);
#endif
      store_unaligned(to + done * to_bytes, (shuffled & copied) | constants);
    }
    return done;
  }

  size_t from_bytes;
  size_t to_bytes;
  size_t pixels;
  Vector sources{};
  Vector copied{};
  Vector constants{};
};

#ifdef __x86_64__
[[gnu::target("ssse3")]] size_t apply_to_vectors_with_ssse3(ByteMap map, const std::byte* from, std::byte* to,
                                                            size_t count) {
  return map.apply_to_vectors(from, to, count);
}
#endif

size_t apply_to_vectors(ByteMap map, const std::byte* from, std::byte* to, size_t count) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("ssse3")) return apply_to_vectors_with_ssse3(map, from, to, count);
#endif
  return map.apply_to_vectors(from, to, count);
}

}  // namespace

bool differ_only_in_order(const FormatInfo& from, const FormatInfo& to) {
  const auto is_kept = [](Channel given, Channel wanted) {
    const bool is_in_bytes = (given.offset | wanted.offset | wanted.bits) % 8 == 0;
    return wanted.bits == 0 ||
           (is_in_bytes &&
            (given.bits == 0 || (given.bits == wanted.bits && given.encoding == wanted.encoding)));
  };
  return from.is_color() && to.is_color() && !from.is_compressed() &&
         std::ranges::equal(from.channels, to.channels, is_kept);
}

void reorder_pixels(const FormatInfo& from_format, const std::byte* from, const FormatInfo& to_format,
                    std::byte* to, size_t count) {
  const ByteMap map(from_format, to_format);
  for (size_t pixel = apply_to_vectors(map, from, to, count); pixel < count; ++pixel) {
    for (size_t i = 0; i < map.to_bytes; ++i) {
      to[pixel * map.to_bytes + i] =
          map.copied[i] ? from[pixel * map.from_bytes + map.sources[i]] : std::byte{map.constants[i]};
    }
  }
}

}  // namespace paneless::gpu
