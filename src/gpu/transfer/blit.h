// Copies between pictures that convert, scale, mirror or resolve.
#pragma once

#include "gpu/memory/sampler.h"
#include "gpu/transfer/region.h"

namespace paneless::gpu {

class Stream;

// The values are Vulkan's.
enum class Aspect : uint8_t { color = 1, depth = 2, stencil = 4, depth_stencil = 6 };

// One direction of a blit: the edges from0 and from1 land on to0 and to1. Any values will do.
struct BlitAxis {
  int64_t from0 = 0;
  int64_t from1 = 0;
  int64_t to0 = 0;
  int64_t to1 = 0;
};

// Pixels whose source lies outside `from` are left alone. `to` has a format of the same numeric type that
// the device can render to. If both have several samples, they have as many.
struct Blit {
  Subresource from;
  Subresource to;
  BlitAxis x;
  BlitAxis y;
  Rect clip{0, 0, INT32_MAX, INT32_MAX};  // In `to`.
  Aspect aspect = Aspect::color;
  Filter filter = Filter::nearest;     // For depth, `linear` is the mean of the four nearest.
  Swizzle swizzle = kIdentitySwizzle;  // Of the colours that are read.
  uint8_t stencil_mask = 0xff;         // The bits that are written.
};

void blit(Stream& stream, const Blit& blit);

// Copies `area` of one picture to (x, y) of another, converting and resolving as needed. The host does it if
// the device cannot render to the format.
void copy_picture(Stream& stream, const Subresource& from, const Rect& area, const Subresource& to, int32_t x,
                  int32_t y);
// Likewise for the whole picture.
inline void copy_picture(Stream& stream, const Subresource& from, const Subresource& to) {
  copy_picture(stream, from, Rect::of(from.extent()), to, 0, 0);
}

// A copy of a flat region, in a new image that has one sample and is not flipped.
Region snapshot(Stream& stream, const Region& from, Format format);

}  // namespace paneless::gpu
