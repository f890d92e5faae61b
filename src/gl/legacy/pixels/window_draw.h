// The draws behind bitmaps and pixel rectangles, which are in window coordinates and carry the raster
// position's values.
#pragma once

#include "gl/legacy/bound_array.h"
#include "gl/legacy/pixels/state.h"
#include "gl/texture/pixel_formats.h"
#include "gpu/memory/image.h"

namespace paneless::gl {

// Where the pixels of a picture land.
struct Placement {
  Vec2 origin;
  Vec2 zoom;
};

// In the host's memory, or none.
struct Floats {
  const void* data = nullptr;
  uint8_t components = 0;
  GLuint divisor = 0;
};

// Makes these attribute 0, and leaves all others without an array.
BoundArray bind_floats(Context& gl, Floats floats);

// Fills PixelState::held_bitmaps with the raster colour, and empties it.
void draw_held_bitmaps(Context& gl);
// The colours or the depths of a picture become fragments. With stencil indices, it is written directly.
void draw_picture(Context& gl, const gpu::Subresource& picture, PixelKind kind, const Placement& placement);

}  // namespace paneless::gl
