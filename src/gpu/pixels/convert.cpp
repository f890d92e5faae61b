#include "gpu/pixels/convert.h"

#include <cstring>

#include "base/bytes.h"
#include "gpu/pixels/etc.h"
#include "gpu/pixels/texel.h"

namespace paneless::gpu {
namespace {

// `count` blocks that follow each other on both sides.
struct Run {
  const FormatInfo& from_format;
  const FormatInfo& to_format;
  const std::byte* from;
  std::byte* to;
  size_t count;
};
using Converter = void (*)(Run run);

void copy(Run run) {
  std::memcpy(run.to, run.from, run.count * run.from_format.bytes);
}

void swap_red_and_blue(Run run) {
  const auto swap = [](auto pixels, auto low_bytes) {
    return (pixels & low_bytes * 0xff00ff00) | (pixels >> 16 & low_bytes * 0xff) |
           (pixels & low_bytes * 0xff) << 16;
  };
  const size_t size = run.count * 4;
  size_t i = 0;
  for (; i + 8 <= size; i += 8) {
    store_unaligned(run.to + i, swap(load_unaligned<uint64_t>(run.from + i), uint64_t{0x100000001}));
  }
  if (i < size) store_unaligned(run.to + i, swap(load_unaligned<uint32_t>(run.from + i), 1U));
}

// Copies three channels bit for bit, and sets the fourth to 1 if there is one.
template <size_t channel_bytes>
void copy_rgb(Run run) {
  std::array<std::byte, 4 * channel_bytes> pixel{};
  write_texel(run.to_format, kBlankTexel, pixel.data());
  const size_t from_step = run.from_format.bytes;
  const size_t to_step = run.to_format.bytes;
  for (size_t i = 0; i < run.count; ++i, run.from += from_step, run.to += to_step) {
    std::memcpy(run.to, run.from, 3 * channel_bytes);
    if (to_step == pixel.size())
      std::memcpy(run.to + 3 * channel_bytes, &pixel[3 * channel_bytes], channel_bytes);
  }
}

// For formats of normalized channels of at most 16 bits, in at most one word.
void rescale(Run run) {
  struct Step {
    uint32_t from_shift, mask, to_shift;
    float scale;
  };
  std::array<Step, 4> steps{};
  uint32_t constant = 0;
  for (size_t c = 0; c < 4; ++c) {
    const Channel from = run.from_format.channels[c];
    const Channel to = run.to_format.channels[c];
    const uint32_t from_mask = (1U << from.bits) - 1;
    const uint32_t to_mask = (1U << to.bits) - 1;
    if (from.bits != 0) {
      steps[c] = {from.offset, from_mask, to.offset,
                  static_cast<float>(to_mask) / static_cast<float>(from_mask)};
    } else if (c == 3) {
      constant = to_mask << to.offset;
    }
  }
  const size_t from_step = run.from_format.bytes;
  const size_t to_step = run.to_format.bytes;
  for (size_t i = 0; i < run.count; ++i, run.from += from_step, run.to += to_step) {
    uint32_t in = 0;
    for (size_t b = 0; b < from_step; ++b) in |= static_cast<uint32_t>(run.from[b]) << (8 * b);
    uint32_t out = constant;
    for (const Step& step : steps) {
      const auto twice =
          static_cast<uint32_t>(static_cast<float>(in >> step.from_shift & step.mask) * step.scale * 2);
      out |= (twice + 1) / 2 << step.to_shift;
    }
    for (size_t b = 0; b < to_step; ++b) run.to[b] = static_cast<std::byte>(out >> (8 * b));
  }
}

void convert_any(Run run) {
  for (size_t i = 0; i < run.count; ++i) {
    const Texel texel = read_texel(run.from_format, run.from + i * run.from_format.bytes);
    write_texel(run.to_format, texel, run.to + i * run.to_format.bytes);
  }
}

bool is_small_unorm(const FormatInfo& format) {
  const bool is_luminance = format.channels[0] == format.channels[1];
  return format.is_color() && format.bytes <= 4 && format.encoding() == Encoding::unorm && !is_luminance;
}

Converter choose_converter(const FormatInfo& from, const FormatInfo& to) {
  // Depths that are floats must be clamped even if nothing else changes.
  if (same_layout(from.format, to.format)) return to.encoding() == Encoding::unit_float ? convert_any : copy;

  const auto is_pair = [&](Format a, Format b) {
    return same_layout(from.format, a) && same_layout(to.format, b);
  };
  if (is_pair(Format::rgba8, Format::bgra8) || is_pair(Format::bgra8, Format::rgba8))
    return swap_red_and_blue;

  const bool same_rgb = std::equal(from.channels.begin(), from.channels.begin() + 3, to.channels.begin());
  if (same_rgb && from.channels[2].offset == 2 * from.red_bits) {
    if (from.red_bits == 8) return copy_rgb<1>;
    if (from.red_bits == 16) return copy_rgb<2>;
    if (from.red_bits == 32) return copy_rgb<4>;
  }
  return is_small_unorm(from) && is_small_unorm(to) ? rescale : convert_any;
}

void decode_pixels(const ConstPixels& from, const Pixels& to, Extent extent) {
  const FormatInfo& decoded = info(info(from.layout.format).stand_in);
  const FormatInfo& to_format = info(to.layout.format);
  const Converter convert = choose_converter(decoded, to_format);
  std::array<std::byte, kDecodedBlockBytes> block{};
  for (uint32_t layer = 0; layer < extent.depth; ++layer) {
    for (uint32_t y = 0; y < extent.height; y += 4) {
      for (uint32_t x = 0; x < extent.width; x += 4) {
        decode_etc_block(from.layout.format, from.from(x, y, layer).data, block.data());
        std::byte* corner = to.from(x, y, layer).data;
        for (uint32_t row = 0; row < std::min(extent.height - y, 4U); ++row) {
          convert({decoded, to_format, &block[size_t{row} * 4 * decoded.bytes],
                   corner + row * to.layout.row_pitch, std::min(extent.width - x, 4U)});
        }
      }
    }
  }
}

}  // namespace

void convert_pixels(const ConstPixels& from, const Pixels& to, Extent extent) {
  const FormatInfo& from_format = info(from.layout.format);
  const FormatInfo& to_format = info(to.layout.format);
  if (from_format.is_compressed() && !to_format.is_compressed()) return decode_pixels(from, to, extent);

  int64_t count = from_format.blocks(extent.width);
  int64_t rows = from_format.blocks(extent.height);
  if (from.layout.row_pitch == count * from_format.bytes && to.layout.row_pitch == count * to_format.bytes) {
    count *= std::exchange(rows, 1);
  }
  const Converter convert = choose_converter(from_format, to_format);
  for (uint32_t layer = 0; layer < extent.depth; ++layer) {
    for (int64_t row = 0; row < rows; ++row) {
      convert({from_format, to_format, from.from(0, 0, layer).data + row * from.layout.row_pitch,
               to.from(0, 0, layer).data + row * to.layout.row_pitch, static_cast<size_t>(count)});
    }
  }
}

}  // namespace paneless::gpu
