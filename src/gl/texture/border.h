// Images with a border of texels: GL 2.1 §3.8.1. Vulkan's levels have no room for one, so such an image is
// kept twice: as any other, and with its border in a picture of its own.
#pragma once

#include "gl/texture/stored_image.h"
#include "gl/texture/texture_types.h"

namespace paneless::gl {

class Context;

// The image as its program gave it.
StoredImage with_border(TextureType type, StoredImage image);
// These bring one of the two pictures up to date with the other, if there are two.
void copy_into_border(Context& gl, const StoredImage& image);
void copy_out_of_border(Context& gl, const StoredImage& image);

}  // namespace paneless::gl
