// Buffer names and binding points: ES 3.1 §6.1.
#include "gl/api/api_table.h"
#include "gl/api/direct.h"
#include "gl/buffer/buffer.h"
#include "gl/draw/feedback.h"
#include "gl/vertex/vertex_array.h"

namespace paneless::gl {
namespace {

struct IndexedTarget {
  GLenum name;
  Features needs;
  std::span<IndexedBinding> bindings;
  GLint offset_alignment;
  GLint size_alignment = 1;
  bool is_locked = false;
};

IndexedTarget target_of(Feedback& feedback) {
  return {GL_TRANSFORM_FEEDBACK_BUFFER, es30, feedback.buffers, 4, 4, feedback.active};
}

bool check_not_locked(Context& gl, const IndexedTarget& target) {
  return !target.is_locked || gl.fail(GL_INVALID_OPERATION, "transform feedback is active");
}

struct IndexedTargets {
  explicit IndexedTargets(Context& gl)
      : rows{{GL_UNIFORM_BUFFER, es30, gl.buffers.uniform_blocks, gl.limits.uniform_buffer_offset_alignment},
             target_of(*gl.draws.feedback),
             {GL_SHADER_STORAGE_BUFFER, es31, gl.buffers.storage_blocks,
              gl.limits.storage_buffer_offset_alignment},
             {GL_ATOMIC_COUNTER_BUFFER, es31, gl.buffers.atomic_counters, 4}} {}

