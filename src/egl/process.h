// Forks and exits, of which libglvnd tells a vendor nothing.
#pragma once

#include "base/fork_gate.h"

namespace paneless::egl {

// Marks this thread as inside the driver. A fork waits for it to leave, and it waits for a fork to end.
class CallScope {
 public:
  CallScope();
  CallScope(const CallScope&) = delete;
  CallScope& operator=(const CallScope&) = delete;
  ~CallScope();

 private:
  Visitor& visitor_;
};

// Comes before each use of Vulkan's instance. Fails in the child of a fork where Vulkan cannot start again.
void watch_process();
// Makes this thread outwait CPU devices if it calls exit().
void watch_thread();

}  // namespace paneless::egl
