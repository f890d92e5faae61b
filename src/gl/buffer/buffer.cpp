#include "gl/buffer/buffer.h"

#include "gl/api/direct.h"
#include "gl/vertex/vertex_array.h"

namespace paneless::gl {
namespace {

#define AT(member) [](Context& gl) -> std::shared_ptr<Buffer>& { return gl.member; }
constexpr EnumRow<std::shared_ptr<Buffer>& (*)(Context&)> kTargets[] = {
    {GL_ARRAY_BUFFER, AT(buffers.array)},
    {GL_ELEMENT_ARRAY_BUFFER, AT(vertices.array->elements)},
    {GL_UNIFORM_BUFFER, AT(buffers.uniform), es30},
    {GL_COPY_READ_BUFFER, AT(buffers.copy_read), es30},
    {GL_COPY_WRITE_BUFFER, AT(buffers.copy_write), es30},
    {GL_PIXEL_PACK_BUFFER, AT(buffers.pixel_pack), es30},
    {GL_PIXEL_UNPACK_BUFFER, AT(buffers.pixel_unpack), es30},
    {GL_TRANSFORM_FEEDBACK_BUFFER, AT(buffers.transform_feedback), es30},
    {GL_ATOMIC_COUNTER_BUFFER, AT(buffers.atomic_counter), es31},
    {GL_DISPATCH_INDIRECT_BUFFER, AT(buffers.dispatch_indirect), es31},
    {GL_DRAW_INDIRECT_BUFFER, AT(buffers.draw_indirect), es31},
    {GL_SHADER_STORAGE_BUFFER, AT(buffers.shader_storage), es31},
    {GL_TEXTURE_BUFFER, AT(buffers.texture), texture_buffers},
    {GL_QUERY_BUFFER, AT(buffers.query), ARB_query_buffer_object},
    {GL_PARAMETER_BUFFER, AT(buffers.parameter), ARB_indirect_parameters},
};
#undef AT

// Marks the buffer's users if its storage moves during the watch.
class MoveWatch {
 public:
  MoveWatch(Context& gl, const Buffer& buffer)
      : gl_(gl), buffer_(buffer), moves_(buffer.storage.move_count()) {}
  MoveWatch(const MoveWatch&) = delete;
  MoveWatch& operator=(const MoveWatch&) = delete;
  ~MoveWatch() {
    if (buffer_.storage.move_count() != moves_) gl_.touch_shared(buffer_.users());
  }

