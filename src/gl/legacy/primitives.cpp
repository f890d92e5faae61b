// The draws that Vulkan has no word for: quads and polygons, edge flags, and a polygon mode for each face.
// GL 4.6 compatibility §14.6.4.

#include "gl/draw/checks.h"
#include "gl/legacy/attribute.h"
#include "gl/legacy/geometry.h"
#include "gl/legacy/hooks.h"
#include "gl/legacy/override.h"
#include "gl/legacy/polygons.h"
#include "gl/legacy/reports/report.h"
#include "gl/program/objects.h"

namespace paneless::gl {
namespace {

using gpu::CullMode;
using gpu::PolygonMode;

constexpr uint32_t kEdgeFlags = array_of(kEdgeFlagAttribute);

bool makes_polygons(const Executable& executable, const Primitive& primitive) {
  const PrimitiveKind kind =
      executable.geometry_output.value_or(executable.tessellation_output.value_or(primitive.kind));
  return kind == PrimitiveKind::triangles || kind == PrimitiveKind::triangles_adjacency;
}

bool is_filled(const RenderState& render) {
  return render.polygon_mode == PolygonMode::fill && render.back_polygon_mode == PolygonMode::fill;
}

// Strips and fans show all of their edges.
bool obeys_edge_flags(const Context& gl, const Primitive& primitive) {
  return (primitive.list_vertices != 0 || primitive.shape == Shape::polygon) &&
         (gl.vertices.array->is_enabled(kEdgeFlags) || gl.fixed->current[kEdgeFlagAttribute][0] == 0);
}

void draw_natively(Context& gl, const DrawCall& call) {
  DrawCache* cache = call.count ? prepare_draw(gl, call) : nullptr;
  if (cache) is_reporting(gl) ? report_draw(gl, *cache, call) : submit_native_draw(gl, *cache, call);
}

void draw_as_triangles(Context& gl, const DrawCall& call) {
  if (call.primitive.shape == Shape::native) return draw_natively(gl, call);
  std::vector<uint32_t> indices;
  for (const auto& run : vertex_runs(gl, call))
    append_list(call.primitive, run, gl.render.first_vertex_provokes, indices);
  draw_natively(gl, with_list(call, PrimitiveKind::triangles, indices));
}

// For the fixed vertex stage. The determinant has the sign of the area even where w is negative.
bool is_culled(Context& gl, const Matrix& transform, Vertices corners, int32_t first_vertex) {
  if (!gl.render.cull_face || gl.render.cull_mode == CullMode::both) return gl.render.cull_face;
  const auto place = [&](size_t i) {
    return transform * fetch_attribute(gl, 0, corners[i] + first_vertex).floats();
  };
  const Vec4 a = place(0);
  Vec4 b = place(1);
  float area = 0;
  for (size_t i = 2; i < corners.size(); ++i) {
    const Vec4 c = place(i);
    area += a[0] * (b[1] * c[3] - c[1] * b[3]) - a[1] * (b[0] * c[3] - c[0] * b[3]) +
            a[3] * (b[0] * c[1] - c[0] * b[1]);
    b = c;
  }
  const bool is_front = (area > 0) != gl.render.front_is_clockwise;
  return is_front == (gl.render.cull_mode == CullMode::front);
}

// Adds a copy of a vertex that has the colours and the normal of another.
void add_flat_vertex(Context& gl, Assembly& assembly, uint32_t vertex, uint32_t provoking) {
  constexpr uint32_t kFlat = 1U << array_of(kColorAttribute) | 1U << array_of(kSecondaryColorAttribute) |
                             1U << array_of(kNormalAttribute);
  for (const uint32_t array : SetBits((gl.vertices.array->enabled & ~(1U << kFirstConventionalArray)) | 1))
    assembly.put(fetch_attribute(gl, array, kFlat >> array & 1 ? provoking : vertex));
  assembly.add_vertex();
}

// The device would show every edge of every triangle, so it gets only the triangles that do. The outline of
// any other polygon becomes lines or points.
void draw_outlines(Context& gl, const DrawCall& call) {
  const bool as_lines = gl.render.polygon_mode == PolygonMode::line;
  const bool has_flags = obeys_edge_flags(gl, call.primitive);
  const bool first_provokes = gl.render.first_vertex_provokes;
  const Matrix transform = gl.fixed->projection.top() * gl.fixed->modelview.top();
  const auto starts_edge = [&](uint32_t vertex) {
    return !has_flags || fetch_attribute(gl, kEdgeFlags, vertex + call.first_vertex).floats()[0] != 0;
  };
  std::vector<uint32_t> triangles;
  std::vector<uint32_t> outlines;
  const PrimitiveKind kind = as_lines ? PrimitiveKind::lines : PrimitiveKind::points;
  Assembly flat_outlines;
  flat_outlines.begin(list_of(kind));
  const auto add_vertex = [&](uint32_t vertex, uint32_t provoking) {
    if (!gl.fixed->lighting.flat_shading || call.instances != 1) return outlines.push_back(vertex);
    add_flat_vertex(gl, flat_outlines, vertex + call.first_vertex, provoking + call.first_vertex);
  };
  const auto add = [&](Vertices corners) {
    if (corners.size() == 3 && std::ranges::all_of(corners, starts_edge))
      return append_list({.shape = Shape::polygon}, std::array{corners[2], corners[0], corners[1]},
                         first_provokes, triangles);
    if (is_culled(gl, transform, corners, call.first_vertex)) return;
    for (size_t i = 0; i < corners.size(); ++i) {
      if (!starts_edge(corners[i])) continue;
      add_vertex(corners[i], corners.back());
      if (as_lines) add_vertex(corners[(i + 1) % corners.size()], corners.back());
    }
  };
  for (const auto& run : vertex_runs(gl, call)) for_each_polygon(call.primitive, run, first_provokes, add);
  draw_natively(gl, with_list(call, PrimitiveKind::triangles, triangles));
  draw_natively(gl, with_list(call, kind, outlines));
  flat_outlines.end();
  if (flat_outlines.blocks().empty()) return;
  const auto array = std::make_shared<VertexArray>(0);
  flat_outlines.describe(*array, nullptr);
  draw_geometry(gl, {array, flat_outlines.blocks(), {list_of(kind), flat_outlines.vertex_count()}});
}

// In the mode of the front face.
void draw_polygons(Context& gl, const DrawCache& cache, const DrawCall& call) {
  const bool hides_edges = gl.render.polygon_mode != PolygonMode::fill &&
                           call.primitive.kind == PrimitiveKind::triangles &&
                           (call.primitive.shape != Shape::native || obeys_edge_flags(gl, call.primitive));
  const bool can_cull =
      !gl.render.cull_face || !linked_stage(program_for(gl.programs, Stage::vertex), Stage::vertex);
  const bool can_outline = can_cull && !cache.executable.geometry_input && !gl.draws.is_capturing();
  if (hides_edges && can_outline) return draw_outlines(gl, call);
  draw_as_triangles(gl, call);
}

void draw_face(Context& gl, const DrawCache& cache, const DrawCall& call, PolygonMode mode,
               CullMode other_face) {
  RenderState& render = gl.render;
  if (render.cull_face && render.cull_mode != other_face) return;
  const Override culling(render.cull_face, true);
  const Override culled(render.cull_mode, other_face);
  const Override front_mode(render.polygon_mode, mode);
  gl.touch(Dirty::raster);
  draw_polygons(gl, cache, call);
}

}  // namespace

bool needs_whole_primitives(const Context& gl) {
  return !is_filled(gl.render) || is_reporting(gl);
}

bool is_legacy_draw(const Context& gl, const DrawCache& cache, const DrawCall& call) {
  return call.primitive.shape != Shape::native || is_reporting(gl) ||
         (needs_whole_primitives(gl) && makes_polygons(cache.executable, call.primitive));
}

void draw_legacy(Context& gl, DrawCache& cache, const DrawCall& call) {
  const RenderState& render = gl.render;
  if (call.primitive.shape != Shape::native && cache.executable.geometry_input)
    return gl.error(GL_INVALID_OPERATION, "a geometry shader takes neither quads nor polygons");
  if (is_filled(render) && !is_reporting(gl)) return draw_as_triangles(gl, call);

  gl.claim_objects();  // None of several draws may be left to run twice.
  if (render.polygon_mode == render.back_polygon_mode || !makes_polygons(cache.executable, call.primitive)) {
    draw_polygons(gl, cache, call);
  } else {
    draw_face(gl, cache, call, render.back_polygon_mode, CullMode::front);
    draw_face(gl, cache, call, render.polygon_mode, CullMode::back);
    gl.touch(Dirty::raster);
  }
  prepare_draw(gl, call);  // For the next draw of the same command.
}

}  // namespace paneless::gl
