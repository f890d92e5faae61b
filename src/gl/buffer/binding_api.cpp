// Buffer names and binding points: ES 3.1 §6.1.
#include "gl/buffer/buffer.h"
#include "gl/chapter.h"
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
};

struct IndexedTargets {
  explicit IndexedTargets(Context& gl)
      : rows{{GL_UNIFORM_BUFFER, es30, gl.buffers.uniform_blocks, gl.limits.uniform_buffer_offset_alignment},
             {GL_TRANSFORM_FEEDBACK_BUFFER, es30, gl.draws.feedback->buffers, 4, 4},
             {GL_SHADER_STORAGE_BUFFER, es31, gl.buffers.storage_blocks,
              gl.limits.storage_buffer_offset_alignment},
             {GL_ATOMIC_COUNTER_BUFFER, es31, gl.buffers.atomic_counters, 4}} {}

  IndexedTarget rows[4];
};

void GenBuffers(Context& gl, GLsizei count, GLuint* names) {
  generate_names(gl, gl.shared().buffers, count, names);
}

GLboolean IsBuffer(Context& gl, GLuint name) {
  return gl.shared().buffers.find(name) != nullptr;
}

void DeleteBuffers(Context& gl, GLsizei count, const GLuint* names) {
  delete_names(gl, gl.shared().buffers, count, names, [&](Buffer& buffer) {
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

void BindBuffer(Context& gl, GLenum target, GLuint name) {
  if (auto* binding = buffer_binding(gl, target)) *binding = object_to_bind(gl, gl.shared().buffers, name);
}

void bind_indexed(Context& gl, GLenum target, GLuint index, GLuint name, GLintptr offset, GLsizeiptr size) {
  const IndexedTargets targets(gl);
  const IndexedTarget* row = gl.look_up(targets.rows, target, "indexed buffer target");
  if (!row) return;
  if (index >= row->bindings.size())
    return gl.error(GL_INVALID_VALUE, "index %u is not below %zu", index, row->bindings.size());
  if (name != 0 && (offset < 0 || offset % row->offset_alignment != 0)) {
    return gl.error(GL_INVALID_VALUE, "the offset is negative, or not a multiple of %d",
                    row->offset_alignment);
  }
  if (name != 0 && size % row->size_alignment != 0) {
    return gl.error(GL_INVALID_VALUE, "the size is not a multiple of %d", row->size_alignment);
  }
  if (target == GL_TRANSFORM_FEEDBACK_BUFFER && gl.draws.feedback->active) {
    return gl.error(GL_INVALID_OPERATION, "transform feedback is active");
  }
  std::shared_ptr<Buffer> buffer = object_to_bind(gl, gl.shared().buffers, name);
  if (buffer)
    buffer->add_role(gl,
                     target == GL_UNIFORM_BUFFER ? gpu::Buffer::Role::uniforms : gpu::Buffer::Role::written);
  row->bindings[index] = buffer ? IndexedBinding{buffer, offset, size} : IndexedBinding{};
  *buffer_binding(gl, target) = std::move(buffer);
  gl.touch(Dirty::buffer_blocks);
}

void BindBufferBase(Context& gl, GLenum target, GLuint index, GLuint name) {
  bind_indexed(gl, target, index, name, 0, 0);
}

void BindBufferRange(Context& gl, GLenum target, GLuint index, GLuint name, GLintptr offset,
                     GLsizeiptr size) {
  if (name != 0 && size <= 0) return gl.error(GL_INVALID_VALUE, "the size is not positive");
  bind_indexed(gl, target, index, name, offset, size);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY(BindBuffer, any_api),   GL_DRAW_ENTRY(BindBufferBase, es30),
    GL_DRAW_ENTRY(BindBufferRange, es30), GL_ENTRY(DeleteBuffers, any_api),
    GL_ENTRY(GenBuffers, any_api),        GL_ENTRY(IsBuffer, any_api),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_ARRAY_BUFFER_BINDING, any_api, name_of(gl.buffers.array)),
    GL_STATE(GL_ATOMIC_COUNTER_BUFFER_BINDING, es31, name_of(gl.buffers.atomic_counter)),
    GL_STATE(GL_COPY_READ_BUFFER_BINDING, es30, name_of(gl.buffers.copy_read)),
    GL_STATE(GL_COPY_WRITE_BUFFER_BINDING, es30, name_of(gl.buffers.copy_write)),
    GL_STATE(GL_DISPATCH_INDIRECT_BUFFER_BINDING, es31, name_of(gl.buffers.dispatch_indirect)),
    GL_STATE(GL_DRAW_INDIRECT_BUFFER_BINDING, es31, name_of(gl.buffers.draw_indirect)),
    GL_STATE(GL_ELEMENT_ARRAY_BUFFER_BINDING, any_api, name_of(gl.vertices.array->elements)),
    GL_STATE(GL_PIXEL_PACK_BUFFER_BINDING, es30, name_of(gl.buffers.pixel_pack)),
    GL_STATE(GL_PIXEL_UNPACK_BUFFER_BINDING, es30, name_of(gl.buffers.pixel_unpack)),
    GL_STATE(GL_SHADER_STORAGE_BUFFER_BINDING, es31, name_of(gl.buffers.shader_storage)),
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

const Chapter kBufferBindingChapter{kEntryPoints, kQueries, kIndexedQueries};

}  // namespace paneless::gl
