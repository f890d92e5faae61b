// KHR_texture_compression_astc_hdr §C.2, as far as the LDR profile goes.
#include "gpu/pixels/astc.h"

#include <algorithm>
#include <optional>

#include "base/bytes.h"
#include "gpu/pixels/astc_integers.h"

namespace paneless::gpu {
namespace {

using astc::Bits;
using astc::field;
using Color = std::array<int, 4>;
using Endpoints = std::array<Color, 2>;
using Rgba8 = std::array<uint8_t, 4>;

constexpr Rgba8 kErrorColor = {255, 0, 255, 255};
constexpr int kBlockBits = 128;

struct Grid {
  int width = 0;
  int height = 0;
  int planes = 1;
  astc::Range range{};

  int count() const { return width * height * planes; }
};

// Table C.2.8
std::optional<Grid> read_grid(int mode) {
  const int a = field(mode, 5, 2);
  const int b = field(mode, 7, 2);
  int flags = field(mode, 9, 2);
  int range = field(mode, 0, 2);
  std::pair<int, int> size;
  if (range != 0) {
    const std::pair<int, int> sizes[] = {{b + 4, a + 2},
                                         {b + 8, a + 2},
                                         {a + 2, b + 8},
                                         b < 2 ? std::pair{a + 2, b + 6} : std::pair{b, a + 2}};
    size = sizes[field(mode, 2, 2)];
  } else {
    range = field(mode, 2, 2);
    if (range == 0 || (b == 3 && a > 1)) return {};
    const std::pair<int, int> sizes[] = {
        {12, a + 2}, {a + 2, 12}, {a + 6, flags + 6}, a == 0 ? std::pair{6, 10} : std::pair{10, 6}};
    size = sizes[b];
    if (b == 2) flags = 0;
  }
  return Grid{size.first, size.second, 1 + flags / 2,
              astc::kRanges[range * 2 + field(mode, 4, 1) - 2 + flags % 2 * 6]};
}

Endpoints contracted_and_swapped(Endpoints ends) {
  for (Color& end : ends) end = {(end[0] + end[2]) >> 1, (end[1] + end[2]) >> 1, end[2], end[3]};
  return {ends[1], ends[0]};
}

// §C.2.14. Nothing for a mode of the HDR profile.
std::optional<Endpoints> decode_endpoints(int mode, const int* values) {
  std::array<int, 8> v{};
  v.fill(255);
  const int count = (mode / 4 + 1) * 2;
  std::copy_n(values, count, v.begin());
  if (mode == 5 || mode == 9 || mode == 13) {  // A base and an offset, which lends the base its top bit.
    for (int i = 0; i < count; i += 2) {
      v[i] = v[i] >> 1 | (v[i + 1] & 0x80);
      v[i + 1] = v[i] + (field(v[i + 1], 1, 6) ^ 0x20) - 0x20;
    }
  } else if (mode == 1) {
    v[0] = v[0] >> 2 | (v[1] & 0xc0);
    v[1] = v[0] + (v[1] & 0x3f);
  }
  switch (mode) {
    case 0:
    case 1:
    case 4:
    case 5: return Endpoints{{{v[0], v[0], v[0], v[2]}, {v[1], v[1], v[1], v[3]}}};
    case 6:
    case 10:
      return Endpoints{
          {{v[0] * v[3] >> 8, v[1] * v[3] >> 8, v[2] * v[3] >> 8, v[4]}, {v[0], v[1], v[2], v[5]}}};
    case 8:
    case 9:
    case 12:
    case 13: break;
    default: return {};
  }
  const Endpoints ends{{{v[0], v[2], v[4], v[6]}, {v[1], v[3], v[5], v[7]}}};
  return v[1] + v[3] + v[5] >= v[0] + v[2] + v[4] ? ends : contracted_and_swapped(ends);
}

// §C.2.21
class Partitions {
 public:
  Partitions(int seed, int count, bool is_small_block) : count_(count) {
    uint32_t hash = seed + (count - 1) * 1024;
    hash ^= hash >> 15;
    hash -= hash << 17;
    hash += hash << 7;
    hash += hash << 4;
    hash ^= hash >> 5;
    hash += hash << 16;
    hash ^= hash >> 7;
    hash ^= hash >> 3;
    hash ^= hash << 6;
    hash ^= hash >> 17;
    std::array shifts{count == 3 ? 6 : 5, (seed & 2) ? 4 : 5};
    if (seed & 1) std::swap(shifts[0], shifts[1]);
    for (int i = 0; i < count; ++i) {
      const auto slope = [&](int axis) {
        const int root = field(hash, 8 * i + 4 * axis, 4);
        return (root * root >> shifts[axis]) * (is_small_block ? 2 : 1);
      };
      planes_[i] = {slope(0), slope(1), field(hash, 14 - 4 * i, 6)};
    }
  }

