#pragma once

#include <array>
#include <optional>

#include "gl/context/context.h"

namespace paneless::gl {

// Packs all of the enums, or none, with one error.
template <class Value, size_t rows, class... Names>
std::optional<std::array<Value, sizeof...(Names)>> pack_enums(Context& gl,
                                                              const EnumRow<Value> (&table)[rows],
                                                              const char* what, Names... names) {
  std::array<Value, sizeof...(Names)> values{};
  size_t packed = 0;
  for (GLenum name : {names...}) {
    const auto* row = gl.look_up(table, name, what);
    if (!row) return std::nullopt;
    values[packed++] = row->value;
  }
  return values;
}

}  // namespace paneless::gl
