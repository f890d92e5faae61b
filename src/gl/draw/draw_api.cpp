// Drawing commands: ES 3.1 §10.5.
#include "gl/buffer/buffer.h"
#include "gl/chapter.h"
#include "gl/draw/capture.h"
#include "gl/draw/draw_call.h"
#include "gl/vertex/vertex_array.h"
#include "gpu/program/pipeline.h"

namespace paneless::gl {
namespace {

using gpu::Topology;

constexpr EnumRow<Primitive> kPrimitives[] = {
    {GL_TRIANGLES, {Topology::triangles, 3}},    {GL_TRIANGLE_STRIP, {Topology::triangle_strip}},
    {GL_TRIANGLE_FAN, {Topology::triangle_fan}}, {GL_LINES, {Topology::lines, 2}},
    {GL_LINE_STRIP, {Topology::line_strip}},     {GL_LINE_LOOP, {Topology::line_strip, 0, true}},
    {GL_POINTS, {Topology::points, 1}},
};

constexpr EnumRow<gpu::IndexType> kIndexTypes[] = {
    {GL_UNSIGNED_SHORT, gpu::IndexType::u16},
    {GL_UNSIGNED_INT, gpu::IndexType::u32, es30 | OES_element_index_uint},
    {GL_UNSIGNED_BYTE, gpu::IndexType::u8},
};

std::optional<DrawCall> check_call(Context& gl, GLenum mode, GLsizei count, GLsizei instances) {
  const auto* primitive = gl.look_up(kPrimitives, mode, "primitive mode");
  if (!primitive) return std::nullopt;
  if (count < 0) return gl.fail(GL_INVALID_VALUE, "the count is negative");
  if (instances < 0) return gl.fail(GL_INVALID_VALUE, "the instance count is negative");
  return DrawCall{primitive->value, static_cast<uint32_t>(count), static_cast<uint32_t>(instances)};
}

bool check_not_capturing(Context& gl) {
  return !gl.draws.is_capturing() ||
         gl.fail(GL_INVALID_OPERATION, "transform feedback takes only direct draws of arrays");
}

bool check_elements(Context& gl, GLenum type, DrawCall& call) {
  const auto* index_type = gl.look_up(kIndexTypes, type, "index type");
  if (!index_type) return false;
  call.index_type = index_type->value;
  const Buffer* elements = gl.vertices.array->elements.get();
  return !elements || !elements->is_locked() || gl.fail(GL_INVALID_OPERATION, "the element buffer is mapped");
}

DrawCache* prepare(Context& gl, const DrawCall& call) {
  if (!gl.fixed) return update_draw_cache(gl);
  const Topology kind = gpu::class_of(call.primitive.topology);
  return update_fixed_draw_cache(gl, kind == Topology::triangles ? Figure::triangles
                                     : kind == Topology::lines   ? Figure::lines
                                                                 : Figure::points);
}

void DrawArraysInstanced(Context& gl, GLenum mode, GLint first, GLsizei count, GLsizei instances) {
  auto call = check_call(gl, mode, count, instances);
  if (!call) return;
  if (first < 0) return gl.error(GL_INVALID_VALUE, "the first vertex is negative");
  call->first_vertex = first;
  DrawCache* cache = prepare(gl, *call);
  if (!cache) return;
  if (gl.draws.is_capturing()) return draw_and_capture(gl, *cache, mode, *call);
  submit_draw(gl, *cache, *call);
}

void DrawArrays(Context& gl, GLenum mode, GLint first, GLsizei count) {
  DrawArraysInstanced(gl, mode, first, count, 1);
}

void DrawElementsInstanced(Context& gl, GLenum mode, GLsizei count, GLenum type, const void* indices,
                           GLsizei instances) {
  auto call = check_call(gl, mode, count, instances);
  if (!call || !check_elements(gl, type, *call) || !check_not_capturing(gl)) return;
  call->indices = reinterpret_cast<uintptr_t>(indices);
  if (DrawCache* cache = prepare(gl, *call)) submit_draw(gl, *cache, *call);
}

void DrawElements(Context& gl, GLenum mode, GLsizei count, GLenum type, const void* indices) {
  DrawElementsInstanced(gl, mode, count, type, indices, 1);
}

// The range is only a promise, and safety does not rest on it.
void DrawRangeElements(Context& gl, GLenum mode, GLuint start, GLuint end, GLsizei count, GLenum type,
                       const void* indices) {
  if (end < start) return gl.error(GL_INVALID_VALUE, "the range ends before it starts");
  DrawElementsInstanced(gl, mode, count, type, indices, 1);
}

void draw_indirect(Context& gl, const DrawCall& call, const void* indirect) {
  const auto offset = reinterpret_cast<GLintptr>(indirect);
  const VertexArray& array = *gl.vertices.array;
  if (!check_indirect_buffer(gl, gl.buffers.draw_indirect.get(), offset,
                             indirect_command_size(call.index_type.has_value())) ||
      !check_not_capturing(gl)) {
    return;
  }
  if (array.name == 0) return gl.error(GL_INVALID_OPERATION, "no vertex array object is bound");
  if (call.index_type && !array.elements) return gl.error(GL_INVALID_OPERATION, "no element buffer is bound");
  for (uint32_t i : SetBits(array.enabled)) {
    if (!array.binding_of(i).buffer) return gl.error(GL_INVALID_OPERATION, "attribute %u has no buffer", i);
  }
  if (DrawCache* cache = prepare(gl, call)) submit_indirect_draw(gl, *cache, call, offset);
}

void DrawArraysIndirect(Context& gl, GLenum mode, const void* indirect) {
  if (const auto call = check_call(gl, mode, 0, 0)) draw_indirect(gl, *call, indirect);
}

void DrawElementsIndirect(Context& gl, GLenum mode, GLenum type, const void* indirect) {
  auto call = check_call(gl, mode, 0, 0);
  if (call && check_elements(gl, type, *call)) draw_indirect(gl, *call, indirect);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY(DrawArrays, any_api),        GL_DRAW_ENTRY(DrawArraysIndirect, es31),
    GL_DRAW_ENTRY(DrawArraysInstanced, es30),  GL_DRAW_ENTRY(DrawElements, any_api),
    GL_DRAW_ENTRY(DrawElementsIndirect, es31), GL_DRAW_ENTRY(DrawElementsInstanced, es30),
    GL_DRAW_ENTRY(DrawRangeElements, es30),
};

}  // namespace

const Chapter kDrawChapter{kEntryPoints};

}  // namespace paneless::gl
