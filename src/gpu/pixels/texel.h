// One pixel of any uncompressed format, as numbers.
#pragma once

#include <array>
#include <cstddef>
#include <functional>

#include "gpu/pixels/format.h"

namespace paneless::gpu {

// A double holds every value of every channel exactly.
using Texel = std::array<double, 4>;
// What the channels that a format lacks read as.
constexpr Texel kBlankTexel = {0, 0, 0, 1};

// A change to each pixel that is converted. An empty one changes nothing.
using TexelMap = std::function<Texel(Texel)>;
// The one map that does what `first` and `then` do in turn.
TexelMap compose(TexelMap first, TexelMap then);
Texel clamped_to_unit(Texel texel);

double decode_half(uint16_t bits);
Texel read_texel(const FormatInfo& format, const std::byte* pixel);
// Rounds each value to the nearest that its channel can hold.
void write_texel(const FormatInfo& format, const Texel& texel, std::byte* pixel);
// The value, or the end of the channel's range that it lies beyond.
double clamp_to_channel(Channel channel, double value);

}  // namespace paneless::gpu
