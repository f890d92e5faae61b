#pragma once

#include <cstddef>

#include "gpu/pixels/format.h"

namespace paneless::gpu {

// The most that one block decodes to.
constexpr size_t kDecodedBlockBytes = 64;

// Decodes an ETC2 or EAC block to four rows of four pixels of the format's stand-in.
void decode_etc_block(Format format, const std::byte* block, std::byte* pixels);

}  // namespace paneless::gpu
