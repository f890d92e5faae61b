// OES_compressed_paletted_texture. Texels are stored as the palette's entries are.
#pragma once

#include "gl/texture/targets.h"

namespace paneless::gl {

constexpr bool is_paletted(GLenum format) {
  return format >= GL_PALETTE4_RGB8_OES && format <= GL_PALETTE8_RGB5_A1_OES;
}

// Those that the context has.
std::vector<Symbol> paletted_formats(const Context& gl);

// What glCompressedTexImage2D does with such a format. `level` is minus the last level in `data`.
void specify_paletted(Context& gl, GLenum target, GLint level, GLenum format, Size size, GLint border,
                      GLsizei bytes, const void* data);

}  // namespace paneless::gl
