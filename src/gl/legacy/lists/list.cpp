#include "gl/legacy/lists/list.h"

#include "gl/legacy/hooks.h"
#include "gl/legacy/override.h"
#include "gl/legacy/state.h"

namespace paneless::gl {

void run_steps(Context& gl, std::span<const Step> steps) {
  const Override running(gl.legacy->lists.is_running, true);
  for (const Step& step : steps) {
    if (const auto* value = std::get_if<AttributeValue>(&step)) {
      give_attribute(gl, *value);
    } else if (const auto* action = std::get_if<Action>(&step)) {
      (*action)(gl);
    } else if (const auto* primitive = std::get_if<Primitive>(&step)) {
      gl.name_call("glBegin");
      begin_block(gl, *primitive);
    } else {
      gl.name_call("glEnd");
      end_block(gl);
    }
  }
}

void record_step(Context& gl, Step step) {
  Compilation& compilation = *gl.legacy->lists.compilation;
  compilation.steps.push_back(std::move(step));
  if (compilation.executes) run_steps(gl, {&compilation.steps.back(), 1});
}

}  // namespace paneless::gl
