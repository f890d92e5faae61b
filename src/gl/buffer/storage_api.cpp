// The contents of buffers: GL 4.6 §6.2, §6.5 and §6.6.
#include "base/settings.h"
#include "gl/api/api_table.h"
#include "gl/api/direct.h"
#include "gl/buffer/buffer.h"
#include "gl/texture/buffer_texture.h"
#include "gl/vertex/vertex_array.h"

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

bool check_unmapped(Context& gl, const Buffer& buffer, GLintptr offset, GLsizeiptr size) {
  const Buffer::Mapping& mapping = buffer.mapping;
  return !buffer.is_locked() || offset >= mapping.offset + mapping.length ||
         mapping.offset >= offset + size || gl.fail(GL_INVALID_OPERATION, "the range is mapped");
}

void respecify(Context& gl, Buffer& buffer, GLsizeiptr size, const void* data, GLenum usage) {
  if (size < 0) return gl.error(GL_INVALID_VALUE, "the size is negative");
  const auto* placement = gl.look_up(kUsages, usage, "usage");
  if (!placement || !check_mutable(gl, buffer)) return;
  // The usual way to stream: writing all of a buffer renames it, at less cost than a new one.
  if (data && size == buffer.size() && usage == buffer.usage && size > 0 && !buffer.is_mapped() &&
      !settings().debug.no_rename) {
    return buffer.write(gl, 0, bytes(data, size));
  }
  // Draws scan indices for client arrays, and rewrite them for line loops.
  const bool holds_indices = &buffer == gl.vertices.array->elements.get();
  set_storage(gl, buffer, gpu::Buffer(gl.stream(), size, data, placement->value, buffer.role, holds_indices),
              usage, kReadWrite | GL_DYNAMIC_STORAGE_BIT);
}

void BufferData(Context& gl, GLenum target, GLsizeiptr size, const void* data, GLenum usage) {
  // What is wrong with the arguments comes before what is wrong with the binding.
  if (size < 0) return gl.error(GL_INVALID_VALUE, "the size is negative");
  if (gl.look_up(kUsages, usage, "usage"))
    OnObject<bound_buffer, respecify, void>(gl, target, size, data, usage);
}

Placement placement_for(GLbitfield flags) {
  const bool is_read = flags & GL_MAP_READ_BIT;
  if (flags & GL_MAP_PERSISTENT_BIT) return is_read ? Placement::shared : Placement::upload;
  if (flags & GL_CLIENT_STORAGE_BIT) return is_read ? Placement::readback : Placement::upload;
  return flags & (GL_MAP_WRITE_BIT | GL_DYNAMIC_STORAGE_BIT) ? Placement::dynamic : Placement::device;
}

void make_immutable(Context& gl, Buffer& buffer, GLsizeiptr size, const void* data, GLbitfield flags) {
  if (!check_mutable(gl, buffer)) return;
  if (size <= 0) return gl.error(GL_INVALID_VALUE, "the size is not positive");
  if (flags & ~(kReadWrite | kLasting | GL_DYNAMIC_STORAGE_BIT | GL_CLIENT_STORAGE_BIT)) {
    return gl.error(GL_INVALID_VALUE, "0x%X has unknown flags", flags);
  }
  const bool persistent = flags & GL_MAP_PERSISTENT_BIT;
  if (persistent && !(flags & kReadWrite))
    return gl.error(GL_INVALID_VALUE, "persistent storage must be readable or writable");
  if ((flags & GL_MAP_COHERENT_BIT) && !persistent)
    return gl.error(GL_INVALID_VALUE, "coherent storage must be persistent");
  const auto role = persistent ? gpu::Buffer::Role::pinned : buffer.role;
  set_storage(gl, buffer, gpu::Buffer(gl.stream(), size, data, placement_for(flags), role), GL_DYNAMIC_DRAW,
              flags);
  buffer.immutable = true;
}

void write_data(Context& gl, Buffer& buffer, GLintptr offset, GLsizeiptr size, const void* data) {
  if (!check_range(gl, buffer, offset, size) ||
      !(gl.has(es) ? check_not_locked(gl, buffer) : check_unmapped(gl, buffer, offset, size)))
    return;
  if (buffer.immutable && !(buffer.storage_flags & GL_DYNAMIC_STORAGE_BIT)) {
    return gl.error(GL_INVALID_OPERATION, "the buffer lacks GL_DYNAMIC_STORAGE_BIT");
  }
  if (data) buffer.write(gl, offset, bytes(data, size));
}

void read_data(Context& gl, Buffer& buffer, GLintptr offset, GLsizeiptr size, void* data) {
  if (!check_range(gl, buffer, offset, size) || !check_not_locked(gl, buffer) || !data || size == 0) return;
  std::memcpy(data, buffer.storage.read(gl.stream(), offset, size).get(), size);
}

