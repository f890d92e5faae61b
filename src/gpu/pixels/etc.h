#pragma once

#include <cstddef>

#include "gpu/pixels/format.h"

namespace paneless::gpu {

// Decodes an ETC2 or EAC block to four rows of four pixels of the format's stand-in.
void decode_etc_block(Format format, const std::byte* block, std::byte* pixels);

}  // namespace paneless::gpu
