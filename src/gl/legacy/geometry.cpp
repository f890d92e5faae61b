#include "gl/legacy/geometry.h"

#include "gl/draw/checks.h"
#include "gl/fixed/state.h"
#include "gl/legacy/bound_array.h"
#include "gl/legacy/hooks.h"
#include "gl/legacy/reports/report.h"

namespace paneless::gl {
namespace {

bool can_tell_blocks_apart(const Context& gl, const DrawCache& cache) {
  const gpu::Program* program = cache.executable.program.get();
  return !program || !program->is_plain() || program->facts().reads_vertex_index ||
         gl.render.first_vertex_provokes || gl.fixed->line_stipple.enabled || needs_whole_primitives(gl);
}

DrawCall call_of(const Block& block, Buffer* elements) {
  DrawCall call{block.primitive, block.count};
  if (elements) {
    call.index_type = gpu::IndexType::u32;
    call.indices = block.first * sizeof(uint32_t);
    call.elements = elements;
  } else {
    call.first_vertex = static_cast<int32_t>(block.first);
  }
  return call;
}

// The host knows the positions that the fixed stage makes, and the samples unless the edges are aliased.
std::optional<std::vector<uint32_t>> sift(const Context& gl, const DrawCache& cache,
                                          const Geometry& geometry) {
  if (!geometry.sieve || !gl.fixed->engine->has_vertex_stage() || aliases_edges(gl, cache)) return {};
  return geometry.sieve->sift(cache.state, (gl.fixed->projection.top() * gl.fixed->modelview.top()).columns);
}

void draw_whole(Context& gl, DrawCache& cache, const Geometry& geometry) {
  const std::optional<std::vector<uint32_t>> seen = sift(gl, cache, geometry);
  submit_draw(gl, cache, seen ? with_list(geometry.whole, PrimitiveKind::triangles, *seen) : geometry.whole);
}

}  // namespace

bool can_join(std::span<const Block> blocks) {
  return blocks[0].primitive.kind <= PrimitiveKind::triangles;
}

void append_blocks(std::span<const Block> blocks, Vertices order, std::vector<uint32_t>& out) {
  for (const Block& block : blocks)
    append_list(block.primitive, order.subspan(block.first, block.count), false, out);
}

void draw_natively(Context& gl, const DrawCall& call) {
  DrawCache* cache = call.count ? prepare_draw(gl, call) : nullptr;
  if (cache) is_reporting(gl) ? report_draw(gl, *cache, call) : submit_native_draw(gl, *cache, call);
}

bool check_geometry(Context& gl, const std::shared_ptr<VertexArray>& array, const Primitive& primitive) {
  const BoundArray bound(gl, array);
  bool is_valid = false;
  gl.run_step([&] { is_valid = prepare_draw(gl, {primitive}) || gl.draws.is_suppressed(gl); });
  return is_valid;
}

void draw_geometry(Context& gl, const Geometry& geometry) {
  const BoundArray bound(gl, geometry.array);
  bool by_blocks = false;
  gl.run_step([&] {
    DrawCache* cache = prepare_draw(gl, {geometry.blocks[0].primitive});
    by_blocks = cache && (!can_join(geometry.blocks) || can_tell_blocks_apart(gl, *cache));
    if (cache && !by_blocks) draw_whole(gl, *cache, geometry);
  });
  if (!by_blocks) return;
  for (const Block& block : geometry.blocks) {
    const DrawCall call = call_of(block, geometry.array->elements.get());
    gl.run_step([&] {
      if (DrawCache* cache = prepare_draw(gl, call)) submit_draw(gl, *cache, call);
    });
  }
}

}  // namespace paneless::gl
