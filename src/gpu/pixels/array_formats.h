// Fast conversion between formats whose channels are alike, and are floats or unsigned fractions of whole
// bytes.
#pragma once

#include <cstddef>

#include "gpu/pixels/format.h"

namespace paneless::gpu {

bool converts_as_arrays(const FormatInfo& from, const FormatInfo& to);
// Gives the values of read_texel() and write_texel().
void convert_array_pixels(const FormatInfo& from_format, const std::byte* from, const FormatInfo& to_format,
                          std::byte* to, size_t count);

}  // namespace paneless::gpu
