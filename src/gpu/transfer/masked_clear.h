#pragma once

#include "gpu/program/render_target.h"
#include "gpu/transfer/region.h"

namespace paneless::gpu {

class Stream;

struct ClearMasks {
  std::array<uint8_t, kMaxColorAttachments> colors{};  // Red is bit 0.
  uint8_t stencil = 0xff;
};

// Like Stream::clear, but writes only these channels and bits.
void clear_masked(Stream& stream, const RenderTarget& target, ClearValues values, const Rect& rect,
                  ClearMasks masks);

// Gives each pixel of an uncompressed region the value of this one.
void fill(Stream& stream, const Region& region, const FormatInfo& format, const std::byte* pixel);

}  // namespace paneless::gpu
