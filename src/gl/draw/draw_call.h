#pragma once

#include "gl/draw/draw_cache.h"
#include "gl/draw/indices.h"

namespace paneless::gl {

// A valid draw, in GL's terms.
struct DrawCall {
  Primitive primitive;
  uint32_t count = 0;
  uint32_t instances = 1;
  int32_t first_vertex = 0;  // The base vertex of an indexed draw.
  std::optional<gpu::IndexType> index_type;
  uintptr_t indices = 0;  // An offset in the element buffer, or without one an address.
};

// Hands the draw to the stream, first doing on the host whatever of it the device cannot.
void submit_draw(Context& gl, DrawCache& cache, const DrawCall& call);
// Likewise, with the counts and firsts at `offset` in the indirect buffer.
void submit_indirect_draw(Context& gl, DrawCache& cache, DrawCall call, uint64_t offset);

constexpr uint64_t indirect_command_size(bool indexed) {
  return indexed ? 20 : 16;
}

}  // namespace paneless::gl
