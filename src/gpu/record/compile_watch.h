#pragma once

#include <array>
#include <atomic>
#include <vector>

#include "gpu/program/draw_state.h"

namespace paneless::gpu {

// A CPU device compiles a variant of a shader for each new combination of state, as it comes to the draw.
// That is the only part of its work which holds locks that the child of a fork needs. This tells the
// combinations that it has been given before. Thread-safe.
class CompileWatch {
 public:
  using Signature = uint64_t;

  static Signature of(const DrawState& state, VkPipeline pipeline, Topology topology);
  static Signature of(const Dispatch& dispatch);

  bool has_seen(Signature signature) const {
    return seen_[signature % seen_.size()].load(std::memory_order_relaxed) == signature;
  }
  void add(Signature signature) {
    seen_[signature % seen_.size()].store(signature, std::memory_order_relaxed);
  }

 private:
  // Forgetting costs only a wait. The driver keeps at least as many variants.
  std::array<std::atomic<Signature>, 1021> seen_{};
};

}  // namespace paneless::gpu
