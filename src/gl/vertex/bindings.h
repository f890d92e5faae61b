#pragma once

#include <array>
#include <bit>

#include "base/shader_abi.h"
#include "gl/context/object.h"

namespace paneless::gl {

class VertexArray;

// What an attribute reads while its array is disabled.
struct CurrentAttribute {
  std::array<uint32_t, 4> bits{0, 0, 0, std::bit_cast<uint32_t>(1.0F)};
  NumericType type = NumericType::floating;
  std::array<GLdouble, 4> doubles{0, 0, 0, 1};  // For an input of that type.
};

struct VertexBindings {
  VertexBindings();

  Names<VertexArray> arrays;
  std::shared_ptr<VertexArray> default_array;
  std::shared_ptr<VertexArray> array;  // Never null.
  std::array<CurrentAttribute, kMaxVertexAttributes> current;
};

}  // namespace paneless::gl
