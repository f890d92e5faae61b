#pragma once

#include "gl/draw/draw_cache.h"
#include "gl/draw/indices.h"

namespace paneless::gl {

class Buffer;
struct Captured;

// A valid draw, in GL's terms.
struct DrawCall {
  Primitive primitive;
  uint32_t count = 0;
  uint32_t instances = 1;
  int32_t first_vertex = 0;  // The base vertex of an indexed draw.
  std::optional<gpu::IndexType> index_type;
  uintptr_t indices = 0;  // An offset in the element buffer, or without one an address.
  uint32_t first_instance = 0;
  int32_t id = 0;  // Among those of one command.
  Buffer* elements = nullptr;
  std::optional<uint32_t> restart;
  bool was_not_indexed = false;  // Until the host took it apart.
};

// Indices past the end of the buffer are not drawn.
uint32_t readable_indices(const DrawCall& call);
// Whether multisampling is off, for a target with several samples.
bool aliases_edges(const Context& gl, const DrawCache& cache);

// Hands the draw to the stream, first doing on the host whatever of it the device cannot.
void submit_draw(Context& gl, DrawCache& cache, const DrawCall& call);
// Likewise, for one that is not a legacy draw.
void submit_native_draw(Context& gl, DrawCache& cache, const DrawCall& call);
// Whether the device can take several ranges of such a draw at once.
bool takes_ranges(Context& gl, const DrawCache& cache, const DrawCall& call);
// For up to gpu::kMostDrawRanges of them, whose indices are all in the buffer. It may change them.
void submit_ranges(Context& gl, DrawCache& cache, const DrawCall& call, std::span<gpu::DrawRange> ranges);
// Commands in the indirect buffer, or without one at an address.
struct Commands {
  uint64_t offset = 0;
  uint32_t count = 1;
  uint32_t stride = 0;
  std::optional<uint64_t> count_offset;  // Of a lower count, in the parameter buffer.
};

// Likewise, with the counts and firsts in a buffer.
void submit_indirect_draws(Context& gl, DrawCache& cache, const DrawCall& call, Commands commands);
// Likewise, with as many vertices as transform feedback has written to one of its buffers.
void submit_captured_draw(Context& gl, DrawCache& cache, DrawCall call, const Captured& captured,
                          size_t buffer);

constexpr uint64_t indirect_command_size(bool indexed) {
  return indexed ? 20 : 16;
}

}  // namespace paneless::gl
