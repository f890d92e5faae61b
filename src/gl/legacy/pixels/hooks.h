// What the calls that move pixels ask of the compatibility profile.
#pragma once

#include "gl/texture/pixel_store.h"
#include "gl/texture/stored_image.h"

namespace paneless::gl {

struct TexelBuffer;

// Each of these maps is empty if it would change nothing.

// The pixel transfer operations, for a program's pixels on their way in.
gpu::TexelMap unpacking_map(const Context& gl, GLenum format, GLenum type);
// Blanks the channels that only the storage of a format has.
gpu::TexelMap reading_map(const InternalFormat& source);
// All that glReadPixels does before it clamps.
gpu::TexelMap packing_map(const Context& gl, const InternalFormat& source, GLenum format, GLenum type);

// The picture to copy `area` of a buffer from: its own, or a new one of the pixels after the transfer
// operations. Then `area` is moved to where they are in that.
gpu::Subresource transferred(Context& gl, const StoredImage& source, gpu::Rect& area);

// How a buffer holds the texels of an alpha, luminance or intensity format.
gpu::FormatInfo tight_layout(const InternalFormat& format);
// A copy of them with four channels, as a view of a buffer cannot spread them. There must be some.
gpu::Descriptor spread_texels(Context& gl, const TexelBuffer& texels);

// The type GL_BITMAP, for ClientPixels::plain() and for glReadPixels.
std::optional<ClientPixels> indices_from_bits(Context& gl, const Transfer& transfer, GLenum format);
void read_stencil_bits(Context& gl, const StoredImage& source, const gpu::Rect& area,
                       std::optional<GLsizei> capacity, void* data);

}  // namespace paneless::gl
