// Gets attributes to the device: straight from their buffers where it can fetch them, and otherwise from a
// conversion that is kept with the buffer, or one for each draw.
#pragma once

#include "gl/draw/draw_cache.h"

namespace paneless::gl {

// Binds the attributes that need no copy, and notes the others in `streamed_attributes`. False, with the
// error, if a buffer is mapped.
bool bind_attributes(Context& gl, DrawCache& cache);

// Before each draw, for the `converted_attributes`.
void refresh_conversions(Context& gl, const DrawCache& cache);

struct VertexRange {
  uint64_t first = 0;
  uint64_t count = 0;
};

// Whether stream_attributes() needs to know the vertices, which for an indexed draw takes a scan.
bool streams_vertices(Context& gl, const DrawCache& cache);
// Copies what the draw reads of the streamed attributes, and rebinds the others so that `vertices.first`
// becomes vertex 0 of all.
void stream_attributes(Context& gl, DrawCache& cache, VertexRange vertices, VertexRange instances);

}  // namespace paneless::gl
