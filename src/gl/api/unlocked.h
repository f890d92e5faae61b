// For calls that hold the write lock, but take long over something that needs none.
#pragma once

#include "gl/context/context.h"

namespace paneless::gl {

// Lets the share group's other contexts run meanwhile. They may delete any object.
class Unlocked {
 public:
  explicit Unlocked(Context& gl) : lock_(gl.shared().lock) { lock_.unlock(); }
  Unlocked(const Unlocked&) = delete;
  Unlocked& operator=(const Unlocked&) = delete;
  ~Unlocked() { lock_.lock(); }

 private:
  ShareLock& lock_;
};

// Runs a compile or a link, so that a context which loads shaders does not stop those that draw.
template <class Job>
auto compile_unlocked(Context& gl, Job job) {
  const Unlocked unlocked(gl);
  return job();
}

}  // namespace paneless::gl
