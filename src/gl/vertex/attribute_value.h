#pragma once

#include "gl/vertex/vertex_array.h"

namespace paneless::gl {

// The array of a conventional attribute. The first, the position, is generic attribute 0.
constexpr uint32_t array_of(uint32_t conventional) {
  return conventional == 0 ? 0 : kFirstConventionalArray + conventional;
}

// Of one vertex, on the host.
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
  std::array<float, 4> floats() const { return load_unaligned<std::array<float, 4>>(bytes_of(words).data()); }

  uint8_t array = 0;
  bool is_long = false;  // Four doubles.
  NumericType type = NumericType::floating;
  std::array<uint32_t, 8> words{};
};

}  // namespace paneless::gl
