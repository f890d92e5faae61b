// The 16.16 numbers of ES 1.1 §2.1.2, and the calls that take them in place of floats.
#pragma once

#include <type_traits>

#include "gl/gl.h"

namespace paneless::gl {

class Context;

constexpr GLfixed kFixedOne = 0x10000;

constexpr GLfloat from_fixed(GLfixed value) {
  return static_cast<GLfloat>(value) / kFixedOne;
}

template <auto function>
struct WithFixedPoint;

template <class... Arguments, void (*function)(Context&, Arguments...)>
struct WithFixedPoint<function> {
  template <class Argument>
  using Passed = std::conditional_t<std::is_same_v<Argument, GLfloat>, GLfixed, Argument>;

  template <class Argument>
  static Argument convert(Passed<Argument> value) {
    if constexpr (std::is_same_v<Argument, GLfloat>) {
      return from_fixed(value);
    } else {
      return value;
    }
  }

  static void call(Context& gl, Passed<Arguments>... arguments) {
    function(gl, convert<Arguments>(arguments)...);
  }
};

// An entry point of ES 1.1, under its own name and that of OES_fixed_point.
#define GL_FIXED_ENTRIES(gl_name, function) \
  GL_DRAW_ENTRY_AS(gl_name, function, es11), GL_DRAW_ENTRY_AS(gl_name##OES, function, OES_fixed_point)
// Likewise, for a function that takes floats.
#define GL_FIXED_ENTRIES_OF(gl_name, function) GL_FIXED_ENTRIES(gl_name, WithFixedPoint<function>::call)

}  // namespace paneless::gl
