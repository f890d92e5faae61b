// Images of one bit a pixel, and copies of a program's pixels for display lists: GL 4.6 compatibility §8.4.4.
#pragma once

#include "gl/texture/pixel_store.h"

namespace paneless::gl {

// A byte of 0 or 1 for each pixel, bottom row first, and none for a null pointer. Nothing, with the error, if
// the unpack buffer cannot serve.
std::optional<std::vector<std::byte>> unpack_bits(Context& gl, const Transfer& transfer);
// The way back. Other bits stay as they are, and so do those outside `area`, which is where `bits` go.
void pack_bits(Context& gl, const Transfer& transfer, const gpu::Rect& area, Bytes bits);

// The pixels that a call would unpack now, as it would find them with an alignment of 1, no other storage
// parameter and no unpack buffer. Empty, with no error, if the pointer is null or the arguments are not
// valid.
std::optional<std::vector<std::byte>> tight_copy(Context& gl, Size size, bool deep, GLenum format,
                                                 GLenum type, const void* pointer);
// Likewise for compressed pixels of a format, whose size must be positive.
std::optional<std::vector<std::byte>> tight_blocks(Context& gl, Size size, bool deep, gpu::Format format,
                                                   const void* pointer);

}  // namespace paneless::gl
