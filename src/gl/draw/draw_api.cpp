// Direct drawing commands: GL 4.6 §10.4.
#include "gl/api/api_table.h"
#include "gl/api/parameter.h"
#include "gl/buffer/buffer.h"
#include "gl/draw/capture.h"
#include "gl/draw/checks.h"

namespace paneless::gl {
namespace {

void submit_arrays(Context& gl, DrawCache& cache, const DrawCall& call) {
  if (gl.draws.is_capturing() && !gl.has(geometry_shaders)) return draw_and_capture(gl, cache, call);
  submit_draw(gl, cache, call);
}

void DrawArraysInstancedBaseInstance(Context& gl, GLenum mode, GLint first, GLsizei count, GLsizei instances,
                                     GLuint first_instance) {
  auto call = check_call(gl, mode, count, instances);
  if (!call) return;
  if (first < 0) return gl.error(GL_INVALID_VALUE, "the first vertex is negative");
  call->first_vertex = first;
  call->first_instance = first_instance;
  if (DrawCache* cache = prepare_draw(gl, *call)) submit_arrays(gl, *cache, *call);
}

void DrawArraysInstanced(Context& gl, GLenum mode, GLint first, GLsizei count, GLsizei instances) {
  DrawArraysInstancedBaseInstance(gl, mode, first, count, instances, 0);
}

void DrawArrays(Context& gl, GLenum mode, GLint first, GLsizei count) {
  DrawArraysInstanced(gl, mode, first, count, 1);
}

// The arguments that a form of the call lacks are the last ones.
void draw_elements(Context& gl, GLenum mode, GLsizei count, GLenum type, const void* indices,
                   GLsizei instances = 1, GLint base_vertex = 0, GLuint first_instance = 0) {
  auto call = check_indexed_call(gl, mode, count, type, instances);
  if (!call) return;
  call->indices = reinterpret_cast<uintptr_t>(indices);
  call->first_vertex = base_vertex;
  call->first_instance = first_instance;
  if (DrawCache* cache = prepare_draw(gl, *call)) submit_draw(gl, *cache, *call);
}

template <class... Arguments>
void DrawElements(Context& gl, Arguments... arguments) {
  draw_elements(gl, arguments...);
}

void DrawElementsBaseVertex(Context& gl, GLenum mode, GLsizei count, GLenum type, const void* indices,
                            GLint base_vertex) {
  draw_elements(gl, mode, count, type, indices, 1, base_vertex);
}

void DrawElementsInstancedBaseInstance(Context& gl, GLenum mode, GLsizei count, GLenum type,
                                       const void* indices, GLsizei instances, GLuint first_instance) {
  draw_elements(gl, mode, count, type, indices, instances, 0, first_instance);
}

// The range is only a promise, and safety does not rest on it.
template <class... BaseVertex>
void DrawRangeElements(Context& gl, GLenum mode, GLuint start, GLuint end, GLsizei count, GLenum type,
                       const void* indices, BaseVertex... base_vertex) {
  if (end < start) return gl.error(GL_INVALID_VALUE, "the range ends before it starts");
  draw_elements(gl, mode, count, type, indices, 1, base_vertex...);
}

bool check_not_negative(Context& gl, const GLint* values, GLsizei count) {
  if (count > 0 && !check_values(gl, values)) return false;
  return std::all_of(values, values + count, [](GLint value) { return value >= 0; }) ||
         gl.fail(GL_INVALID_VALUE, "a count or a first vertex is negative");
}

// Those of the draws from `call.id` on that `range_of` has a range for go to the device together.
template <class RangeOf>
void submit_together(Context& gl, DrawCache& cache, DrawCall& call, GLsizei draws, RangeOf range_of) {
  if (!takes_ranges(gl, cache, call)) return;
  gpu::DrawRange ranges[gpu::kMostDrawRanges];
  for (size_t count = std::size(ranges); count == std::size(ranges); call.id += static_cast<int32_t>(count)) {
    const size_t most = std::min<size_t>(draws - call.id, std::size(ranges));
    for (count = 0; count < most && range_of(call.id + count, ranges[count]);) ++count;
    if (count > 0) submit_ranges(gl, cache, call, {ranges, count});
  }
}

void MultiDrawArrays(Context& gl, GLenum mode, const GLint* firsts, const GLsizei* counts, GLsizei draws) {
  auto call = check_call(gl, mode, draws, 1);
  if (!call || !check_not_negative(gl, counts, draws) || !check_not_negative(gl, firsts, draws)) return;
  DrawCache* cache = prepare_draw(gl, *call);
  if (!cache) return;
  submit_together(gl, *cache, *call, draws, [&](size_t i, gpu::DrawRange& range) {
    range = {static_cast<uint32_t>(firsts[i]), static_cast<uint32_t>(counts[i]), 0};
    return true;
  });
  for (; call->id < draws; ++call->id) {
    call->first_vertex = firsts[call->id];
    call->count = counts[call->id];
    submit_arrays(gl, *cache, *call);
  }
}

void MultiDrawElementsBaseVertex(Context& gl, GLenum mode, const GLsizei* counts, GLenum type,
                                 const void* const* indices, GLsizei draws, const GLint* base_vertices) {
  auto call = check_indexed_call(gl, mode, draws, type, 1);
  if (!call || !check_not_negative(gl, counts, draws) || (draws > 0 && !check_values(gl, indices))) return;
  DrawCache* cache = prepare_draw(gl, *call);
  if (!cache) return;
  const auto shift = static_cast<uint32_t>(*call->index_type);
  const uint64_t stored = call->elements ? std::min<uint64_t>(call->elements->size() >> shift, INT32_MAX) : 0;
  submit_together(gl, *cache, *call, draws, [&](size_t i, gpu::DrawRange& range) {
    const auto offset = reinterpret_cast<uintptr_t>(indices[i]);
    const uint64_t first = offset >> shift;
    range = {static_cast<uint32_t>(first), static_cast<uint32_t>(counts[i]),
             base_vertices ? base_vertices[i] : 0};
    return first << shift == offset && first < stored && range.count <= stored - first;
  });
  for (; call->id < draws; ++call->id) {
    call->count = counts[call->id];
    call->indices = reinterpret_cast<uintptr_t>(indices[call->id]);
    call->first_vertex = base_vertices ? base_vertices[call->id] : 0;
    submit_draw(gl, *cache, *call);
  }
}

void MultiDrawElements(Context& gl, GLenum mode, const GLsizei* counts, GLenum type,
                       const void* const* indices, GLsizei draws) {
  MultiDrawElementsBaseVertex(gl, mode, counts, type, indices, draws, nullptr);
}

constexpr Features kInstances = es30 | EXT_draw_instanced;
constexpr Features kMultiDraws = EXT_multi_draw_arrays | desktop;

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY(DrawArrays, any_api),
    GL_DRAW_ENTRY(DrawArraysInstanced, kInstances),
    GL_DRAW_ENTRY(DrawArraysInstancedBaseInstance, ARB_base_instance),
    GL_DRAW_ENTRY(DrawElements, any_api),
    GL_DRAW_ENTRY(DrawElementsBaseVertex, base_vertices),
    GL_DRAW_ENTRY_AS(DrawElementsInstanced, DrawElements, kInstances),
    GL_DRAW_ENTRY(DrawElementsInstancedBaseInstance, ARB_base_instance),
    GL_DRAW_ENTRY_AS(DrawElementsInstancedBaseVertex, DrawElements, base_vertices),
    GL_DRAW_ENTRY_AS(DrawElementsInstancedBaseVertexBaseInstance, DrawElements, ARB_base_instance),
    GL_DRAW_ENTRY(DrawRangeElements, es30),
    GL_DRAW_ENTRY_AS(DrawRangeElementsBaseVertex, DrawRangeElements, base_vertices),
    GL_DRAW_ENTRY(MultiDrawArrays, kMultiDraws),
    GL_DRAW_ENTRY(MultiDrawElements, kMultiDraws),
    GL_DRAW_ENTRY(MultiDrawElementsBaseVertex, kMultiDraws),
};

}  // namespace

const ApiTable kDrawApi{kEntryPoints};

}  // namespace paneless::gl
