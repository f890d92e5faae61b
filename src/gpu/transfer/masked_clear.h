#pragma once

#include "gpu/program/render_target.h"

namespace paneless::gpu {

class Stream;

struct ClearMasks {
  uint8_t color = 0xf;  // Red is bit 0.
  uint8_t stencil = 0xff;
};

// Like Stream::clear, but writes only these channels and bits.
void clear_masked(Stream& stream, const RenderTarget& target, ClearValues values, const Rect& rect,
                  ClearMasks masks);

}  // namespace paneless::gpu
