// What the host knows of polygons and lines before the vertex stage has run: which vertices and edges they
// have.
#pragma once

#include "gl/legacy/polygons.h"

namespace paneless::gl {

// One triangle of a polygon's fan, or one segment of a line, as the outline stage reads it.
struct FanRecord {
  uint32_t primitive_id = 0;
  uint32_t edges = 0;                     // Bit i: the one from corner i to the next is on the boundary.
  uint32_t provoking = 0;                 // Among its vertices.
  std::array<float, 3> stipple_starts{};  // How far along the pattern each edge starts, in pixels.
};

struct Fans {
  // For each record: its corners, the apex first; and three that with the apex span the polygon's plane.
  static constexpr uint32_t kVertices = 6;

  std::vector<uint32_t> indices;
  std::vector<FanRecord> records;
};

// How the stipple advances along a line: GL 2.1 §3.4.2 and §3.4.3.
enum class StippleRule : uint8_t { none, by_fragments, by_length };

// Whether glEdgeFlag may hide an edge. Strips and fans show all of theirs.
bool obeys_edge_flags(const Context& gl, const Primitive& primitive);
// A stipple that runs on from one edge to the next takes the positions, and under a vertex shader a wait for
// them. The draw must then be prepared again.
Fans fans_of(Context& gl, const DrawCall& call, bool is_flat, StippleRule stipple);

}  // namespace paneless::gl
