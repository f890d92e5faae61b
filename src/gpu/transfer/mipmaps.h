#pragma once

#include "gpu/memory/image.h"

namespace paneless::gpu {

class Stream;

// Fills the levels after `base`, up to `last`, each from the one before it.
void generate_mipmaps(Stream& stream, Image& image, uint32_t base, uint32_t last);

}  // namespace paneless::gpu
