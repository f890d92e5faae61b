// What glPushAttrib and glPushClientAttrib have saved.
#pragma once

#include <memory>
#include <vector>

#include "gl/gl.h"

namespace paneless::gl {

// The sets follow each other, each in the order in which its groups name their state.
struct AttributeStack {
  struct Set {
    GLbitfield groups;
    size_t first_byte;
    size_t first_object;
  };

  std::vector<Set> sets;
  std::vector<std::byte> bytes;  // Never shrinks.
  size_t used_bytes = 0;
  std::vector<std::shared_ptr<void>> objects;
};

struct AttributeStacks {
  AttributeStack server;
  AttributeStack client;
};

}  // namespace paneless::gl
