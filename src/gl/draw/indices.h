// Work on indices that the device cannot do.
#pragma once

#include <optional>
#include <vector>

#include "base/bytes.h"
#include "gl/draw/vertex_feed.h"
#include "gpu/program/draw_state.h"

namespace paneless::gl {

// What only the compatibility profile makes of triangles.
enum class Shape : uint8_t { native, quads, quad_strip, polygon };

struct Primitive {
  gpu::Topology topology{};
  uint8_t list_vertices = 0;  // For each primitive of a list; 0 for a strip or a fan.
  bool closed = false;        // A line loop, drawn as a strip.
  PrimitiveKind kind = PrimitiveKind::triangles;
  Shape shape = Shape::native;
};

constexpr Primitive kQuads{.topology = gpu::Topology::triangles, .list_vertices = 4, .shape = Shape::quads};
constexpr Primitive kQuadStrip{.topology = gpu::Topology::triangles, .shape = Shape::quad_strip};
constexpr uint32_t kRestartIndex = ~0U;

constexpr uint32_t largest_index(gpu::IndexType type) {
  return ~0U >> (32 - 8 * gpu::index_size(type));
}

struct IndexList {
  Bytes data;
  gpu::IndexType type{};
  std::optional<uint32_t> restart;
};

// From the least index to the greatest, not counting restarts.
VertexRange vertices_of(const IndexList& indices);

// The same primitives in 32-bit indices. Loops are closed, and lists are left with no restarts.
std::vector<uint32_t> rewrite_indices(const IndexList& indices, const Primitive& primitive);

}  // namespace paneless::gl
