// Draws whose counts are on the device: GL 4.6 §10.4 and §13.3.3.
#include "gl/api/api_table.h"
#include "gl/buffer/buffer.h"
#include "gl/draw/checks.h"
#include "gl/draw/feedback.h"
#include "gl/vertex/vertex_array.h"

namespace paneless::gl {
namespace {

bool check_arrays(Context& gl, const DrawCall& call) {
  const VertexArray& array = *gl.vertices.array;
  if (array.name == 0 && !gl.has(compat))
    return gl.fail(GL_INVALID_OPERATION, "no vertex array object is bound");
  if (call.index_type && !array.elements) return gl.fail(GL_INVALID_OPERATION, "no element buffer is bound");
  for (uint32_t i : SetBits(gl.has(es) ? array.enabled : 0)) {
    if (!array.binding_of(i).buffer) return gl.fail(GL_INVALID_OPERATION, "attribute %u has no buffer", i);
  }
  return true;
}

void draw_indirect(Context& gl, const std::optional<DrawCall>& call, const void* indirect, GLsizei count = 1,
                   GLsizei stride = 0, std::optional<GLintptr> count_offset = std::nullopt) {
  if (!call) return;
  if (count < 0) return gl.error(GL_INVALID_VALUE, "the number of draws is negative");
  if (stride < 0 || stride % 4 != 0)
    return gl.error(GL_INVALID_VALUE, "the stride is negative, or not a multiple of 4");
  const uint32_t size = indirect_command_size(call->index_type.has_value());
  const Commands commands{reinterpret_cast<uintptr_t>(indirect), static_cast<uint32_t>(count),
                          stride ? stride : size, count_offset};
  const uint64_t length = count ? uint64_t{commands.count - 1} * commands.stride + size : 0;
  const Buffer* buffer = gl.buffers.draw_indirect.get();
  const bool is_in_client_memory = !buffer && indirect && !count_offset && gl.has(compat);
  if ((!is_in_client_memory &&
       !check_indirect_buffer(gl, buffer, reinterpret_cast<GLintptr>(indirect), length)) ||
      (count_offset &&
       !check_indirect_buffer(gl, gl.buffers.parameter.get(), *count_offset, sizeof(GLsizei))) ||
      !check_capture_takes_all(gl) || !check_arrays(gl, *call)) {
    return;
  }
  if (DrawCache* cache = prepare_draw(gl, *call)) submit_indirect_draws(gl, *cache, *call, commands);
}

// `several` is a count and a stride, or nothing.
template <class... Several>
void DrawArraysIndirect(Context& gl, GLenum mode, const void* indirect, Several... several) {
  draw_indirect(gl, check_call(gl, mode, 0, 0), indirect, several...);
}

template <class... Several>
void DrawElementsIndirect(Context& gl, GLenum mode, GLenum type, const void* indirect, Several... several) {
  draw_indirect(gl, check_indexed_call(gl, mode, 0, type, 0), indirect, several...);
}

void MultiDrawArraysIndirectCount(Context& gl, GLenum mode, const void* indirect, GLintptr count_offset,
                                  GLsizei most, GLsizei stride) {
  DrawArraysIndirect(gl, mode, indirect, most, stride, count_offset);
}

void MultiDrawElementsIndirectCount(Context& gl, GLenum mode, GLenum type, const void* indirect,
                                    GLintptr count_offset, GLsizei most, GLsizei stride) {
  DrawElementsIndirect(gl, mode, type, indirect, most, stride, count_offset);
}

void draw_captured(Context& gl, GLenum mode, GLuint name, GLuint stream = 0, GLsizei instances = 1) {
  const auto call = check_call(gl, mode, 0, instances);
  if (!call) return;
  const Feedback* feedback = name ? gl.draws.feedbacks.find(name) : gl.draws.default_feedback.get();
  if (!feedback) return gl.error(GL_INVALID_VALUE, "%u is not the name of a transform feedback object", name);
  if (stream >= static_cast<GLuint>(gl.limits.vertex_streams))
    return gl.error(GL_INVALID_VALUE, "stream %u is not below %d", stream, gl.limits.vertex_streams);
  if (!feedback->ended) return gl.error(GL_INVALID_OPERATION, "transform feedback %u has never ended", name);
  DrawCache* cache = prepare_draw(gl, *call);
  const Captured& captured = *feedback->ended;
  for (size_t i = 0; cache && i < kMaxFeedbackBuffers; ++i) {
    if (captured.strides[i] != 0 && captured.streams[i] == stream)
      return submit_captured_draw(gl, *cache, *call, captured, i);
  }
}

template <class... Arguments>
void DrawTransformFeedback(Context& gl, Arguments... arguments) {
  draw_captured(gl, arguments...);
}

void DrawTransformFeedbackInstanced(Context& gl, GLenum mode, GLuint name, GLsizei instances) {
  draw_captured(gl, mode, name, 0, instances);
}

// Those that check the size of a buffer take the write lock, so that it cannot change as the draw is
// prepared.
constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY(DrawArraysIndirect, es31),
    GL_ENTRY(DrawElementsIndirect, es31),
    GL_DRAW_ENTRY(DrawTransformFeedback, ARB_transform_feedback2),
    GL_DRAW_ENTRY(DrawTransformFeedbackInstanced, ARB_transform_feedback_instanced),
    GL_DRAW_ENTRY_AS(DrawTransformFeedbackStream, DrawTransformFeedback, ARB_transform_feedback3),
    GL_DRAW_ENTRY_AS(DrawTransformFeedbackStreamInstanced, DrawTransformFeedback,
                     ARB_transform_feedback_instanced),
    GL_ENTRY_AS(MultiDrawArraysIndirect, DrawArraysIndirect, ARB_multi_draw_indirect),
    GL_ENTRY(MultiDrawArraysIndirectCount, ARB_indirect_parameters),
    GL_ENTRY_AS(MultiDrawElementsIndirect, DrawElementsIndirect, ARB_multi_draw_indirect),
    GL_ENTRY(MultiDrawElementsIndirectCount, ARB_indirect_parameters),
};

}  // namespace

const ApiTable kIndirectDrawApi{kEntryPoints};

}  // namespace paneless::gl
