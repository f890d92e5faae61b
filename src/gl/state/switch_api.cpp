// glEnable and glHint
#include "gl/chapter.h"
#include "gl/state/switches.h"

namespace paneless::gl {
namespace {

template <bool on>
void SetSwitch(Context& gl, GLenum name) {
  const Switch* row = gl.look_up(kSwitches, name, "capability");
  if (row && std::exchange(row->state(gl), on) != on) gl.touch(row->affects);
}

GLboolean IsEnabled(Context& gl, GLenum name) {
  const Switch* row = gl.look_up(kSwitches, name, "capability");
  return row && row->state(gl);
}

// ES 3.1 §18.1
void Hint(Context& gl, GLenum target, GLenum mode) {
  static constexpr EnumRow<GLenum RenderState::*> kHints[] = {
      {GL_GENERATE_MIPMAP_HINT, &RenderState::mipmap_hint},
      {GL_FRAGMENT_SHADER_DERIVATIVE_HINT, &RenderState::derivative_hint},
  };
  const auto* hint = gl.look_up(kHints, target, "hint");
  if (!hint) return;
  if (mode != GL_FASTEST && mode != GL_NICEST && mode != GL_DONT_CARE) {
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a valid hint mode", mode);
  }
  gl.render.*hint->value = mode;
}

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY_AS(Disable, SetSwitch<false>, es20),
    GL_DRAW_ENTRY_AS(Enable, SetSwitch<true>, es20),
    GL_DRAW_ENTRY(Hint, es20),
    GL_DRAW_ENTRY(IsEnabled, es20),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_FRAGMENT_SHADER_DERIVATIVE_HINT, es30 | OES_standard_derivatives, gl.render.derivative_hint),
    GL_STATE(GL_GENERATE_MIPMAP_HINT, es20, gl.render.mipmap_hint),
};

}  // namespace

const Chapter kSwitchChapter{kEntryPoints, kQueries};

}  // namespace paneless::gl