void clear_range(Context& gl, Buffer& buffer, GLenum internal_format, GLintptr offset, GLsizeiptr size,
                 GLenum format, GLenum type, const void* data) {
  if (!check_range(gl, buffer, offset, size) || !check_unmapped(gl, buffer, offset, size)) return;
  const auto texel = buffer_texel(gl, internal_format, format, type, data);
  if (!texel) return;
  if (offset % texel->size() != 0 || size % texel->size() != 0)
    return gl.error(GL_INVALID_VALUE, "the range is not of whole texels of %zu bytes", texel->size());
  if (size == 0) return;
  if (!buffer.is_locked())
    return gpu::fill_buffer(gl.stream(), buffer.writable_range(gl, offset, size), *texel);
  std::vector<std::byte> texels;
  while (texels.size() < static_cast<size_t>(size)) texels.insert(texels.end(), texel->begin(), texel->end());
  buffer.write(gl, offset, texels);
}

void clear_all(Context& gl, Buffer& buffer, GLenum internal_format, GLenum format, GLenum type,
               const void* data) {
  clear_range(gl, buffer, internal_format, 0, buffer.size(), format, type, data);
}

// Unlike the other calls, these have GL_INVALID_VALUE for a target with no buffer.
Buffer* buffer_to_clear(Context& gl, GLenum target) {
  const std::shared_ptr<Buffer>* binding = buffer_binding(gl, target);
  if (binding && !*binding) return gl.fail(GL_INVALID_VALUE, "no buffer is bound to 0x%04X", target);
  return binding ? binding->get() : nullptr;
}

template <auto find>
void Copy(Context& gl, GLuint source, GLuint destination, GLintptr read_offset, GLintptr write_offset,
          GLsizeiptr size) {
  Buffer* from = find(gl, source);
  Buffer* to = from ? find(gl, destination) : nullptr;
  if (!to || !check_range(gl, *from, read_offset, size) || !check_range(gl, *to, write_offset, size)) return;
  if (from == to && std::abs(read_offset - write_offset) < size)
    return gl.error(GL_INVALID_VALUE, "the ranges overlap");
  if (!check_not_locked(gl, *from) || !check_not_locked(gl, *to)) return;
  const gpu::BufferRange written = to->writable_range(gl, write_offset, size);
  gpu::copy_buffer(gl.stream(), from->range(gl, read_offset, size), written);
}

// The contents may as well stay.
void InvalidateBufferSubData(Context& gl, GLuint name, GLintptr offset, GLsizeiptr size) {
  const Buffer* buffer = gl.shared().buffers.find(name);
  if (!buffer) return gl.error(GL_INVALID_VALUE, "%u is not the name of a buffer", name);
  if (check_range(gl, *buffer, offset, size)) check_unmapped(gl, *buffer, offset, size);
}

void InvalidateBufferData(Context& gl, GLuint name) {
  const Buffer* buffer = gl.shared().buffers.find(name);
  InvalidateBufferSubData(gl, name, 0, buffer ? buffer->size() : 0);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY(BufferData, any_api),
    GL_ENTRY_AS(NamedBufferData, (OnObject<named_buffer, respecify>), ARB_direct_state_access),
    GL_BUFFER_ENTRIES(, Storage, make_immutable, kBufferStorage),
    GL_BUFFER_ENTRIES(, SubData, write_data, any_api),
    GL_ENTRY_AS(ClearBufferData, (OnObject<buffer_to_clear, clear_all>), ARB_clear_buffer_object),
    GL_ENTRY_AS(ClearBufferSubData, (OnObject<buffer_to_clear, clear_range>), ARB_clear_buffer_object),
    GL_ENTRY_AS(ClearNamedBufferData, (OnObject<named_buffer, clear_all>), ARB_direct_state_access),
    GL_ENTRY_AS(ClearNamedBufferSubData, (OnObject<named_buffer, clear_range>), ARB_direct_state_access),
    GL_BUFFER_ENTRIES(Get, SubData, read_data, desktop),
    GL_ENTRY_AS(CopyBufferSubData, Copy<bound_buffer>, es30),
    GL_ENTRY_AS(CopyNamedBufferSubData, Copy<named_buffer>, ARB_direct_state_access),
    GL_ENTRY(InvalidateBufferData, ARB_invalidate_subdata),
    GL_ENTRY(InvalidateBufferSubData, ARB_invalidate_subdata),
};

}  // namespace

const ApiTable kBufferStorageApi{kEntryPoints};

}  // namespace paneless::gl
