// The draws that Vulkan has no word for: quads and polygons, edge flags, and a polygon mode for each face.
// GL 4.6 compatibility §14.6.4.

#include "gl/draw/checks.h"
#include "gl/legacy/geometry.h"
#include "gl/legacy/hooks.h"
#include "gl/legacy/outlines.h"
#include "gl/legacy/override.h"
#include "gl/legacy/polygons.h"
#include "gl/legacy/reports/report.h"

namespace paneless::gl {
namespace {

using gpu::CullMode;
using gpu::PolygonMode;

bool makes_polygons(const Executable& executable, const Primitive& primitive) {
  const PrimitiveKind kind =
      executable.geometry_output.value_or(executable.tessellation_output.value_or(primitive.kind));
  return kind == PrimitiveKind::triangles || kind == PrimitiveKind::triangles_adjacency;
}

bool is_filled(const RenderState& render) {
  return render.polygon_mode == PolygonMode::fill && render.back_polygon_mode == PolygonMode::fill;
}

void draw_as_triangles(Context& gl, const DrawCall& call) {
  if (call.primitive.shape == Shape::native) return draw_natively(gl, call);
  std::vector<uint32_t> indices;
  for (const auto& run : vertex_runs(gl, call))
    append_list(call.primitive, run, gl.render.first_vertex_provokes, indices);
  draw_natively(gl, with_list(call, PrimitiveKind::triangles, indices));
}

// In the mode of the front face.
void draw_polygons(Context& gl, const DrawCache& cache, const DrawCall& call) {
  needs_outlines(gl, cache, call) ? draw_outlines(gl, cache, call) : draw_as_triangles(gl, call);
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
