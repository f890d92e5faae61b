// Takes strips, fans, loops, quads and polygons apart: GL 4.6 compatibility §10.1 and §13.4.
#pragma once

#include <algorithm>
#include <vector>

#include "gl/draw/draw_call.h"

namespace paneless::gl {

using Vertices = std::span<const uint32_t>;

// A count needs no memory behind it, so a wrong one could otherwise exhaust the host.
constexpr uint32_t kMostHostVertices = 1 << 26;

// The indices of a draw, before its first vertex is added, with a run between each two restarts.
std::vector<std::vector<uint32_t>> vertex_runs(Context& gl, const DrawCall& call);

// How polygons become fans of triangles.
struct Cut {
  bool first_provokes = false;
  // Other drivers cut a quad from its first corner. But its last one provokes, in either convention, so with
  // flat varyings both triangles need that.
  bool is_flat = false;
};

// Calls visit(corners) for each polygon of a run. The corners keep their winding, and end with the apex of
// the fan. That is the one that provokes, if it matters.
template <class Visit>
void for_each_polygon(const Primitive& primitive, Vertices run, Cut cut, Visit visit) {
  const bool first_provokes = cut.first_provokes;
  const auto corners = [&](auto... at) { visit(Vertices(std::array{run[at]...})); };
  const size_t count = run.size();
  if (primitive.shape == Shape::quads) {
    for (size_t i = 0; i + 3 < count; i += 4)
      cut.is_flat ? visit(run.subspan(i, 4)) : corners(i + 1, i + 2, i + 3, i);
  } else if (primitive.shape == Shape::quad_strip) {
    for (size_t i = 0; i + 3 < count; i += 2) corners(i + 2, i, i + 1, i + 3);
  } else if (primitive.shape == Shape::polygon) {
    std::vector<uint32_t> turned(run.begin(), run.end());
    if (count < 3) return;
    std::rotate(turned.begin(), turned.begin() + 1, turned.end());
    visit(Vertices(turned));
  } else if (primitive.topology == gpu::Topology::triangle_fan) {
    for (size_t i = 1; i + 1 < count; ++i) first_provokes ? corners(i + 1, 0U, i) : corners(0U, i, i + 1);
  } else {
    const bool is_strip = primitive.topology == gpu::Topology::triangle_strip;
    for (size_t i = 0; i + 2 < count; i += is_strip ? 1 : 3) {
      const size_t odd = is_strip ? i % 2 : 0;
      first_provokes ? corners(i + 1 + odd, i + 2 - odd, i) : corners(i + odd, i + 1 - odd, i + 2);
    }
  }
}

// Independent points, lines or triangles.
Primitive list_of(PrimitiveKind kind);
// Appends the indices with which list_of() its kind draws the run.
void append_list(const Primitive& primitive, Vertices run, Cut cut, std::vector<uint32_t>& out);
// The same draw, with indices that the host has made.
DrawCall with_list(DrawCall call, PrimitiveKind kind, Vertices indices);

}  // namespace paneless::gl
