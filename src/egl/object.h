#pragma once

#include <atomic>

#include "egl/api.h"

namespace paneless::egl {

// What the handles of one type have in common.
struct ObjectKind {
  EGLenum type;  // As EGL_KHR_debug names it.
  const char* noun;
  EGLint error;  // For a handle that is not of this kind.
};

// A context, surface, image or sync. Its display holds it until it is destroyed; a thread that has it
// current, or is in a call about it, holds it for longer.
struct Object {
  explicit Object(const ObjectKind& kind) : kind(kind) {}

  const ObjectKind& kind;
  std::atomic<EGLLabelKHR> label = nullptr;
  std::atomic<const void*> thread = nullptr;  // Identifies the thread that has it current.
};

}  // namespace paneless::egl
