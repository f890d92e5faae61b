#include "gpu/pixels/array_formats.h"

#include <cstring>
#include <random>

#include "gpu/pixels/texel.h"
#include "support/catch.h"

namespace paneless::gpu {
namespace {

TEST_CASE("the fast conversions give the values of the general one") {
  using enum Format;
  const auto [from, to] = GENERATE(table<Format, Format>({
      {rgba32f, rgba8},
      {rgba32f, rgba16f},
      {rgb32f, rgba16f},
      {rgba32f, rgb16},
      {rgba32f, bgra8},
      {rgba8, rgb32f},
      {bgrx8, rgba32f},
      {rgba16f, rgba32f},
      {rgba16, rg8},
      {la8, rgba32f},
      {rgba16f, la32f},
      {a32f, rgba8},
      {r8, rgba16f},
      {d24, d32f},
      {d16, d32f},
      {d32f, d24},
      {d32f, d32f},
      {d32f, d16},
  }));
  CAPTURE(from, to);
  REQUIRE(converts_as_arrays(info(from), info(to)));
  constexpr size_t kPixels = 100'003;
  std::mt19937 random(1);
  std::vector<uint32_t> words(4 * kPixels);
  // Every other is a float near the range of halves.
  for (uint32_t& word : words)
    word = random() % 2 ? random() : (random() & 0x807fffff) | (100 + random() % 45) << 23;
  const auto* source = reinterpret_cast<const std::byte*>(words.data());
  std::vector<std::byte> converted(kPixels * info(to).bytes);
  convert_array_pixels(info(from), source, info(to), converted.data(), kPixels);

  size_t wrong = 0;
  for (size_t i = 0; i < kPixels; ++i) {
    std::byte expected[16];
    write_texel(info(to), read_texel(info(from), source + i * info(from).bytes), expected);
    const Texel a = read_texel(info(to), expected);
    const Texel b = read_texel(info(to), &converted[i * info(to).bytes]);
    for (size_t c = 0; c < 4; ++c) wrong += a[c] != b[c] && !(std::isnan(a[c]) && std::isnan(b[c]));
  }
  CHECK(wrong == 0);
}

}  // namespace
}  // namespace paneless::gpu
