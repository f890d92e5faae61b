// The uniforms that the programs of the engine can read, and how each comes from the state.
#pragma once

#include <string_view>

#include "gl/context.h"
#include "gl/fixed/matrix.h"

namespace paneless::gl {

// Of OES_draw_texture, in window coordinates.
struct Rectangle {
  float x, y, z, width, height;
};

// What a draw brings beside the context's state.
struct DrawInputs {
  const gpu::RenderTarget& target;
  Rectangle rectangle;
};

struct FixedValue {
  enum class Type : uint8_t { vec4 = 1, mat3 = 3, mat4 = 4 };  // Each is that many vectors.

  std::string_view name;
  Type type;
  Flags<Dirty> stale_after;
  // `index` is the light, the unit, the face, the plane or the attribute, for a value that each one has.
  void (*write)(Context& gl, const DrawInputs& draw, uint32_t index, std::byte* to);
};

// The name must be in the table.
const FixedValue& fixed_value(std::string_view name);

}  // namespace paneless::gl
