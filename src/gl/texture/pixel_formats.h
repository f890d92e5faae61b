// The formats and types of a program's pixels: GL 4.6 §8.4.4.
#pragma once

#include "gl/gl.h"
#include "gpu/pixels/format.h"

namespace paneless::gl {

class Context;

enum class PixelKind : uint8_t { color, integer, depth, stencil, depth_stencil };

PixelKind kind_of(const gpu::FormatInfo& layout);

// False, with the error, unless the context knows both. In desktop GL they must also go together; in OpenGL
// ES that depends on the internal format.
bool check_pixel_enums(Context& gl, GLenum format, GLenum type);
// Likewise, in desktop GL, with no error.
bool are_pixel_enums(const Context& gl, GLenum format, GLenum type);
// Likewise, for a colour.
bool is_color_pair(const Context& gl, GLenum format, GLenum type);
// The layout of a pair that goes together.
gpu::FormatInfo client_layout(GLenum format, GLenum type);
// GL_HALF_FLOAT for GL_HALF_FLOAT_OES, and any other type as it is.
GLenum core_type(GLenum type);
// What an offset into a pixel buffer must be a multiple of, and whose bytes can be swapped.
uint32_t type_size(GLenum type);

}  // namespace paneless::gl
