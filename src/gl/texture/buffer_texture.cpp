#include "gl/texture/buffer_texture.h"

#include "gl/api/api_table.h"
#include "gl/legacy/hooks.h"
#include "gl/texture/pixel_formats.h"
#include "gl/texture/targets.h"

namespace paneless::gl {
namespace {

const InternalFormat* check_format(Context& gl, GLenum name) {
  if (const InternalFormat* format = buffer_texture_format(gl, name)) return format;
  return gl.fail(GL_INVALID_ENUM, "0x%04X is not a format of a buffer texture", name);
}

gpu::FormatInfo texel_layout(const InternalFormat& format) {
  return format.is_luminance_or_alpha() ? tight_layout(format) : format.info();
}

// A range that has no size is the whole buffer.
void attach_buffer(Context& gl, Naming naming, GLenum internal_format, GLuint name, GLintptr offset,
                   std::optional<GLsizeiptr> size) {
  Texture* texture = find_texture(gl, naming, TextureType::buffer);
  const InternalFormat* format = texture ? check_format(gl, internal_format) : nullptr;
  if (!format) return;
  if (!std::has_single_bit(texel_layout(*format).bytes) && !gl.has(es | ARB_texture_buffer_object_rgb32))
    return gl.error(GL_INVALID_ENUM, "the device has no buffer textures of three channels");
  const std::shared_ptr<Buffer> buffer = gl.shared().buffers.share(name);
  if (name != 0 && !buffer) return gl.error(GL_INVALID_OPERATION, "%u is not a buffer", name);
  if (buffer && size && (*size == 0 || !buffer->contains(offset, *size)))
    return gl.error(GL_INVALID_VALUE, "the range is empty, or outside the buffer");
  if (buffer && offset % gl.limits.texture_buffer_offset_alignment != 0)
    return gl.error(GL_INVALID_VALUE, "the offset is not a multiple of %d",
                    gl.limits.texture_buffer_offset_alignment);

  if (buffer) {
    buffer->add_role(gl, gpu::Buffer::Role::uniforms);
    buffer->holds_texels = true;
  }
  texture->buffer = {buffer ? IndexedBinding{buffer, offset, size.value_or(0)} : IndexedBinding(), format};
  texture->touch(gl);
}

template <By by>
void TexBuffer(Context& gl, GLuint id, GLenum format, GLuint buffer) {
  attach_buffer(gl, {by, id}, format, buffer, 0, {});
}

template <By by>
void TexBufferRange(Context& gl, GLuint id, GLenum format, GLuint buffer, GLintptr offset, GLsizeiptr size) {
  attach_buffer(gl, {by, id}, format, buffer, offset, size);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_BOUND_AND_DIRECT(TexBuffer, TextureBuffer, texture_buffers),
    GL_BOUND_AND_DIRECT(TexBufferRange, TextureBufferRange, texture_buffers),
};

const TexelBuffer& bound_texels(Context& gl) {
  return gl.textures.bound(gl.textures.active_unit, TextureType::buffer)->buffer;
}

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_TEXTURE_BUFFER_DATA_STORE_BINDING, desktop, name_of(bound_texels(gl).binding.buffer)),
    GL_STATE(GL_TEXTURE_BUFFER_FORMAT_ARB, desktop, bound_texels(gl).format_name(gl)),
};

}  // namespace

constinit const ApiTable kBufferTextureApi{kEntryPoints, kQueries};

GLenum TexelBuffer::format_name(const Context& gl) const {
  return format ? format->name : gl.has(compat) ? GL_LUMINANCE8 : GL_R8;
}

GLsizei TexelBuffer::texels(const Limits& limits) const {
  return format ? std::min<uint64_t>(binding.usable_size() / texel_layout(*format).bytes,
                                     limits.texture_buffer_size)
                : 0;
}

gpu::BufferRange TexelBuffer::range(Context& gl, gpu::Access access) const {
  const uint64_t count = texels(gl.limits);
  if (count == 0) return {};
  const uint64_t size = count * texel_layout(*format).bytes;
  return access == gpu::Access::read ? binding.buffer->range(gl, binding.offset, size)
                                     : binding.buffer->writable_range(gl, binding.offset, size);
}

const InternalFormat* buffer_texture_format(const Context& gl, GLenum name) {
  const InternalFormat* format = sized_format(gl, name);
  if (!format || format->name != name) return nullptr;
  if (format->view_class() == GL_NONE && !(gl.has(compat) && format->is_luminance_or_alpha())) return nullptr;
  const gpu::FormatInfo& layout = format->info();
  const bool has_plain_channels = !layout.is_compressed() && !layout.srgb && layout.red_bits % 8 == 0 &&
                                  layout.encoding() != gpu::Encoding::snorm && layout.channels[0].offset == 0;
  return has_plain_channels && (std::has_single_bit(layout.bytes) || layout.red_bits == 32) ? format
                                                                                            : nullptr;
}

std::optional<std::vector<std::byte>> buffer_texel(Context& gl, GLenum internal_format, GLenum format,
                                                   GLenum type, const void* data) {
  const InternalFormat* stored = check_format(gl, internal_format);
  if (!stored) return {};
  if (!is_color_pair(gl, format, type))
    return gl.fail(GL_INVALID_VALUE, "format 0x%04X with type 0x%04X is not a colour", format, type);
  const gpu::FormatInfo given = client_layout(format, type);
  if (given.is_integer() != stored->info().is_integer())
    return gl.fail(GL_INVALID_OPERATION, "only one of formats 0x%04X and 0x%04X is an integer one",
                   internal_format, format);
  std::vector<std::byte> texel(texel_layout(*stored).bytes);
  if (data)
    gpu::convert_pixels({static_cast<const std::byte*>(data), {given, 0}},
                        {texel.data(), {texel_layout(*stored), 0}}, {1, 1});
  return texel;
}

}  // namespace paneless::gl
