// What the calls that set a current attribute have in common: GL 4.6 §10.2.
#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <optional>

#include "gl/context/context.h"

namespace paneless::gl {

// §2.3.5.1
template <class Integer>
GLfloat normalize(Integer value) {
  return static_cast<GLfloat>(std::max(-1.0, 1.0 * value / std::numeric_limits<Integer>::max()));
}

// Nothing, with the error, if the type is not a packed one. Packed floats need `float_needs`.
std::optional<std::array<GLfloat, 4>> unpack_attribute(Context& gl, GLenum type, bool normalized,
                                                       uint8_t count, GLuint bits, Feature float_needs);

}  // namespace paneless::gl
