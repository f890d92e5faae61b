#pragma once

#include <functional>
#include <string>

namespace paneless::cli {

struct Outcome {
  bool succeeded = false;
  std::string text;  // What the work returned, or why it failed.
};

// Runs `work` in a process of its own, so that a driver that crashes or hangs is only a finding. The work
// fails by throwing.
Outcome run_apart(const std::function<std::string()>& work);

}  // namespace paneless::cli
