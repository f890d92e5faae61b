// The value of one attribute of a vertex, on the host.
#pragma once

#include "gl/context/context.h"
#include "gl/fixed/state.h"
#include "gl/vertex/vertex_array.h"

namespace paneless::gl {

// The array of a conventional attribute. The position is generic attribute 0.
constexpr uint32_t array_of(uint32_t conventional) {
  return conventional == kPositionAttribute ? 0 : kFirstConventionalArray + conventional;
}

struct AttributeValue {
  template <class Number>
  static AttributeValue of(uint32_t array, const std::array<Number, 4>& numbers) {
    AttributeValue value{static_cast<uint8_t>(array), std::is_same_v<Number, GLdouble>,
                         std::is_floating_point_v<Number> ? NumericType::floating
                         : std::is_signed_v<Number>       ? NumericType::signed_integer
                                                          : NumericType::unsigned_integer};
    std::memcpy(value.words.data(), numbers.data(), sizeof(numbers));
    return value;
  }

  bool is_position() const { return array == 0; }
  uint32_t word_count() const { return is_long ? 8 : 4; }
  Vec4 floats() const { return load_unaligned<Vec4>(bytes_of(words).data()); }

  uint8_t array = 0;
  bool is_long = false;  // Four doubles.
  NumericType type = NumericType::floating;
  std::array<uint32_t, 8> words{};
};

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
