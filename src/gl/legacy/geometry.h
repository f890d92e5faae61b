// Draws assembled vertices in place of the bound vertex array.
#pragma once

#include <functional>

#include "gl/legacy/assembly.h"

namespace paneless::gl {

struct Geometry {
  std::span<const Block> blocks;
  Buffer* elements = nullptr;  // If there are any, the blocks count those: 32 bits each, from the offset on.
  uintptr_t offset = 0;
  // All the blocks as one draw, for when nothing could tell.
  std::function<DrawCall(const DrawCache&)> whole;
};

// The array that assembled vertices are drawn from, once their layout has been described to it.
const std::shared_ptr<VertexArray>& geometry_array(Context& gl);

// Whether the blocks have a list of primitives in common, which append_blocks() makes.
bool can_join(std::span<const Block> blocks);
// `order` has the vertex for each place in the blocks.
void append_blocks(std::span<const Block> blocks, Vertices order, bool is_flat, std::vector<uint32_t>& out);

// A draw from the bound array that needs no more taking apart.
void draw_natively(Context& gl, const DrawCall& call);
// False, with the error, if the state allows no such draw.
bool check_geometry(Context& gl, const Primitive& primitive);
void draw_geometry(Context& gl, const Geometry& geometry);

}  // namespace paneless::gl
