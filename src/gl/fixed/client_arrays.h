// The conventional vertex arrays, for the queries that all APIs share.
#pragma once

#include <cstdint>
#include <optional>

#include "gl/gl.h"

namespace paneless::gl {

class Context;

// The number of GL_TEXTUREi; else nothing, with the error.
std::optional<uint32_t> coordinate_set(Context& gl, GLenum name);

// EXT_vertex_array switches arrays with glEnable. False, with no error, if the name is not for that.
bool switch_client_array(Context& gl, GLenum name, bool on);

// These return nothing, and record no error, if the context has no array with the name.
std::optional<bool> is_client_array_enabled(const Context& gl, GLenum name);
std::optional<const void*> client_array_pointer(const Context& gl, GLenum pointer_name);

}  // namespace paneless::gl
