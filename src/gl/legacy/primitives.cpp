// The draws that Vulkan has no word for: quads and polygons, edge flags, and a polygon mode for each face.
// GL 4.6 compatibility §14.6.4.

#include "gl/draw/checks.h"
#include "gl/legacy/geometry.h"
#include "gl/legacy/hooks.h"
#include "gl/legacy/marks.h"
#include "gl/legacy/outlines/fans.h"
#include "gl/legacy/outlines/stage.h"
#include "gl/legacy/override.h"
#include "gl/legacy/reports/report.h"
#include "gpu/record/query.h"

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

bool has_two_modes(const Context& gl, const DrawCache& cache, const DrawCall& call) {
  return gl.render.polygon_mode != gl.render.back_polygon_mode &&
         makes_polygons(cache.executable, call.primitive);
}

// With the device's rasterizer, in the mode of the front face.
void draw_plainly(Context& gl, const DrawCall& call, bool is_flat) {
  if (call.primitive.shape == Shape::native) return draw_natively(gl, call);
  std::vector<uint32_t> indices;
  for (const auto& run : vertex_runs(gl, call))
    append_list(call.primitive, run, {gl.render.first_vertex_provokes, is_flat}, indices);
  draw_natively(gl, with_list(call, PrimitiveKind::triangles, indices));
}

void draw_face(Context& gl, const DrawCall& call, bool is_flat, PolygonMode mode, CullMode other_face) {
  RenderState& render = gl.render;
  if (render.cull_face && render.cull_mode != other_face) return;
  const Marks marks(gl, Dirty::raster);
  const Override culling(render.cull_face, true);
  const Override culled(render.cull_mode, other_face);
  const Override front_mode(render.polygon_mode, mode);
  draw_plainly(gl, call, is_flat);
}

// For transform feedback and the queries that count primitives, where the draws that follow are hidden from
// those.
void draw_unseen(Context& gl, const DrawCall& call, bool is_flat) {
  if (!gl.draws.is_capturing() && gpu::count_only_samples(gl.draws.counters)) return;
  const Marks marks(gl, Dirty::raster);
  const Override discarding(gl.render.rasterizer_discard, true);
  draw_plainly(gl, call, is_flat);
}

void report(Context& gl, const DrawCache& cache, const DrawCall& call) {
  if (call.primitive.kind != PrimitiveKind::triangles || cache.executable.geometry_input)
    return report_draw(gl, cache, call);
  const bool is_flat = gl.fixed->lighting.flat_shading;
  if (is_filled(gl.render)) return draw_plainly(gl, call, is_flat);
  const Fans fans = fans_of(gl, call, is_flat, StippleRule::none);
  std::vector<uint32_t> corners;
  for (size_t i = 0; i < fans.indices.size(); i += Fans::kVertices)
    corners.insert(corners.end(), &fans.indices[i], &fans.indices[i + 3]);
  const Marks marks(gl, Dirty::raster);
  const Override apex_provokes(gl.render.first_vertex_provokes, true);
  report_draw(gl, cache, with_list(call, PrimitiveKind::triangles, corners), fans.records);
}

}  // namespace

bool needs_whole_primitives(const Context& gl) {
  return !is_filled(gl.render) || gl.render.polygon_smooth || gl.fixed->line_stipple.enabled ||
         is_reporting(gl);
}

bool is_legacy_draw(const Context& gl, const DrawCache& cache, const DrawCall& call) {
  if (call.primitive.shape != Shape::native) return true;
  if (!needs_whole_primitives(gl) && (gl.render.multisample || !gl.render.line_smooth)) return false;
  return is_reporting(gl) || has_two_modes(gl, cache, call) || outline_key(gl, cache, call);
}

void draw_legacy(Context& gl, DrawCache& cache, const DrawCall& call) {
  if (call.primitive.shape != Shape::native && cache.executable.geometry_input)
    return gl.error(GL_INVALID_OPERATION, "a geometry shader takes neither quads nor polygons");
  const bool is_flat = cache.executable.has_flat_varyings;
  const std::optional<OutlineKey> outlines = outline_key(gl, cache, call);
  if (!outlines && !is_reporting(gl) && !has_two_modes(gl, cache, call))
    return draw_plainly(gl, call, is_flat);

  if (is_reporting(gl)) {
    report(gl, cache, call);
  } else if (outlines) {
    draw_unseen(gl, call, is_flat);
    draw_outlines(gl, cache, call, *outlines);
  } else {
    draw_face(gl, call, is_flat, gl.render.back_polygon_mode, CullMode::front);
    draw_face(gl, call, is_flat, gl.render.polygon_mode, CullMode::back);
  }
  prepare_draw(gl, call);  // For the next draw of the same command.
}

}  // namespace paneless::gl
