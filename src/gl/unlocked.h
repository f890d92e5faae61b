// For calls that hold the whole lock, but take long over something that needs none.
#pragma once

#include <atomic>

#include "gl/context.h"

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

// The compiler has locks of its own, so a fork must wait for these.
constinit inline std::atomic<int> compiles_under_way = 0;

// Runs a compile or a link, so that a context which loads shaders does not stop those that draw.
template <class Job>
auto compile_unlocked(Context& gl, Job job) {
  struct UnderWay : Unlocked {
    using Unlocked::Unlocked;
    ~UnderWay() { --compiles_under_way; }
  };
  ++compiles_under_way;
  const UnderWay under_way(gl);
  return job();
}

}  // namespace paneless::gl
