#pragma once

#include "gl/context/context.h"

namespace paneless::gl {

// Marks the state that is overridden for a draw, before it and after.
class Marks {
 public:
  Marks(Context& gl, Flags<Dirty> changed) : gl_(gl), changed_(changed) { gl_.touch(changed_); }
  Marks(const Marks&) = delete;
  Marks& operator=(const Marks&) = delete;
  ~Marks() { gl_.touch(changed_); }

 private:
  Context& gl_;
  Flags<Dirty> changed_;
};

}  // namespace paneless::gl
