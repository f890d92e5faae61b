#include "egl/context.h"

#include <algorithm>

#include "egl/display.h"

namespace paneless::egl {

std::shared_ptr<Context> context_argument(const Display& display, EGLContext handle) {
  if (auto context = display.find<Context>(handle)) return context;
  if (Display::any_has(Context::kKind, handle))
    fail(EGL_BAD_MATCH, "the context %p belongs to another display", handle);
  fail(EGL_BAD_CONTEXT, "%p is not a context, or was destroyed", handle);
}

PausedContexts::PausedContexts(const Display& display) : contexts_(display.living_contexts()) {
  // Nothing else takes two of these locks, so any one order will do.
  std::sort(contexts_.begin(), contexts_.end(),
            [](const auto& a, const auto& b) { return std::less()(&a->gl().shared(), &b->gl().shared()); });
  for (const auto& context : contexts_) locks_.push_back(context->lock());
  for (const auto& context : contexts_) {
    if (!context->device().is_lost()) context->flush();
    context->gl().forget_draw_state();
  }
}

}  // namespace paneless::egl
