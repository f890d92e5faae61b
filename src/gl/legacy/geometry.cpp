#include "gl/legacy/geometry.h"

#include "gl/draw/checks.h"
#include "gl/fixed/state.h"
#include "gl/legacy/bound_array.h"
#include "gl/legacy/hooks.h"
#include "gl/legacy/marks.h"
#include "gl/legacy/override.h"
#include "gl/legacy/reports/report.h"
#include "gl/legacy/state.h"

namespace paneless::gl {
namespace {

// The colour of the vertices is then a uniform too (GL 2.1 §2.14.3).
bool shaders_track_color(const Context& gl) {
  return gl.fixed->lighting.color_material && gl.fixed->engine->shaders_read_material() &&
         gl.vertices.array->is_enabled(array_of(kColorAttribute));
}

bool can_tell_blocks_apart(const Context& gl, const DrawCache& cache) {
  const gpu::Program* program = cache.executable.program.get();
  return !program || !program->is_plain() || program->facts().reads_vertex_index ||
         gl.render.first_vertex_provokes || needs_whole_primitives(gl) || shaders_track_color(gl);
}

void draw_block(Context& gl, const Geometry& geometry, const Block& block) {
  DrawCall call{block.primitive, block.count};
  if (geometry.elements) {
    call.index_type = gpu::IndexType::u32;
    call.indices = geometry.offset + block.first * sizeof(uint32_t);
    call.elements = geometry.elements;
  } else {
    call.first_vertex = static_cast<int32_t>(block.first);
  }
  const bool tracks = block.color && shaders_track_color(gl);
  Vec4& current = gl.fixed->current[kColorAttribute];
  const Marks marks(gl, tracks ? Dirty::fixed_current : Flags<Dirty>());
  const Override color(current, tracks ? block.color.value_or(current) : current);
  if (DrawCache* cache = prepare_draw(gl, call)) submit_draw(gl, *cache, call);
}

}  // namespace

const std::shared_ptr<VertexArray>& geometry_array(Context& gl) {
  std::shared_ptr<VertexArray>& array = gl.legacy->geometry_array;
  if (!array) array = std::make_shared<VertexArray>(0);
  return array;
}

bool can_join(std::span<const Block> blocks) {
  return blocks[0].primitive.kind <= PrimitiveKind::triangles;
}

void append_blocks(std::span<const Block> blocks, Vertices order, bool is_flat, std::vector<uint32_t>& out) {
  for (const Block& block : blocks)
    append_list(block.primitive, order.subspan(block.first, block.count), {.is_flat = is_flat}, out);
}

void draw_natively(Context& gl, const DrawCall& call) {
  DrawCache* cache = call.count ? prepare_draw(gl, call) : nullptr;
  if (cache) is_reporting(gl) ? report_draw(gl, *cache, call) : submit_native_draw(gl, *cache, call);
}

bool check_geometry(Context& gl, const Primitive& primitive) {
  VertexLayout{.columns = 1}.describe(*geometry_array(gl), nullptr);
  const BoundArray bound(gl, geometry_array(gl));
  return prepare_draw(gl, {primitive}) || gl.draws.is_suppressed(gl);
}

void draw_geometry(Context& gl, const Geometry& geometry) {
  const BoundArray bound(gl, geometry_array(gl));
  DrawCache* cache = prepare_draw(gl, {geometry.blocks[0].primitive});
  if (!cache) return;
  if (can_join(geometry.blocks) && !can_tell_blocks_apart(gl, *cache))
    return submit_draw(gl, *cache, geometry.whole(*cache));
  for (const Block& block : geometry.blocks) draw_block(gl, geometry, block);
}

}  // namespace paneless::gl
