#pragma once

#include "gpu/pixels/texel.h"

namespace paneless::gpu {

// Four rows of four.
using BlockTexels = std::array<Texel, 16>;

// Compresses to S3TC, RGTC or BPTC. Each block gets one line between two of its own colours, with no search
// for a better one.
void encode_bc_block(const FormatInfo& format, BlockTexels texels, std::byte* block);

}  // namespace paneless::gpu
