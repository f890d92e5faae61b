#include "gl/legacy/diversion.h"

#include "gl/call.h"
#include "gl/legacy/hooks.h"
#include "gl/legacy/state.h"

namespace paneless::gl {

void update_diversion(Context& gl) {
  gl.divert_calls(!gl.legacy->immediate.is_idle());
}

bool admit_call(Context& gl, const Call& call) {
  const std::string_view name = call.name;
  if (name == "glBegin" || name == "glEnd" || name == "glArrayElement" || name.starts_with("glRect"))
    return true;
  if (!name.starts_with("glMaterial") && !check_outside_block(gl)) return false;
  draw_held_vertices(gl);
  return true;
}

}  // namespace paneless::gl
