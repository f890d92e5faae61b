#pragma once

#include <cstddef>

#include "gpu/pixels/format.h"

namespace paneless::gpu {

// Decodes a block of ASTC's LDR profile to rows of RGBA8 pixels. What is illegal or HDR turns magenta.
void decode_astc_block(const FormatInfo& format, const std::byte* block, std::byte* pixels);

}  // namespace paneless::gpu