  int of(int x, int y) const {
    std::array<int, 4> heights{};
    for (int i = 0; i < count_; ++i)
      heights[i] = (planes_[i][0] * x + planes_[i][1] * y + planes_[i][2]) & 63;
    return static_cast<int>(std::max_element(heights.begin(), heights.end()) - heights.begin());
  }

 private:
  int count_;
  std::array<std::array<int, 3>, 4> planes_{};
};

Bits reversed(Bits bits) {
  const auto reverse = [](uint64_t word) {
    word = (word >> 1 & 0x5555555555555555) | (word & 0x5555555555555555) << 1;
    word = (word >> 2 & 0x3333333333333333) | (word & 0x3333333333333333) << 2;
    word = (word >> 4 & 0x0f0f0f0f0f0f0f0f) | (word & 0x0f0f0f0f0f0f0f0f) << 4;
    return __builtin_bswap64(word);
  };
  return Bits{reverse(static_cast<uint64_t>(bits))} << 64 | reverse(static_cast<uint64_t>(bits >> 64));
}

// A block that has a grid of weights.
struct Contents {
  Grid grid;
  int partitions = 1;
  int second_plane_channel = -1;
  std::array<std::optional<Endpoints>, 4> endpoints;
  astc::Sequence weights{};
};

// §C.2.11. Bits that are taken from below the weights lower `end`.
std::array<int, 4> read_endpoint_modes(Bits bits, int partitions, int& end) {
  std::array<int, 4> modes{};
  const int selector = partitions == 1 ? 0 : field(bits, 23, 2);
  modes.fill(field(bits, partitions == 1 ? 13 : 25, 4));
  if (selector == 0) return modes;
  end -= 3 * partitions - 4;
  const int all = modes[0] | field(bits, end, 3 * partitions - 4) << 4;
  for (int i = 0; i < partitions; ++i)
    modes[i] = (selector - 1 + field(all, i, 1)) * 4 + field(all, partitions + 2 * i, 2);
  return modes;
}

// Nothing if the block is illegal (§C.2.24).
std::optional<Contents> read_contents(const FormatInfo& format, Bits bits) {
  const std::optional<Grid> grid = read_grid(field(bits, 0, 11));
  if (!grid || grid->width > format.block_width || grid->height > format.block_height) return {};
  Contents contents{*grid, field(bits, 11, 2) + 1};
  const int weight_bits = grid->range.size(grid->count());
  if (grid->count() > astc::kMostValues || weight_bits < 24 || weight_bits > 96) return {};
  if (grid->planes == 2 && contents.partitions == 4) return {};

  int end = kBlockBits - weight_bits;
  const std::array<int, 4> modes = read_endpoint_modes(bits, contents.partitions, end);
  if (grid->planes == 2) contents.second_plane_channel = field(bits, end -= 2, 2);
  int count = 0;
  for (int i = 0; i < contents.partitions; ++i) count += (modes[i] / 4 + 1) * 2;
  const int start = contents.partitions == 1 ? 17 : 29;
  if (count > 18 || end - start < (13 * count + 4) / 5) return {};
  const astc::Range* range = std::end(astc::kRanges) - 1;
  while (range->size(count) > end - start) --range;

  const astc::Sequence colors = astc::decode_colors(bits >> start, *range, count);
  for (int i = 0, first = 0; i < contents.partitions; first += (modes[i++] / 4 + 1) * 2)
    contents.endpoints[i] = decode_endpoints(modes[i], &colors[first]);
  contents.weights = astc::decode_weights(reversed(bits), grid->range, grid->count());
  return contents;
}

// §C.2.18
int weight_at(const FormatInfo& format, const Contents& contents, int x, int y, int plane) {
  const Grid& grid = contents.grid;
  const auto in_grid = [](int position, int block, int size) {
    return ((1024 + block / 2) / (block - 1) * position * (size - 1) + 32) >> 6;
  };
  const int s = in_grid(x, format.block_width, grid.width);
  const int t = in_grid(y, format.block_height, grid.height);
  const auto at = [&](int right, int down) {
    return contents.weights[((t / 16 + down) * grid.width + s / 16 + right) * grid.planes + plane];
  };
  const int both = (s % 16 * (t % 16) + 8) >> 4;
  return (at(0, 0) * (16 - s % 16 - t % 16 + both) + at(1, 0) * (s % 16 - both) + at(0, 1) * (t % 16 - both) +
          at(1, 1) * both + 8) >>
         4;
}

// §C.2.19
Rgba8 color_at(const FormatInfo& format, const Contents& contents, const Endpoints& ends, int x, int y) {
  const int first_weight = weight_at(format, contents, x, y, 0);
  Rgba8 color{};
  for (int c = 0; c < 4; ++c) {
    const int weight =
        c == contents.second_plane_channel ? weight_at(format, contents, x, y, 1) : first_weight;
    const auto wide = [&](const Color& end) {
      const int value = std::clamp(end[c], 0, 255);
      return value << 8 | (format.srgb && c < 3 ? 0x80 : value);
    };
    color[c] = static_cast<uint8_t>((wide(ends[0]) * (64 - weight) + wide(ends[1]) * weight + 32) >> 14);
  }
  return color;
}

// §C.2.23
Rgba8 void_extent_color(Bits bits) {
  const auto edge = [bits](int index) { return field(bits, 12 + 13 * index, 13); };
  const bool is_unbounded = (edge(0) & edge(1) & edge(2) & edge(3)) == 0x1fff;
  if (field(bits, 9, 3) != 0b110 || !(is_unbounded || (edge(0) < edge(1) && edge(2) < edge(3))))
    return kErrorColor;
  const auto channel = [bits](int c) { return static_cast<uint8_t>(field(bits, 72 + 16 * c, 8)); };
  return {channel(0), channel(1), channel(2), channel(3)};
}

}  // namespace

void decode_astc_block(const FormatInfo& format, const std::byte* block, std::byte* pixels) {
  const auto bits = load_unaligned<Bits>(block);
  const int count = format.block_width * format.block_height;
  const bool is_void_extent = field(bits, 0, 9) == 0x1fc;
  const std::optional<Contents> contents = is_void_extent ? std::nullopt : read_contents(format, bits);
  if (!contents) {
    const Rgba8 color = is_void_extent ? void_extent_color(bits) : kErrorColor;
    for (int i = 0; i < count; ++i) store_unaligned(pixels + 4 * i, color);
    return;
  }
  const Partitions partitions(field(bits, 13, 10), contents->partitions, count < 31);
  for (int i = 0; i < count; ++i) {
    const int x = i % format.block_width;
    const int y = i / format.block_width;
    const std::optional<Endpoints>& ends = contents->endpoints[partitions.of(x, y)];
    store_unaligned(pixels + 4 * i, ends ? color_at(format, *contents, *ends, x, y) : kErrorColor);
  }
}

}  // namespace paneless::gpu
