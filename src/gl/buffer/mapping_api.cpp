// Mapping buffers, and their parameters: GL 4.6 §6.3 and §6.7.
#include "gl/api/api_table.h"
#include "gl/api/direct.h"
#include "gl/buffer/buffer.h"

namespace paneless::gl {
namespace {

constexpr GLbitfield kWriteOnlyHints =
    GL_MAP_INVALIDATE_RANGE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT | GL_MAP_UNSYNCHRONIZED_BIT;
constexpr EnumRow<GLbitfield> kAccesses[] = {{GL_WRITE_ONLY, GL_MAP_WRITE_BIT},
                                             {GL_READ_ONLY, GL_MAP_READ_BIT, desktop},
                                             {GL_READ_WRITE, kReadWrite, desktop}};

bool check_mapped(Context& gl, const Buffer& buffer) {
  return buffer.is_mapped() || gl.fail(GL_INVALID_OPERATION, "the buffer is not mapped");
}

void* map_range(Context& gl, Buffer& buffer, GLintptr offset, GLsizeiptr length, GLbitfield access) {
  if (!check_range(gl, buffer, offset, length)) return nullptr;
  if (access &
      ~(kReadWrite | kWriteOnlyHints | GL_MAP_FLUSH_EXPLICIT_BIT | (gl.has(kBufferStorage) ? kLasting : 0))) {
    return gl.fail(GL_INVALID_VALUE, "0x%X has unknown access bits", access);
  }
  if (length == 0) return gl.fail(GL_INVALID_OPERATION, "the range is empty");
  if (buffer.is_mapped()) return gl.fail(GL_INVALID_OPERATION, "the buffer is already mapped");
  if (!(access & kReadWrite))
    return gl.fail(GL_INVALID_OPERATION, "the access is neither to read nor to write");
  if ((access & GL_MAP_READ_BIT) && (access & kWriteOnlyHints)) {
    return gl.fail(GL_INVALID_OPERATION, "a mapping to read cannot invalidate or be unsynchronized");
  }
  if ((access & GL_MAP_FLUSH_EXPLICIT_BIT) && !(access & GL_MAP_WRITE_BIT)) {
    return gl.fail(GL_INVALID_OPERATION, "only a mapping to write can be flushed");
  }
  if (access & (kReadWrite | kLasting) & ~buffer.storage_flags) {
    return gl.fail(GL_INVALID_OPERATION, "the buffer's storage flags do not allow this access");
  }
  void* pointer = buffer.map(gl, offset, length,
                             {.read = (access & GL_MAP_READ_BIT) != 0,
                              .write = (access & GL_MAP_WRITE_BIT) != 0,
                              .discard_range = (access & GL_MAP_INVALIDATE_RANGE_BIT) != 0,
                              .discard_all = (access & GL_MAP_INVALIDATE_BUFFER_BIT) != 0,
                              .unsynchronized = (access & GL_MAP_UNSYNCHRONIZED_BIT) != 0,
                              .aligned = gl.has(desktop)});
  buffer.mapping = {pointer, offset, length, access};
  gl.touch_shared(buffer.users());
  return pointer;
}

void* map_all(Context& gl, Buffer& buffer, GLenum access) {
  const auto* bits = gl.look_up(kAccesses, access, "access");
  return bits ? map_range(gl, buffer, 0, buffer.size(), bits->value) : nullptr;
}

void flush(Context& gl, Buffer& buffer, GLintptr offset, GLsizeiptr length) {
  if (!check_mapped(gl, buffer)) return;
  if (!(buffer.mapping.access & GL_MAP_FLUSH_EXPLICIT_BIT))
    return gl.error(GL_INVALID_OPERATION, "the mapping lacks GL_MAP_FLUSH_EXPLICIT_BIT");
  if (offset < 0 || length < 0 || length > buffer.mapping.length - offset)
    return gl.error(GL_INVALID_VALUE, "the range is outside the mapping");
  buffer.flush(gl, offset, length);
}

GLboolean unmap(Context& gl, Buffer& buffer) {
  if (!check_mapped(gl, buffer)) return GL_FALSE;
  buffer.unmap(gl);
  return GL_TRUE;
}

template <auto find>
void GetPointer(Context& gl, GLuint key, GLenum name, void** pointer) {
  if (name != GL_BUFFER_MAP_POINTER)
    return gl.error(GL_INVALID_ENUM, "0x%04X is not GL_BUFFER_MAP_POINTER", name);
  const Buffer* buffer = find(gl, key);
  if (buffer && pointer) *pointer = buffer->mapping.pointer;
}

#define OF_BUFFER(...) []([[maybe_unused]] const Buffer& buffer) -> StateValue { return __VA_ARGS__; }
constexpr EnumRow<StateValue (*)(const Buffer&)> kParameters[] = {
    {GL_BUFFER_SIZE, OF_BUFFER(buffer.size())},
    {GL_BUFFER_USAGE, OF_BUFFER(buffer.usage)},
    {GL_BUFFER_MAPPED, OF_BUFFER(buffer.is_mapped()), es30 | OES_mapbuffer},
    {GL_BUFFER_ACCESS_OES, OF_BUFFER(GL_WRITE_ONLY_OES), OES_mapbuffer},
    {GL_BUFFER_ACCESS,
     OF_BUFFER(enum_of(kAccesses, buffer.is_mapped() ? buffer.mapping.access& kReadWrite : kReadWrite)),
     desktop},
    {GL_BUFFER_ACCESS_FLAGS, OF_BUFFER(buffer.mapping.access), es30},
    {GL_BUFFER_MAP_OFFSET, OF_BUFFER(buffer.mapping.offset), es30},
    {GL_BUFFER_MAP_LENGTH, OF_BUFFER(buffer.mapping.length), es30},
    {GL_BUFFER_IMMUTABLE_STORAGE, OF_BUFFER(buffer.immutable), kBufferStorage},
    {GL_BUFFER_STORAGE_FLAGS, OF_BUFFER(buffer.storage_flags), kBufferStorage},
};
#undef OF_BUFFER

template <auto find, class Number>
void GetParameter(Context& gl, GLuint key, GLenum name, Number* value) {
  const auto* parameter = gl.look_up(kParameters, name, "buffer parameter");
  if (const Buffer* buffer = parameter ? find(gl, key) : nullptr) parameter->value(*buffer).write_to(value);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_BUFFER_ENTRIES(FlushMapped, Range, flush, es30),
    GL_BUFFER_ENTRIES(Map, , map_all, OES_mapbuffer | desktop),
    GL_BUFFER_ENTRIES(Map, Range, map_range, es30),
    GL_BUFFER_ENTRIES(Unmap, , unmap, OES_mapbuffer | es30),
    GL_ENTRY_AS(GetBufferParameteri64v, GetParameter<bound_buffer>, es30),
    GL_ENTRY_AS(GetBufferParameteriv, GetParameter<bound_buffer>, any_api),
    GL_ENTRY_AS(GetBufferPointerv, GetPointer<bound_buffer>, OES_mapbuffer | es30),
    GL_ENTRY_AS(GetNamedBufferParameteri64v, GetParameter<named_buffer>, ARB_direct_state_access),
    GL_ENTRY_AS(GetNamedBufferParameteriv, GetParameter<named_buffer>, ARB_direct_state_access),
    GL_ENTRY_AS(GetNamedBufferPointerv, GetPointer<named_buffer>, ARB_direct_state_access),
};

}  // namespace

const ApiTable kBufferMappingApi{kEntryPoints};

}  // namespace paneless::gl
