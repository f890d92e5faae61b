// All that the rest of src/gl asks of the compatibility profile. Each needs a context that has it.
#pragma once

#include <array>
#include <cstdarg>
#include <cstdint>
#include <optional>

#include "gl/texture/pixel_store.h"
#include "gl/texture/stored_image.h"
#include "gl/vertex/attribute_value.h"

namespace paneless::gl {

struct Call;
struct DrawCache;
struct DrawCall;
struct TexelBuffer;

std::shared_ptr<LegacyState> make_legacy_state();
// The capabilities of glEnable that only this profile keeps: the maps, GL_AUTO_NORMAL and GL_INDEX_LOGIC_OP.
bool& legacy_switch(Context& gl, GLenum name);

// Sees each call while calls are diverted, and says whether it is to run.
bool admit_call(Context& gl, const Call& call);
// Draws the primitives of immediate mode, or the bitmaps, that wait for more to join them.
void draw_what_is_held(Context& gl);
// Sets an attribute, by the number of its array. Between glBegin and glEnd a position makes a vertex.
void give_attribute(Context& gl, uint32_t array, const std::array<float, 4>& value);
void give_attribute(Context& gl, const AttributeValue& value);

// Whether draws go to the list that is being compiled, whatever the state, by way of record_draw().
bool records_draws(const Context& gl);
void record_draw(Context& gl, const DrawCall& call);
// False unless the error is one that the list is to raise when it runs.
bool keep_error_in_list(Context& gl, const char* call, GLenum code, const char* format, va_list arguments);
Object* find_display_list(Context& gl, GLuint name);

// Whether the state can tell quads, strips and loops from the triangles and lines that they are made of.
bool needs_whole_primitives(const Context& gl);
// Whether the host has to take a draw apart, which draw_legacy() does.
bool is_legacy_draw(const Context& gl, const DrawCache& cache, const DrawCall& call);
void draw_legacy(Context& gl, DrawCache& cache, const DrawCall& call);

// Whether selection or feedback takes the place of drawing.
bool is_reporting(const Context& gl);
// For glGetPointerv. Nothing if it is the name of neither's buffer.
std::optional<const void*> report_buffer(const Context& gl, GLenum pointer_name);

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
