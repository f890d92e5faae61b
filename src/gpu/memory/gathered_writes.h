#pragma once

#include <vector>

#include "gpu/memory/block.h"

namespace paneless::gpu {

// Gathers small writes to memory that is not cached. There, the next atomic operation would wait until each
// had crossed the bus.
class GatheredWrites {
 public:
  // Where to write the first `size` bytes of `range`, before the next call. Since the last call or drain(),
  // nothing else may have taken the bytes before it.
  std::byte* place_for(const BufferRange& range, uint64_t size);
  // Before the device reads any of it.
  void drain();

 private:
  BufferRange pending_;
  std::vector<std::byte> bytes_;
};

}  // namespace paneless::gpu
