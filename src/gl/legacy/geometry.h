// Draws assembled vertices in place of the bound vertex array.
#pragma once

#include "gl/legacy/assembly.h"
#include "gpu/record/triangle_sieve.h"

namespace paneless::gl {

struct Geometry {
  std::shared_ptr<VertexArray> array;  // If it has elements, the blocks count those: 32 bits each.
  std::span<const Block> blocks;
  DrawCall whole;                             // All the blocks at once, for when nothing could tell.
  const gpu::TriangleSieve* sieve = nullptr;  // Of that.
};

// Whether the blocks have a list of primitives in common, which append_blocks() makes.
bool can_join(std::span<const Block> blocks);
// `order` has the vertex for each place in the blocks.
void append_blocks(std::span<const Block> blocks, Vertices order, std::vector<uint32_t>& out);

// A draw from the bound array that needs no more taking apart.
void draw_natively(Context& gl, const DrawCall& call);
// False, with the error, if the state allows no such draw from the array.
bool check_geometry(Context& gl, const std::shared_ptr<VertexArray>& array, const Primitive& primitive);
void draw_geometry(Context& gl, const Geometry& geometry);

}  // namespace paneless::gl
