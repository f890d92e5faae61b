// The appendices of EXT_texture_compression_s3tc, ARB_texture_compression_rgtc and _bptc.
#include "gpu/pixels/bc.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace paneless::gpu {
namespace {

// Fills a block of zeros from its lowest bit up.
class BitWriter {
 public:
  explicit BitWriter(std::byte* block) : block_(block) {}

  void put(int64_t value, int bits) {
    for (int i = 0; i < bits; ++i, ++filled_)
      block_[filled_ / 8] |= static_cast<std::byte>((value >> i & 1) << filled_ % 8);
  }

 private:
  std::byte* block_;
  int filled_ = 0;
};

// From one texel of a block to another, in the channels from `first` up to `end`.
struct Line {
  // Between the two that are furthest apart.
  Line(const BlockTexels& texels, size_t first, size_t end)
      : first(first), end(end), from(texels[0]), to(from) {
    double longest = 0;
    for (size_t i = 0; i < texels.size(); ++i) {
      for (size_t j = 0; j < i; ++j) {
        const double length = dot(texels[j], texels[i], texels[i]);
        if (length <= longest) continue;
        longest = length;
        from = texels[j];
        to = texels[i];
      }
    }
  }

  double dot(const Texel& origin, const Texel& a, const Texel& b) const {
    double sum = 0;
    for (size_t c = first; c < end; ++c) sum += (a[c] - origin[c]) * (b[c] - origin[c]);
    return sum;
  }
  // The nearest of the even steps from 0 to `last`.
  int step_of(const Texel& texel, int last) const {
    const double length = dot(from, to, to);
    return length == 0
               ? 0
               : static_cast<int>(std::lrint(std::clamp(dot(from, to, texel) / length, 0.0, 1.0) * last));
  }

  size_t first;
  size_t end;
  Texel from;
  Texel to;
};

// The index of a step, in the formats that number both ends first.
int index_of(int step, int last) {
  return step == 0 ? 0 : step == last ? 1 : step + 1;
}

void put_colors(BitWriter& out, const BlockTexels& texels, bool has_cutouts) {
  const auto is_cut = [has_cutouts](const Texel& texel) { return has_cutouts && texel[3] < 0.5; };
  const auto pack = [](const Texel& color) {
    return std::lrint(color[0] * 31) << 11 | std::lrint(color[1] * 63) << 5 | std::lrint(color[2] * 31);
  };
  BlockTexels shown = texels;
  const auto opaque = std::find_if_not(texels.begin(), texels.end(), is_cut);
  if (opaque != texels.end()) std::replace_if(shown.begin(), shown.end(), is_cut, *opaque);
  Line line(shown, 0, 3);
  // The order of the ends tells whether the fourth index is a colour or a cutout.
  const bool cuts = std::any_of(texels.begin(), texels.end(), is_cut);
  if ((pack(line.from) > pack(line.to)) == cuts) std::swap(line.from, line.to);
  const int last = cuts || pack(line.from) == pack(line.to) ? 2 : 3;
  out.put(pack(line.from), 16);
  out.put(pack(line.to), 16);
  for (const Texel& texel : texels) out.put(is_cut(texel) ? 3 : index_of(line.step_of(texel, last), last), 2);
}

void put_channel(BitWriter& out, const BlockTexels& texels, size_t channel, int scale) {
  Line line(texels, channel, channel + 1);
  if (line.from[channel] < line.to[channel]) std::swap(line.from, line.to);
  const auto high = std::lrint(line.from[channel] * scale);
  const auto low = std::lrint(line.to[channel] * scale);
  out.put(high, 8);
  out.put(low, 8);
  for (const Texel& texel : texels) out.put(high == low ? 0 : index_of(line.step_of(texel, 7), 7), 3);
}

// BPTC leaves out the top bit of the first index.
Line bptc_line(const BlockTexels& texels, size_t channels) {
  Line line(texels, 0, channels);
  if (line.step_of(texels[0], 15) > 7) std::swap(line.from, line.to);
  return line;
}

void put_bptc_indices(BitWriter& out, const BlockTexels& texels, const Line& line) {
  out.put(std::min(line.step_of(texels[0], 15), 7), 3);
  for (size_t i = 1; i < texels.size(); ++i) out.put(line.step_of(texels[i], 15), 4);
}

// In mode 6. The channels of an end share their lowest bit, which follows alpha so that opaque stays opaque.
void put_bptc(BitWriter& out, const BlockTexels& texels) {
  const Line line = bptc_line(texels, 4);
  out.put(1 << 6, 7);
  for (size_t c = 0; c < 4; ++c) {
    for (const Texel& end : {line.from, line.to}) out.put(std::lrint(end[c] * 255) >> 1, 7);
  }
  for (const Texel& end : {line.from, line.to}) out.put(std::lrint(end[3] * 255), 1);
  put_bptc_indices(out, texels, line);
}

// In mode 3. The format interpolates the bits of half floats, in which a step of an end is 31 or 62.
void put_float_bptc(BitWriter& out, BlockTexels texels, bool is_signed) {
  for (Texel& texel : texels) {
    std::array<uint16_t, 4> halves{};
    write_texel(info(Format::rgba16f), texel, reinterpret_cast<std::byte*>(halves.data()));
    for (size_t c = 0; c < 3; ++c) texel[c] = std::copysign(std::min(halves[c] & 0x7fff, 0x7bff), texel[c]);
  }
  const Line line = bptc_line(texels, 3);
  out.put(3, 5);
  for (const Texel& end : {line.from, line.to}) {
    for (size_t c = 0; c < 3; ++c) out.put(static_cast<int>(end[c] / (is_signed ? 62 : 31)), 10);
  }
  put_bptc_indices(out, texels, line);
}

}  // namespace

void encode_bc_block(const FormatInfo& format, BlockTexels texels, std::byte* block) {
  for (Texel& texel : texels) {
    for (size_t c = 0; c < 4; ++c) texel[c] = clamp_to_channel(format.channels[c], texel[c]);
  }
  std::memset(block, 0, format.bytes);
  BitWriter out(block);
  switch (format.linear) {
    case Format::bc1_rgb:
    case Format::bc1_rgba: return put_colors(out, texels, format.alpha_bits != 0);
    case Format::bc2:
      for (const Texel& texel : texels) out.put(std::lrint(texel[3] * 15), 4);
      return put_colors(out, texels, false);
    case Format::bc3: put_channel(out, texels, 3, 255); return put_colors(out, texels, false);
    case Format::bc6h:
    case Format::bc6h_signed: return put_float_bptc(out, texels, format.format == Format::bc6h_signed);
    case Format::bc7: return put_bptc(out, texels);
    default:
      for (size_t c = 0; c < format.bytes / 8U; ++c)
        put_channel(out, texels, c, format.encoding() == Encoding::snorm ? 127 : 255);
  }
}

}  // namespace paneless::gpu