  IndexedTarget rows[4];
};

void GenBuffers(Context& gl, GLsizei count, GLuint* names) {
  generate_names(gl, gl.shared().buffers, count, names);
}

void CreateBuffers(Context& gl, GLsizei count, GLuint* names) {
  create_objects(gl, gl.shared().buffers, count, names);
}

GLboolean IsBuffer(Context& gl, GLuint name) {
  return gl.shared().buffers.find(name) != nullptr;
}

void DeleteBuffers(Context& gl, GLsizei count, const GLuint* names) {
  delete_names(gl, gl.shared().buffers, count, names, {Dirty::vertex_sources, Dirty::buffer_blocks},
               [&](Buffer& buffer) {
                 buffer.unmap(gl);
                 unbind_from_targets(gl, buffer);
                 for (const IndexedTarget& target : IndexedTargets(gl).rows) {
                   for (IndexedBinding& binding : target.bindings) {
                     if (binding.buffer.get() == &buffer) binding = {};
                   }
                 }
                 VertexArray& array = *gl.vertices.array;
                 for (VertexBinding& binding : array.bindings) {
                   if (binding.buffer.get() != &buffer) continue;
                   binding.buffer.reset();
                   binding.is_client_pointer = false;
                 }
               });
}

bool check_name(Context& gl, GLuint name) {
  return !gl.has(core) || name == 0 || gl.shared().buffers.is_reserved(name) ||
         gl.fail(GL_INVALID_OPERATION, "%u is not a name from glGenBuffers", name);
}

void BindBuffer(Context& gl, GLenum target, GLuint name) {
  std::shared_ptr<Buffer>* binding = buffer_binding(gl, target);
  if (binding && check_name(gl, name)) *binding = object_to_bind(gl, gl.shared().buffers, name);
}

struct Range {
  GLintptr offset;
  GLsizeiptr size;
};

// Without a range, all of the buffer is bound.
bool check_range(Context& gl, const IndexedTarget& target, GLuint name, const std::optional<Range>& range) {
  // Desktop GL checks the offset even where it unbinds.
  if (!range || (name == 0 && gl.has(es))) return true;
  if (name != 0 && (range->size <= 0 || range->size % target.size_alignment != 0))
    return gl.fail(GL_INVALID_VALUE, "the size is not a positive multiple of %d", target.size_alignment);
  return (range->offset >= 0 && range->offset % target.offset_alignment == 0) ||
         gl.fail(GL_INVALID_VALUE, "the offset is negative, or not a multiple of %d",
                 target.offset_alignment);
}

bool check_binding(Context& gl, const IndexedTarget& target, GLuint index, GLuint name,
                   const std::optional<Range>& range) {
  if (index >= target.bindings.size())
    return gl.fail(GL_INVALID_VALUE, "index %u is not below %zu", index, target.bindings.size());
  return check_range(gl, target, name, range) && check_not_locked(gl, target);
}

void set_binding(Context& gl, const IndexedTarget& target, GLuint index, GLuint name,
                 const std::optional<Range>& range) {
  const std::shared_ptr<Buffer> buffer = object_to_bind(gl, gl.shared().buffers, name);
  const auto role =
      target.name == GL_UNIFORM_BUFFER ? gpu::Buffer::Role::uniforms : gpu::Buffer::Role::written;
  if (buffer && buffer->role < role) {
    gl.claim_objects();
    buffer->add_role(gl, role);
  }
  target.bindings[index] =
      buffer && range ? IndexedBinding{buffer, range->offset, range->size} : IndexedBinding{buffer};
  gl.touch(Dirty::buffer_blocks);
}

// Takes an offset and a size, or neither.
template <class... Bounds>
std::optional<Range> range_of(Bounds... bounds) {
  return sizeof...(Bounds) ? std::optional(Range{bounds...}) : std::nullopt;
}

template <class... Bounds>
void BindIndexed(Context& gl, GLenum target, GLuint index, GLuint name, Bounds... bounds) {
  const IndexedTargets targets(gl);
  const IndexedTarget* row = gl.look_up(targets.rows, target, "indexed buffer target");
  if (!row || !check_binding(gl, *row, index, name, range_of(bounds...)) || !check_name(gl, name)) return;
  set_binding(gl, *row, index, name, range_of(bounds...));
  *buffer_binding(gl, target) = row->bindings[index].buffer;
}

// EXT_transform_feedback: from there to the end, wherever that comes to be.
void BindBufferOffsetEXT(Context& gl, GLenum target, GLuint index, GLuint name, GLintptr offset) {
  if (target != GL_TRANSFORM_FEEDBACK_BUFFER)
    return gl.error(GL_INVALID_ENUM, "0x%04X is not GL_TRANSFORM_FEEDBACK_BUFFER", target);
  const IndexedTarget row = target_of(*gl.draws.feedback);
  if (!check_binding(gl, row, index, name, Range{offset, row.size_alignment})) return;
  set_binding(gl, row, index, name, Range{offset, 0});
  gl.buffers.transform_feedback = row.bindings[index].buffer;
}

// GL 4.6 §6.1.1: a binding in error is left out, and the others are made.
template <class... Bounds>
void BindBuffers(Context& gl, GLenum target, GLuint first, GLsizei count, const GLuint* names,
                 const Bounds*... bounds) {
  const IndexedTargets targets(gl);
  const IndexedTarget* row = gl.look_up(targets.rows, target, "indexed buffer target");
  if (!row || !check_bindings(gl, first, count, row->bindings.size()) || !check_not_locked(gl, *row)) return;
  if (names && (... || !bounds)) return gl.error(GL_INVALID_VALUE, "the offsets or the sizes are null");
  for (GLsizei i = 0; i < count; ++i) {
    const GLuint name = names ? names[i] : 0;
    const std::optional<Range> range = name ? range_of(bounds[i]...) : std::nullopt;
    if (name == 0 || (named_buffer(gl, name) && check_range(gl, *row, name, range)))
      set_binding(gl, *row, first + i, name, range);
  }
}

template <class... Bounds>
void BindToFeedback(Context& gl, GLuint feedback_name, GLuint index, GLuint name, Bounds... bounds) {
  Feedback* feedback = named_feedback(gl, feedback_name);
  if (!feedback) return;
  if (name != 0 && !gl.shared().buffers.find(name))
    return gl.error(GL_INVALID_VALUE, "%u is not the name of a buffer", name);
  const IndexedTarget target = target_of(*feedback);
  if (check_binding(gl, target, index, name, range_of(bounds...)))
    set_binding(gl, target, index, name, range_of(bounds...));
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY(BindBufferOffsetEXT, EXT_transform_feedback),
    GL_DRAW_ENTRY(BindBuffer, any_api),
    GL_DRAW_ENTRY_AS(BindBufferBase, BindIndexed, es30),
    GL_DRAW_ENTRY_AS(BindBufferRange, BindIndexed, es30),
    GL_ENTRY_AS(BindBuffersBase, BindBuffers, ARB_multi_bind),
    GL_ENTRY_AS(BindBuffersRange, BindBuffers, ARB_multi_bind),
    GL_ENTRY(CreateBuffers, ARB_direct_state_access),
    GL_ENTRY(DeleteBuffers, any_api),
    GL_ENTRY(GenBuffers, any_api),
    GL_ENTRY(IsBuffer, any_api),
    GL_ENTRY_AS(TransformFeedbackBufferBase, BindToFeedback, ARB_direct_state_access),
    GL_ENTRY_AS(TransformFeedbackBufferRange, BindToFeedback, ARB_direct_state_access),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_ARRAY_BUFFER_BINDING, any_api, name_of(gl.buffers.array)),
    GL_STATE(GL_ATOMIC_COUNTER_BUFFER_BINDING, es31, name_of(gl.buffers.atomic_counter)),
    GL_STATE(GL_COPY_READ_BUFFER_BINDING, es30, name_of(gl.buffers.copy_read)),
    GL_STATE(GL_COPY_WRITE_BUFFER_BINDING, es30, name_of(gl.buffers.copy_write)),
    GL_STATE(GL_DISPATCH_INDIRECT_BUFFER_BINDING, es31, name_of(gl.buffers.dispatch_indirect)),
    GL_STATE(GL_DRAW_INDIRECT_BUFFER_BINDING, es31, name_of(gl.buffers.draw_indirect)),
    GL_STATE(GL_ELEMENT_ARRAY_BUFFER_BINDING, any_api, name_of(gl.vertices.array->elements)),
    GL_STATE(GL_PARAMETER_BUFFER_BINDING, ARB_indirect_parameters, name_of(gl.buffers.parameter)),
    GL_STATE(GL_PIXEL_PACK_BUFFER_BINDING, es30, name_of(gl.buffers.pixel_pack)),
    GL_STATE(GL_PIXEL_UNPACK_BUFFER_BINDING, es30, name_of(gl.buffers.pixel_unpack)),
    GL_STATE(GL_QUERY_BUFFER_BINDING, ARB_query_buffer_object, name_of(gl.buffers.query)),
    GL_STATE(GL_SHADER_STORAGE_BUFFER_BINDING, es31, name_of(gl.buffers.shader_storage)),
    GL_STATE(GL_TEXTURE_BUFFER_BINDING, texture_buffers, name_of(gl.buffers.texture)),
    GL_STATE(GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, es30, name_of(gl.buffers.transform_feedback)),
    GL_STATE(GL_UNIFORM_BUFFER_BINDING, es30, name_of(gl.buffers.uniform)),
};

#define INDEXED_BINDINGS(target, features, array)                                                 \
  GL_INDEXED_STATE(target##_BINDING, features, gl.array.size(), name_of(gl.array[index].buffer)), \
      GL_INDEXED_STATE(target##_START, features, gl.array.size(), gl.array[index].offset),        \
      GL_INDEXED_STATE(target##_SIZE, features, gl.array.size(), gl.array[index].size)

constexpr IndexedQuery kIndexedQueries[] = {
    INDEXED_BINDINGS(GL_ATOMIC_COUNTER_BUFFER, es31, buffers.atomic_counters),
    INDEXED_BINDINGS(GL_SHADER_STORAGE_BUFFER, es31, buffers.storage_blocks),
    INDEXED_BINDINGS(GL_TRANSFORM_FEEDBACK_BUFFER, es30, draws.feedback->buffers),
    INDEXED_BINDINGS(GL_UNIFORM_BUFFER, es30, buffers.uniform_blocks),
};

#undef INDEXED_BINDINGS

}  // namespace

const ApiTable kBufferBindingApi{kEntryPoints, kQueries, kIndexedQueries};

}  // namespace paneless::gl
