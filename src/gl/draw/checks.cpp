#include "gl/draw/checks.h"

#include "gl/buffer/buffer.h"
#include "gl/context/context.h"
#include "gl/draw/feedback.h"
#include "gl/legacy/hooks.h"
#include "gl/vertex/vertex_array.h"

namespace paneless::gl {
namespace {

using gpu::Topology;
using enum PrimitiveKind;

constexpr EnumRow<Primitive> kPrimitives[] = {
    {GL_TRIANGLES, {Topology::triangles, 3}},
    {GL_TRIANGLE_STRIP, {Topology::triangle_strip}},
    {GL_TRIANGLE_FAN, {Topology::triangle_fan}},
    {GL_LINES, {Topology::lines, 2, false, lines}},
    {GL_LINE_STRIP, {Topology::line_strip, 0, false, lines}},
    {GL_LINE_LOOP, {Topology::line_strip, 0, true, lines}},
    {GL_POINTS, {Topology::points, 1, false, points}},
    {GL_LINES_ADJACENCY, {Topology::lines_adjacency, 4, false, lines_adjacency}, geometry_shaders},
    {GL_LINE_STRIP_ADJACENCY, {Topology::line_strip_adjacency, 0, false, lines_adjacency}, geometry_shaders},
    {GL_TRIANGLES_ADJACENCY,
     {Topology::triangles_adjacency, 6, false, triangles_adjacency},
     geometry_shaders},
    {GL_TRIANGLE_STRIP_ADJACENCY,
     {Topology::triangle_strip_adjacency, 0, false, triangles_adjacency},
     geometry_shaders},
    {GL_PATCHES, {Topology::patches, 0, false, patches}, tessellation_shaders},
    {GL_QUADS, kQuads, compat},
    {GL_QUAD_STRIP, kQuadStrip, compat},
    {GL_POLYGON, {.topology = Topology::triangles, .shape = Shape::polygon}, compat},
};

constexpr EnumRow<gpu::IndexType> kIndexTypes[] = {
    {GL_UNSIGNED_SHORT, gpu::IndexType::u16},
    {GL_UNSIGNED_INT, gpu::IndexType::u32, es30 | OES_element_index_uint},
    {GL_UNSIGNED_BYTE, gpu::IndexType::u8},
};

// GL 4.6 §10.3.6
std::optional<uint32_t> restart_index(const Context& gl, const DrawCall& call) {
  if (call.primitive.kind == patches) return std::nullopt;
  const uint32_t largest = largest_index(*call.index_type);
  if (gl.render.primitive_restart_fixed_index) return largest;
  if (gl.render.primitive_restart && gl.render.restart_index <= largest) return gl.render.restart_index;
  return std::nullopt;
}

// Each stage must take what the one before it makes.
bool check_stages(Context& gl, const Executable& executable, PrimitiveKind kind) {
  if ((kind == patches) != executable.tessellation_output.has_value())
    return gl.fail(GL_INVALID_OPERATION, "GL_PATCHES and a tessellation evaluation shader need each other");
  kind = executable.tessellation_output.value_or(kind);
  if (executable.geometry_input.value_or(kind) != kind)
    return gl.fail(GL_INVALID_OPERATION, "the geometry shader takes another kind of primitive");
  if (!gl.draws.is_capturing()) return true;
  kind = executable.geometry_output.value_or(kind == lines_adjacency       ? lines
                                             : kind == triangles_adjacency ? triangles
                                                                           : kind);
  return kind == gl.draws.feedback->mode ||
         gl.fail(GL_INVALID_OPERATION, "the primitives are not those of glBeginTransformFeedback");
}

}  // namespace

std::optional<DrawCall> check_call(Context& gl, GLenum mode, GLsizei count, GLsizei instances) {
  const auto* primitive = gl.look_up(kPrimitives, mode, "primitive mode");
  std::optional<DrawCall> call;  // Filled in place, as a copy would stall on the stores before it.
  if (primitive && (count < 0 || instances < 0)) {
    gl.error(GL_INVALID_VALUE, "the %s is negative", count < 0 ? "count" : "instance count");
  } else if (primitive) {
    call.emplace().primitive = primitive->value;
    call->count = count;
    call->instances = instances;
  }
  return call;
}

std::optional<DrawCall> check_indexed_call(Context& gl, GLenum mode, GLsizei count, GLenum type,
                                           GLsizei instances) {
  std::optional<DrawCall> call = check_call(gl, mode, count, instances);
  const auto* index_type = call ? gl.look_up(kIndexTypes, type, "index type") : nullptr;
  Buffer* elements = gl.vertices.array->elements.get();
  if (!index_type || (elements && !check_not_locked(gl, *elements)) || !check_capture_takes_all(gl))
    return std::nullopt;
  call->index_type = index_type->value;
  call->elements = elements;
  call->restart = restart_index(gl, *call);
  return call;
}

bool check_capture_takes_all(Context& gl) {
  return gl.has(geometry_shaders) || !gl.draws.is_capturing() ||
         gl.fail(GL_INVALID_OPERATION, "transform feedback takes only direct draws of arrays");
}

DrawCache* prepare_draw(Context& gl, const DrawCall& call) {
  if (gl.legacy && records_draws(gl)) return &cache_of(gl);
  if (gl.has(core) && gl.vertices.array->name == 0)
    gl.warn("no vertex array object is bound, so a default one stands in");
  const PrimitiveKind kind = call.primitive.kind;
  DrawCache* cache = gl.fixed ? update_fixed_draw_cache(gl, figure_of(kind)) : update_draw_cache(gl);
  if (!cache || (cache->executable.program && !check_stages(gl, cache->executable, kind))) return nullptr;
  Condition& condition = gl.draws.condition;
  return !condition.query || condition.suits_device(gl) || !condition.fails(gl) ? cache : nullptr;
}

}  // namespace paneless::gl
