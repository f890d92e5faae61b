// All that the rest of src/gl asks of the compatibility profile. Each needs a context that has it.
#pragma once

#include <array>
#include <cstdarg>
#include <cstdint>
#include <optional>

#include "gl/gl.h"

namespace paneless::gl {

class Context;
struct AttributeValue;
struct Call;
struct DrawCache;
struct DrawCall;
struct Object;

// Sees each call while calls are diverted, and says whether it is to run.
bool admit_call(Context& gl, const Call& call);
// Draws the primitives of immediate mode that wait for more to join them.
void draw_held_vertices(Context& gl);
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

}  // namespace paneless::gl
