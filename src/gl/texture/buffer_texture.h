// GL 4.6 §8.9
#pragma once

#include <optional>
#include <vector>

#include "gl/buffer/buffer.h"
#include "gl/texture/formats.h"

namespace paneless::gl {

// Where a buffer texture has its texels.
struct TexelBuffer {
  GLenum format_name(const Context& gl) const;
  // As the buffer is now, since it can be resized.
  GLsizei texels(const Limits& limits) const;
  // Without a block if there are no texels.
  gpu::BufferRange range(Context& gl, gpu::Access access) const;

  IndexedBinding binding;
  const InternalFormat* format = nullptr;  // Null until it is specified.
};

// The row of table 8.16; else null, with no error.
const InternalFormat* buffer_texture_format(const Context& gl, GLenum name);

// One pixel of a program's as a texel of a buffer texture, or zeros if `data` is null; else nothing, with the
// error that glClearBufferData gives.
std::optional<std::vector<std::byte>> buffer_texel(Context& gl, GLenum internal_format, GLenum format,
                                                   GLenum type, const void* data);

}  // namespace paneless::gl
