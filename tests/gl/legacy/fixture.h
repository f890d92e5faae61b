#pragma once

#include <vector>

#include "support/test.h"

// Starts a test in a compatibility context whose pbuffer has this size, with depth and stencil.
#define LEGACY_CONTEXT(columns, rows)             \
  SKIP_UNLESS(has_desktop_gl(), "no desktop GL"); \
  const Context gl({.width = (columns),           \
                    .height = (rows),             \
                    .depth_stencil = true,        \
                    .target = Target::pbuffer,    \
                    .compat = true})

namespace paneless::test {

using Floats = std::vector<GLfloat>;

inline Floats get_floats(GLenum name, size_t count) {
  Floats values(count);
  glGetFloatv(name, values.data());
  return values;
}

}  // namespace paneless::test
