#include "gpu/pixels/convert.h"

#include <cstring>
#include <optional>
#include <utility>
#include <vector>

#include "base/bytes.h"
#include "base/parallel.h"
#include "base/stats.h"
#include "gpu/pixels/array_formats.h"
#include "gpu/pixels/astc.h"
#include "gpu/pixels/bc.h"
#include "gpu/pixels/etc.h"
#include "gpu/pixels/reorder.h"
#include "gpu/pixels/texel.h"

namespace paneless::gpu {
namespace {

// One core of a server copies about 8 GB/s, and a thread takes some tens of microseconds to start.
constexpr size_t kLeastBytesPerThread = 1 << 20;
constexpr size_t kMostThreads = 6;

// `count` blocks that follow each other on both sides.
struct Run {
  const FormatInfo& from_format;
  const FormatInfo& to_format;
  const std::byte* from;
  std::byte* to;
  size_t count;
  const TexelMap* map = nullptr;
};
using Converter = void (*)(Run run);

void copy(Run run) {
  std::memcpy(run.to, run.from, run.count * run.from_format.bytes);
}

void reorder(Run run) {
  reorder_pixels(run.from_format, run.from, run.to_format, run.to, run.count);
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

void convert_through_map(Run run) {
  for (size_t i = 0; i < run.count; ++i) {
    const Texel texel = read_texel(run.from_format, run.from + i * run.from_format.bytes);
    write_texel(run.to_format, (*run.map)(texel), run.to + i * run.to_format.bytes);
  }
}

void convert_arrays(Run run) {
  convert_array_pixels(run.from_format, run.from, run.to_format, run.to, run.count);
}

bool is_small_unorm(const FormatInfo& format) {
  const bool is_luminance = format.channels[0] == format.channels[1];
  return format.is_color() && format.bytes <= 4 && format.encoding() == Encoding::unorm && !is_luminance &&
         std::max(format.red_bits, format.green_bits) <= 16;
}

Converter choose_converter(const FormatInfo& from, const FormatInfo& to) {
  // Depths that are floats must be clamped even if nothing else changes.
  if (same_layout(from, to) && to.encoding() != Encoding::unit_float) return copy;
  // Luminance to red.
  if (from.bytes == to.bytes && to.red_bits == 8 * to.bytes && from.channels[0] == to.channels[0])
    return copy;
  if (differ_only_in_order(from, to)) return reorder;
  if (converts_as_arrays(from, to)) return convert_arrays;
  return is_small_unorm(from) && is_small_unorm(to) ? rescale : convert_any;
}

// Calls `visit` with the corner of each block, and the size of its part that lies inside the extent.
template <class Visit>
void for_each_block(const FormatInfo& format, Extent extent, Visit visit) {
  for (uint32_t layer = 0; layer < extent.depth; ++layer) {
    for (uint32_t y = 0; y < extent.height; y += format.block_height) {
      for (uint32_t x = 0; x < extent.width; x += format.block_width) {
        visit(x, y, layer,
              Extent{std::min<uint32_t>(extent.width - x, format.block_width),
                     std::min<uint32_t>(extent.height - y, format.block_height)});
      }
    }
  }
}

void decode_pixels(const ConstPixels& from, const Pixels& to, Extent extent) {
  const FormatInfo& format = from.layout.format;
  const FormatInfo& decoded = info(format.stand_in);
  const Converter convert = choose_converter(decoded, to.layout.format);
  std::array<std::byte, size_t{12} * 12 * 4> pixels{};
  for_each_block(format, extent, [&](uint32_t x, uint32_t y, uint32_t layer, Extent size) {
    const std::byte* block = from.data + from.layout.offset_of(x, y, layer);
    if (format.compression == Compression::astc) {
      decode_astc_block(format, block, pixels.data());
    } else {
      decode_etc_block(format.format, block, pixels.data());
    }
    for (uint32_t row = 0; row < size.height; ++row) {
      convert({decoded, to.layout.format, &pixels[size_t{row} * format.block_width * decoded.bytes],
               to.data + to.layout.offset_of(x, y + row, layer), size.width});
    }
  });
}

void encode_pixels(const ConstPixels& from, const Pixels& to, Extent extent) {
  for_each_block(to.layout.format, extent, [&](uint32_t x, uint32_t y, uint32_t layer, Extent size) {
    BlockTexels texels{};
    for (uint32_t i = 0; i < texels.size(); ++i) {
      const int64_t offset = from.layout.offset_of(x + i % 4 % size.width, y + i / 4 % size.height, layer);
      texels[i] = read_texel(from.layout.format, from.data + offset);
      if (from.layout.map) texels[i] = from.layout.map(texels[i]);
    }
    encode_bc_block(to.layout.format, texels, to.data + to.layout.offset_of(x, y, layer));
  });
}

void swap_bytes(const Pixels& pixels, Extent extent, size_t word) {
  for (uint32_t layer = 0; layer < extent.depth; ++layer) {
    for (uint32_t y = 0; y < extent.height; ++y) {
      std::byte* row = pixels.data + pixels.layout.offset_of(0, y, layer);
      for (size_t i = 0; i < size_t{extent.width} * pixels.layout.format.bytes; i += word)
        std::reverse(row + i, row + i + word);
    }
  }
}

void convert_rows(const ConstPixels& from, const Pixels& to, Extent extent, Converter convert) {
  const FormatInfo& from_format = from.layout.format;
  const FormatInfo& to_format = to.layout.format;
  const int64_t count = from_format.columns(extent.width);
  const size_t rows = from_format.rows(extent.height);
  const bool is_tight =
      from.layout.row_pitch == count * from_format.bytes && to.layout.row_pitch == count * to_format.bytes;
  const auto convert_part = [&](size_t first, size_t end) {
    while (first < end) {
      const auto layer = static_cast<int64_t>(first / rows);
      const auto row = static_cast<int64_t>(first % rows);
      const size_t joined = is_tight ? std::min(end - first, rows - row) : 1;
      convert({from_format, to_format,
               from.data + layer * from.layout.layer_pitch + row * from.layout.row_pitch,
               to.data + layer * to.layout.layer_pitch + row * to.layout.row_pitch, count * joined,
               from.layout.map ? &from.layout.map : &to.layout.map});
      first += joined;
    }
  };
  // Rows that overlap must be written in order.
  const bool is_apart =
      std::abs(to.layout.row_pitch) >= count * to_format.bytes &&
      (extent.depth == 1 || to.layout.layer_pitch >= static_cast<int64_t>(rows) * to.layout.row_pitch);
  const size_t size = count * rows * extent.depth * std::max(from_format.bytes, to_format.bytes);
  run_in_parts(rows * extent.depth, is_apart ? std::min(size / kLeastBytesPerThread, kMostThreads) : 1,
               std::ref(convert_part));
}

}  // namespace

void convert_pixels(const ConstPixels& from, const Pixels& to, Extent extent) {
  const FormatInfo& from_format = from.layout.format;
  const FormatInfo& to_format = to.layout.format;
  if (from.layout.swapped_word != 0) {
    auto layout = PixelLayout::tight(from_format, extent);
    layout.map = from.layout.map;
    std::vector<std::byte> bytes(layout.layer_pitch * extent.depth);
    const Pixels in_order{bytes.data(), layout};
    convert_rows(from, in_order, extent, copy);
    swap_bytes(in_order, extent, from.layout.swapped_word);
    return convert_pixels(in_order, to, extent);
  }
  std::optional<Timed> timed;
  if (keeps_stats && !same_layout(from_format, to_format)) timed.emplace(Event::conversion);
  if (from_format.is_compressed() == to_format.is_compressed()) {
    convert_rows(
        from, to, extent,
        from.layout.map || to.layout.map ? convert_through_map : choose_converter(from_format, to_format));
  } else if (from_format.is_compressed()) {
    decode_pixels(from, to, extent);
  } else {
    encode_pixels(from, to, extent);
  }
  if (to.layout.swapped_word != 0) swap_bytes(to, extent, to.layout.swapped_word);
}

void insert_stencil(const ConstPixels& from, const Pixels& to, Extent extent) {
  convert_rows(from, to, extent, [](Run run) {
    std::byte* stencil = run.to + run.to_format.channels[1].offset / 8;
    for (size_t i = 0; i < run.count; ++i) stencil[i * run.to_format.bytes] = run.from[i];
  });
}

}  // namespace paneless::gpu
