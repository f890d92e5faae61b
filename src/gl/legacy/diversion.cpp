#include "gl/legacy/hooks.h"

namespace paneless::gl {

bool admit_call(Context& /*gl*/, const Call& /*call*/) {
  return true;
}

void draw_held_vertices(Context& /*gl*/) {}

}  // namespace paneless::gl