 private:
  Context& gl_;
  const Buffer& buffer_;
  uint64_t moves_;
};

// Vertex arrays and textures may have copies of the contents. See spread_texels().
void outdate_copies(Context& gl, Buffer& buffer) {
  if (!buffer.conversions.empty()) gl.touch_shared(Dirty::vertex_sources);
  buffer.conversions.clear();
  if (buffer.holds_texels && gl.legacy) gl.touch_shared(Dirty::textures);
}

}  // namespace

void Buffer::write(Context& gl, GLintptr offset, Bytes data) {
  if (is_locked()) return postponed.push_back({offset, {data.begin(), data.end()}});
  const MoveWatch watch(gl, *this);
  storage.write(gl.stream(), offset, data);
  outdate_copies(gl, *this);
}

std::byte* Buffer::map(Context& gl, GLintptr offset, GLsizeiptr length, const gpu::MapOptions& options) {
  const MoveWatch watch(gl, *this);
  return storage.map(gl.stream(), offset, length, options);
}

void Buffer::flush(Context& gl, GLintptr offset, GLsizeiptr length) {
  const MoveWatch watch(gl, *this);
  storage.flush(gl.stream(), offset, length);
}

void Buffer::unmap(Context& gl) {
  const MoveWatch watch(gl, *this);
  if ((mapping.access & (GL_MAP_WRITE_BIT | GL_MAP_FLUSH_EXPLICIT_BIT)) == GL_MAP_WRITE_BIT)
    storage.flush(gl.stream(), 0, mapping.length);
  storage.add_role(gl.stream(), role);
  storage.unmap();
  mapping = {};
  outdate_copies(gl, *this);
  for (const auto& [offset, data] : std::exchange(postponed, {})) write(gl, offset, data);
}

gpu::HostBytes Buffer::read(Context& gl, uint64_t offset, uint64_t length) {
  if (storage.lacks_mirror() && gl.may_change_objects()) storage.keep_mirror(gl.stream());
  return storage.read(gl.stream(), offset, length);
}

void Buffer::add_role(Context& gl, gpu::Buffer::Role added) {
  if (added <= role || !gl.may_change_objects()) return;
  const MoveWatch watch(gl, *this);
  if (!is_mapped()) storage.add_role(gl.stream(), added);
  role = added;
  outdate_copies(gl, *this);
}

gpu::BufferRange Buffer::latest_range(Context& gl, uint64_t offset, uint64_t length) {
  if (!gl.may_change_objects()) return storage.latest_copy(gl.stream(), offset, length);
  const MoveWatch watch(gl, *this);
  return storage.latest_range(gl.stream(), offset, length);
}

gpu::BufferRange Buffer::writable_range(Context& gl, uint64_t offset, uint64_t length) {
  add_role(gl, gpu::Buffer::Role::written);
  if (!storage.is_defined_to(offset + length) && !gl.may_change_objects())
    return storage.range(offset, length);
  return storage.writable_range(offset, length);
}

uint64_t IndexedBinding::usable_size() const {
  if (!buffer || offset >= buffer->size()) return 0;
  return size ? std::min(size, buffer->size() - offset) : buffer->size() - offset;
}

std::shared_ptr<Buffer>* buffer_binding(Context& gl, GLenum target) {
  const auto* row = gl.look_up(kTargets, target, "buffer target");
  return row ? &row->value(gl) : nullptr;
}

Buffer* bound_buffer(Context& gl, GLenum target) {
  const std::shared_ptr<Buffer>* binding = buffer_binding(gl, target);
  if (binding && !*binding) return gl.fail(GL_INVALID_OPERATION, "no buffer is bound to 0x%04X", target);
  return binding ? binding->get() : nullptr;
}

Buffer* named_buffer(Context& gl, GLuint name) {
  return existing_object(gl, gl.shared().buffers, name, "buffer");
}

bool check_range(Context& gl, const Buffer& buffer, GLintptr offset, GLsizeiptr size) {
  return buffer.contains(offset, size) ||
         gl.fail(GL_INVALID_VALUE, "%td bytes at %td are outside a buffer of %td", size, offset,
                 buffer.size());
}

bool check_mutable(Context& gl, const Buffer& buffer) {
  return !buffer.immutable || gl.fail(GL_INVALID_OPERATION, "the buffer's storage is immutable");
}

void set_storage(Context& gl, Buffer& buffer, gpu::Buffer storage, GLenum usage, GLbitfield flags) {
  buffer.storage = std::move(storage);
  buffer.usage = usage;
  buffer.storage_flags = flags;
  buffer.mapping = {};
  buffer.postponed.clear();
  buffer.conversions.clear();
  gl.touch_shared(buffer.users());
}

bool check_not_locked(Context& gl, const Buffer& buffer) {
  return !buffer.is_locked() || gl.fail(GL_INVALID_OPERATION, "buffer %u is mapped", buffer.name);
}

void unbind_from_targets(Context& gl, const Buffer& buffer) {
  for (const auto& target : kTargets) {
    if (target.value(gl).get() == &buffer) target.value(gl).reset();
  }
}

bool check_indirect_buffer(Context& gl, const Buffer* buffer, GLintptr offset, uint64_t size) {
  if (offset % 4 != 0) return gl.fail(GL_INVALID_VALUE, "the offset is not a multiple of 4");
  if (!buffer) return gl.fail(GL_INVALID_OPERATION, "no indirect buffer is bound");
  if (buffer->is_locked()) return gl.fail(GL_INVALID_OPERATION, "the indirect buffer is mapped");
  return buffer->contains(offset, static_cast<GLsizeiptr>(size)) ||
         gl.fail(GL_INVALID_OPERATION, "the command is outside the indirect buffer");
}

}  // namespace paneless::gl
