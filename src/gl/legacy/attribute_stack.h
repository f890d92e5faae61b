// What glPushAttrib and glPushClientAttrib have saved.
#pragma once

#include <any>
#include <vector>

#include "gl/gl.h"

namespace paneless::gl {

struct SavedAttributes {
  GLbitfield groups = 0;
  std::vector<std::any> values;  // In the order in which the groups name them.
};

struct AttributeStacks {
  std::vector<SavedAttributes> server;
  std::vector<SavedAttributes> client;
};

}  // namespace paneless::gl
