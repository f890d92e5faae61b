// Reads and sets the attributes of one vertex, on the host.
#pragma once

#include "gl/context/context.h"
#include "gl/fixed/state.h"
#include "gl/vertex/attribute_value.h"

namespace paneless::gl {

AttributeValue current_attribute(const Context& gl, uint32_t array, bool is_long = false);
void set_current_attribute(Context& gl, const AttributeValue& value);
// What a vertex takes from the bound vertex array, or the current value if that has nothing for it.
AttributeValue fetch_attribute(Context& gl, uint32_t array, uint32_t vertex);
// The arrays that a position can come from.
constexpr uint32_t kPositionArrays = 1U | 1U << kFirstConventionalArray;

// Calls give(value) with all that the enabled arrays have for a vertex. The position comes last.
template <class Give>
void fetch_vertex(Context& gl, uint32_t vertex, Give give) {
  const uint32_t enabled = gl.vertices.array->enabled;
  for (const uint32_t array : SetBits(enabled & ~kPositionArrays)) give(fetch_attribute(gl, array, vertex));
  if (enabled & kPositionArrays) give(fetch_attribute(gl, 0, vertex));
}

}  // namespace paneless::gl
