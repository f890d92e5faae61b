#include "gl/legacy/state.h"

#include "gl/legacy/hooks.h"

namespace paneless::gl {

std::shared_ptr<LegacyState> make_legacy_state() {
  return std::make_shared<LegacyState>();
}

bool& legacy_switch(Context& gl, GLenum name) {
  if (name == GL_INDEX_LOGIC_OP) return gl.legacy->pixels.absent.index_logic_op;
  auto& enabled = gl.legacy->evaluators.switches.enabled;
  if (name == GL_AUTO_NORMAL) return enabled.auto_normal;
  return name >= GL_MAP2_COLOR_4 ? enabled.maps[1][name - GL_MAP2_COLOR_4]
                                 : enabled.maps[0][name - GL_MAP1_COLOR_4];
}

}  // namespace paneless::gl
