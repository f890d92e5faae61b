// The contents of buffers: ES 3.1 §6.2 to §6.6, OES_mapbuffer and EXT_buffer_storage.
#include "base/settings.h"
#include "gl/buffer/buffer.h"
#include "gl/chapter.h"

namespace paneless::gl {
namespace {

using gpu::Placement;

constexpr EnumRow<Placement> kUsages[] = {
    {GL_STATIC_DRAW, Placement::device},         {GL_DYNAMIC_DRAW, Placement::dynamic},
    {GL_STREAM_DRAW, Placement::upload, es20},   {GL_STATIC_COPY, Placement::device, es30},
    {GL_DYNAMIC_COPY, Placement::device, es30},  {GL_STREAM_COPY, Placement::device, es30},
    {GL_STATIC_READ, Placement::readback, es30}, {GL_DYNAMIC_READ, Placement::readback, es30},
    {GL_STREAM_READ, Placement::readback, es30},
};

constexpr GLbitfield kReadWrite = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT;
constexpr GLbitfield kLasting = GL_MAP_PERSISTENT_BIT_EXT | GL_MAP_COHERENT_BIT_EXT;
constexpr GLbitfield kWriteOnlyHints =
    GL_MAP_INVALIDATE_RANGE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT | GL_MAP_UNSYNCHRONIZED_BIT;

Buffer* mutable_buffer(Context& gl, GLenum target) {
  Buffer* buffer = bound_buffer(gl, target);
  if (buffer && buffer->immutable) return gl.fail(GL_INVALID_OPERATION, "the buffer's storage is immutable");
  return buffer;
}

Buffer* mapped_buffer(Context& gl, GLenum target) {
  Buffer* buffer = bound_buffer(gl, target);
  if (buffer && !buffer->is_mapped()) return gl.fail(GL_INVALID_OPERATION, "the buffer is not mapped");
  return buffer;
}

bool check_range(Context& gl, const Buffer& buffer, GLintptr offset, GLsizeiptr size) {
  return buffer.contains(offset, size) ||
         gl.fail(GL_INVALID_VALUE, "%td bytes at %td are outside a buffer of %td", size, offset,
                 buffer.size());
}

void set_storage(Context& gl, Buffer& buffer, gpu::Buffer storage, GLenum usage, GLbitfield flags) {
  buffer.storage = std::move(storage);
  buffer.usage = usage;
  buffer.storage_flags = flags;
  buffer.mapping = {};
  gl.touch_shared(kBufferUsers);
}

void BufferData(Context& gl, GLenum target, GLsizeiptr size, const void* data, GLenum usage) {
  if (size < 0) return gl.error(GL_INVALID_VALUE, "the size is negative");
  const auto* placement = gl.look_up(kUsages, usage, "usage");
  Buffer* buffer = placement ? mutable_buffer(gl, target) : nullptr;
  if (!buffer) return;
  // The usual way to stream: writing all of a buffer renames it, at less cost than a new one.
  if (data && size == buffer->size() && usage == buffer->usage && size > 0 && !buffer->is_mapped() &&
      !settings().debug.no_rename) {
    return buffer->write(gl, 0, bytes(data, size));
  }
  // Draws scan indices for client arrays, and rewrite them for line loops.
  const bool holds_indices = target == GL_ELEMENT_ARRAY_BUFFER;
  set_storage(gl, *buffer,
              gpu::Buffer(gl.stream(), size, data, placement->value, buffer->role, holds_indices), usage,
              kReadWrite | GL_DYNAMIC_STORAGE_BIT_EXT);
}

Placement placement_for(GLbitfield flags) {
  const bool is_read = flags & GL_MAP_READ_BIT;
  if (flags & GL_MAP_PERSISTENT_BIT_EXT) return is_read ? Placement::shared : Placement::upload;
  if (flags & GL_CLIENT_STORAGE_BIT_EXT) return is_read ? Placement::readback : Placement::upload;
  return flags & (GL_MAP_WRITE_BIT | GL_DYNAMIC_STORAGE_BIT_EXT) ? Placement::dynamic : Placement::device;
}

void BufferStorageEXT(Context& gl, GLenum target, GLsizeiptr size, const void* data, GLbitfield flags) {
  Buffer* buffer = mutable_buffer(gl, target);
  if (!buffer) return;
  if (size <= 0) return gl.error(GL_INVALID_VALUE, "the size is not positive");
  if (flags & ~(kReadWrite | kLasting | GL_DYNAMIC_STORAGE_BIT_EXT | GL_CLIENT_STORAGE_BIT_EXT)) {
    return gl.error(GL_INVALID_VALUE, "0x%X has unknown flags", flags);
  }
  const bool persistent = flags & GL_MAP_PERSISTENT_BIT_EXT;
  if (persistent && !(flags & kReadWrite))
    return gl.error(GL_INVALID_VALUE, "persistent storage must be readable or writable");
  if ((flags & GL_MAP_COHERENT_BIT_EXT) && !persistent)
    return gl.error(GL_INVALID_VALUE, "coherent storage must be persistent");
  const auto role = persistent ? gpu::Buffer::Role::pinned : buffer->role;
  set_storage(gl, *buffer, gpu::Buffer(gl.stream(), size, data, placement_for(flags), role), GL_DYNAMIC_DRAW,
              flags);
  buffer->immutable = true;
}

void BufferSubData(Context& gl, GLenum target, GLintptr offset, GLsizeiptr size, const void* data) {
  Buffer* buffer = bound_buffer(gl, target);
  if (!buffer || !check_range(gl, *buffer, offset, size)) return;
  if (buffer->is_locked()) return gl.error(GL_INVALID_OPERATION, "the buffer is mapped");
  if (buffer->immutable && !(buffer->storage_flags & GL_DYNAMIC_STORAGE_BIT_EXT)) {
    return gl.error(GL_INVALID_OPERATION, "the buffer lacks GL_DYNAMIC_STORAGE_BIT_EXT");
  }
  if (data) buffer->write(gl, offset, bytes(data, size));
}

void CopyBufferSubData(Context& gl, GLenum read_target, GLenum write_target, GLintptr read_offset,
                       GLintptr write_offset, GLsizeiptr size) {
  const Buffer* from = bound_buffer(gl, read_target);
  Buffer* to = from ? bound_buffer(gl, write_target) : nullptr;
  if (!to || !check_range(gl, *from, read_offset, size) || !check_range(gl, *to, write_offset, size)) return;
  if (from == to && std::abs(read_offset - write_offset) < size)
    return gl.error(GL_INVALID_VALUE, "the ranges overlap");
  if (from->is_locked() || to->is_locked()) return gl.error(GL_INVALID_OPERATION, "a buffer is mapped");
  const gpu::BufferRange destination = to->writable_range(gl, write_offset, size);
  gpu::copy_buffer(gl.stream(), from->storage.range(read_offset, size), destination);
}

void* MapBufferRange(Context& gl, GLenum target, GLintptr offset, GLsizeiptr length, GLbitfield access) {
  Buffer* buffer = bound_buffer(gl, target);
  if (!buffer || !check_range(gl, *buffer, offset, length)) return nullptr;
  if (access & ~(kReadWrite | kWriteOnlyHints | GL_MAP_FLUSH_EXPLICIT_BIT |
                 (gl.has(EXT_buffer_storage) ? kLasting : 0))) {
    return gl.fail(GL_INVALID_VALUE, "0x%X has unknown access bits", access);
  }
  if (length == 0) return gl.fail(GL_INVALID_OPERATION, "the range is empty");
  if (buffer->is_mapped()) return gl.fail(GL_INVALID_OPERATION, "the buffer is already mapped");
  if (!(access & kReadWrite))
    return gl.fail(GL_INVALID_OPERATION, "the access is neither to read nor to write");
  if ((access & GL_MAP_READ_BIT) && (access & kWriteOnlyHints)) {
    return gl.fail(GL_INVALID_OPERATION, "a mapping to read cannot invalidate or be unsynchronized");
  }
  if ((access & GL_MAP_FLUSH_EXPLICIT_BIT) && !(access & GL_MAP_WRITE_BIT)) {
    return gl.fail(GL_INVALID_OPERATION, "only a mapping to write can be flushed");
  }
  if (access & (kReadWrite | kLasting) & ~buffer->storage_flags) {
    return gl.fail(GL_INVALID_OPERATION, "the buffer's storage flags do not allow this access");
  }
  void* pointer = buffer->map(gl, offset, length,
                              {.read = (access & GL_MAP_READ_BIT) != 0,
                               .write = (access & GL_MAP_WRITE_BIT) != 0,
                               .discard_range = (access & GL_MAP_INVALIDATE_RANGE_BIT) != 0,
                               .discard_all = (access & GL_MAP_INVALIDATE_BUFFER_BIT) != 0,
                               .unsynchronized = (access & GL_MAP_UNSYNCHRONIZED_BIT) != 0});
  buffer->mapping = {pointer, offset, length, access};
  gl.touch_shared(kBufferUsers);
  return pointer;
}

void* MapBufferOES(Context& gl, GLenum target, GLenum access) {
  if (access != GL_WRITE_ONLY_OES) return gl.fail(GL_INVALID_ENUM, "the access is not GL_WRITE_ONLY_OES");
  const Buffer* buffer = bound_buffer(gl, target);
  return buffer ? MapBufferRange(gl, target, 0, buffer->size(), GL_MAP_WRITE_BIT) : nullptr;
}

void FlushMappedBufferRange(Context& gl, GLenum target, GLintptr offset, GLsizeiptr length) {
  Buffer* buffer = mapped_buffer(gl, target);
  if (!buffer) return;
  if (!(buffer->mapping.access & GL_MAP_FLUSH_EXPLICIT_BIT)) {
    return gl.error(GL_INVALID_OPERATION, "the mapping lacks GL_MAP_FLUSH_EXPLICIT_BIT");
  }
  if (offset < 0 || length < 0 || length > buffer->mapping.length - offset) {
    return gl.error(GL_INVALID_VALUE, "the range is outside the mapping");
  }
  buffer->flush(gl, offset, length);
}

GLboolean UnmapBuffer(Context& gl, GLenum target) {
  Buffer* buffer = mapped_buffer(gl, target);
  if (buffer) buffer->unmap(gl);
  return buffer != nullptr;
}

void GetBufferPointerv(Context& gl, GLenum target, GLenum name, void** pointer) {
  if (name != GL_BUFFER_MAP_POINTER)
    return gl.error(GL_INVALID_ENUM, "0x%04X is not GL_BUFFER_MAP_POINTER", name);
  const Buffer* buffer = bound_buffer(gl, target);
  if (buffer && pointer) *pointer = buffer->mapping.pointer;
}

#define OF_BUFFER(...) []([[maybe_unused]] const Buffer& buffer) -> StateValue { return __VA_ARGS__; }
constexpr EnumRow<StateValue (*)(const Buffer&)> kParameters[] = {
    {GL_BUFFER_SIZE, OF_BUFFER(buffer.size())},
    {GL_BUFFER_USAGE, OF_BUFFER(buffer.usage)},
    {GL_BUFFER_MAPPED, OF_BUFFER(buffer.is_mapped()), es30 | OES_mapbuffer},
    {GL_BUFFER_ACCESS_OES, OF_BUFFER(GL_WRITE_ONLY_OES), OES_mapbuffer},
    {GL_BUFFER_ACCESS_FLAGS, OF_BUFFER(buffer.mapping.access), es30},
    {GL_BUFFER_MAP_OFFSET, OF_BUFFER(buffer.mapping.offset), es30},
    {GL_BUFFER_MAP_LENGTH, OF_BUFFER(buffer.mapping.length), es30},
    {GL_BUFFER_IMMUTABLE_STORAGE_EXT, OF_BUFFER(buffer.immutable), EXT_buffer_storage},
    {GL_BUFFER_STORAGE_FLAGS_EXT, OF_BUFFER(buffer.storage_flags), EXT_buffer_storage},
};
#undef OF_BUFFER

template <class Number>
void GetBufferParameter(Context& gl, GLenum target, GLenum name, Number* value) {
  const auto* parameter = gl.look_up(kParameters, name, "buffer parameter");
  if (const Buffer* buffer = parameter ? bound_buffer(gl, target) : nullptr)
    parameter->value(*buffer).write_to(value);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY(BufferData, any_api),
    GL_ENTRY(BufferStorageEXT, EXT_buffer_storage),
    GL_ENTRY(BufferSubData, any_api),
    GL_ENTRY(CopyBufferSubData, es30),
    GL_ENTRY(FlushMappedBufferRange, es30),
    GL_ENTRY_AS(GetBufferParameteri64v, GetBufferParameter<GLint64>, es30),
    GL_ENTRY_AS(GetBufferParameteriv, GetBufferParameter<GLint>, any_api),
    GL_ENTRY(GetBufferPointerv, es30),
    GL_ENTRY_AS(GetBufferPointervOES, GetBufferPointerv, OES_mapbuffer),
    GL_ENTRY(MapBufferOES, OES_mapbuffer),
    GL_ENTRY(MapBufferRange, es30),
    GL_ENTRY(UnmapBuffer, es30),
    GL_ENTRY_AS(UnmapBufferOES, UnmapBuffer, OES_mapbuffer),
};

}  // namespace

const Chapter kBufferStorageChapter{kEntryPoints};

}  // namespace paneless::gl
