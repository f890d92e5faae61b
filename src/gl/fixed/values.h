// The uniforms that hold fixed-function state, and how each comes from the state.
#pragma once

#include <string_view>

#include "gl/context/context.h"
#include "gl/fixed/state.h"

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
  // `Read` gives the value as std140 has it.
  template <class Read>
  constexpr FixedValue(std::string_view value_name, Flags<Dirty> changes, Read /*read*/)
      : name(value_name),
        size(sizeof(std::invoke_result_t<Read, Context&, const FixedState&, const DrawInputs&, uint32_t>)),
        stale_after(changes),
        write([](Context& gl, const DrawInputs& draw, uint32_t index, std::byte* to) {
          store_unaligned(to, Read()(gl, *gl.fixed, draw, index));
        }) {}

  std::string_view name;
  uint32_t size;
  Flags<Dirty> stale_after;
  // `index` is the light, the unit, the face, the plane or the attribute, for a value that each one has.
  void (*write)(Context& gl, const DrawInputs& draw, uint32_t index, std::byte* to);
};

// The expression can use `gl`, `state`, `draw` and `i`.
#define FIXED_VALUE(name, stale_after, ...)                                      \
  FixedValue(                                                                    \
      #name, stale_after,                                                        \
      []([[maybe_unused]] Context& gl, [[maybe_unused]] const FixedState& state, \
         [[maybe_unused]] const DrawInputs& draw, [[maybe_unused]] uint32_t i) { return __VA_ARGS__; })

// What the engine's programs read, with the index that ends the name, if any does. The name must be in the
// table.
std::pair<const FixedValue*, uint32_t> numbered_value(std::string_view name);
// A built-in uniform of GLSL. The index is that of its element.
const FixedValue& built_in_value(std::string_view name);

}  // namespace paneless::gl
