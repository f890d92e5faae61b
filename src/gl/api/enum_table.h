#pragma once

#include <cstddef>

#include "gl/context/features.h"
#include "gl/gl.h"

namespace paneless::gl {

// A GL enum as the answer to a query, which a fixed-point one does not scale.
struct Symbol {
  GLenum name;

  operator GLenum() const { return name; }
};

// A row of a table that packs GL enums as they come in. See Context::look_up.
template <class Value>
struct EnumRow {
  GLenum name;
  Value value;
  Features needs = any_api;
};

// The way back, for queries.
template <class Value, size_t count>
Symbol enum_of(const EnumRow<Value> (&table)[count], Value value) {
  for (const auto& row : table) {
    if (row.value == value) return {row.name};
  }
  return {GL_NONE};
}

}  // namespace paneless::gl
