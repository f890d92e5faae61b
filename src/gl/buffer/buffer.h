#pragma once

#include "gl/context.h"
#include "gpu/transfer/buffer.h"

namespace paneless::gl {

// ES 3.1 §6
class Buffer : public Object {
 public:
  struct Mapping {
    void* pointer = nullptr;
    GLintptr offset = 0;
    GLsizeiptr length = 0;
    GLbitfield access = 0;
  };

  using Object::Object;

  GLsizeiptr size() const { return static_cast<GLsizeiptr>(storage.size()); }
  bool contains(GLintptr offset, GLsizeiptr length) const {
    return offset >= 0 && length >= 0 && offset <= size() && length <= size() - offset;
  }
  bool is_mapped() const { return mapping.access != 0; }
  // A persistent mapping does not keep GL from using the buffer (EXT_buffer_storage).
  bool is_locked() const { return is_mapped() && !(mapping.access & GL_MAP_PERSISTENT_BIT_EXT); }

  // For reads that are likely to come again, as those of a draw are.
  gpu::HostBytes read(Context& gl, uint64_t offset, uint64_t length);

  // These may move the storage, and tell the contexts so.
  void write(Context& gl, GLintptr offset, Bytes data);
  std::byte* map(Context& gl, GLintptr offset, GLsizeiptr length, const gpu::MapOptions& options);
  void flush(Context& gl, GLintptr offset, GLsizeiptr length);
  void unmap(Context& gl);
  void add_role(Context& gl, gpu::Buffer::Role added);
  gpu::BufferRange writable_range(Context& gl, uint64_t offset, uint64_t length);

  gpu::Buffer storage;
  gpu::Buffer::Role role{};  // Storage that is mapped must not move, so it takes this on when it is unmapped.
  GLenum usage = GL_STATIC_DRAW;
  bool immutable = false;
  GLbitfield storage_flags = 0;
  Mapping mapping;
};

// What must be looked at again when a buffer's storage has moved or has been mapped.
constexpr Flags<Dirty> kBufferUsers = {Dirty::vertex_sources, Dirty::buffer_blocks};

// The binding point of `target`; else null, with the error.
std::shared_ptr<Buffer>* buffer_binding(Context& gl, GLenum target);
// The buffer bound to `target`; else null, with the error.
Buffer* bound_buffer(Context& gl, GLenum target);
void unbind_from_targets(Context& gl, const Buffer& buffer);
// False, with the error, unless the device can read an indirect command of `size` bytes at `offset`.
bool check_indirect_buffer(Context& gl, const Buffer* buffer, GLintptr offset, uint64_t size);

}  // namespace paneless::gl
