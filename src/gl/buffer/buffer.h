#pragma once

#include "gl/context/context.h"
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

  // Of an array in this buffer that the device cannot fetch as it is.
  struct Conversion {
    struct Array {
      gpu::VertexFormat from;
      gpu::VertexFormat to;
      uint64_t offset;
      uint64_t stride;
      // If the device converts: the one stream whose commands do so, and can count on the result.
      const gpu::Stream* stream;

      bool operator==(const Array&) const = default;
    } array;
    uint64_t converted = 0;            // Elements, by draws for which the host converted their own part.
    gpu::BufferRange whole;            // Has no block until those have cost as much.
    std::optional<uint32_t> revision;  // Of the storage, when the device last converted it.
  };

  using Object::Object;

  GLsizeiptr size() const { return static_cast<GLsizeiptr>(storage.size()); }
  bool contains(GLintptr offset, GLsizeiptr length) const {
    return offset >= 0 && length >= 0 && offset <= size() && length <= size() - offset;
  }
  bool is_mapped() const { return mapping.access != 0; }
  // A persistent mapping does not keep GL from using the buffer (EXT_buffer_storage).
  bool is_locked() const { return is_mapped() && !(mapping.access & GL_MAP_PERSISTENT_BIT_EXT); }

  // What must be looked at again when the storage has moved or has been mapped.
  Flags<Dirty> users() const {
    return Flags{Dirty::vertex_sources, Dirty::buffer_blocks} |
           (holds_texels ? Dirty::textures : Flags<Dirty>());
  }

  // For reads that are likely to come again, as those of a draw are.
  gpu::HostBytes read(Context& gl, uint64_t offset, uint64_t length);

  // These may move the storage, and tell the contexts so. Outside Context::prepare(), all but range() need
  // Context::claim_objects().
  void write(Context& gl, GLintptr offset, Bytes data);
  std::byte* map(Context& gl, GLintptr offset, GLsizeiptr length, const gpu::MapOptions& options);
  void flush(Context& gl, GLintptr offset, GLsizeiptr length);
  void unmap(Context& gl);
  void add_role(Context& gl, gpu::Buffer::Role added);
  gpu::BufferRange range(Context& gl, uint64_t offset, uint64_t length) {
    return storage.is_behind(offset, length) ? latest_range(gl, offset, length)
                                             : storage.range(offset, length);
  }
  gpu::BufferRange writable_range(Context& gl, uint64_t offset, uint64_t length);

  gpu::Buffer storage;
  gpu::Buffer::Role role{};  // Storage that is mapped must not move, so it takes this on when it is unmapped.
  GLenum usage = GL_STATIC_DRAW;
  bool immutable = false;
  GLbitfield storage_flags = 0;
  Mapping mapping;
  // Writes beside a mapping wait for its end, as they may move the storage. Until then nothing can read them.
  std::vector<std::pair<GLintptr, std::vector<std::byte>>> postponed;
  std::vector<Conversion> conversions;  // Of the present contents.
  bool holds_texels = false;            // A buffer texture has used it.

 private:
  gpu::BufferRange latest_range(Context& gl, uint64_t offset, uint64_t length);
};

constexpr Features kBufferStorage = EXT_buffer_storage | ARB_buffer_storage;
constexpr GLbitfield kReadWrite = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT;
constexpr GLbitfield kLasting = GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;

// gl<Verb>Buffer<Noun> and gl<Verb>NamedBuffer<Noun>. See OnObject.
#define GL_BUFFER_ENTRIES(Verb, Noun, body, features)                        \
  GL_ENTRY_AS(Verb##Buffer##Noun, (OnObject<bound_buffer, body>), features), \
      GL_ENTRY_AS(Verb##NamedBuffer##Noun, (OnObject<named_buffer, body>), ARB_direct_state_access)

// The binding point of `target`; else null, with the error.
std::shared_ptr<Buffer>* buffer_binding(Context& gl, GLenum target);
// The buffer bound to `target`; else null, with the error.
Buffer* bound_buffer(Context& gl, GLenum target);
// Likewise, by its name.
Buffer* named_buffer(Context& gl, GLuint name);
bool check_range(Context& gl, const Buffer& buffer, GLintptr offset, GLsizeiptr size);
bool check_mutable(Context& gl, const Buffer& buffer);
void set_storage(Context& gl, Buffer& buffer, gpu::Buffer storage, GLenum usage, GLbitfield flags);
bool check_not_locked(Context& gl, const Buffer& buffer);
void unbind_from_targets(Context& gl, const Buffer& buffer);
// False, with the error, unless the device can read an indirect command of `size` bytes at `offset`.
bool check_indirect_buffer(Context& gl, const Buffer* buffer, GLintptr offset, uint64_t size);

}  // namespace paneless::gl
