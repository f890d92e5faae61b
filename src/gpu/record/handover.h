#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "gpu/memory/resource.h"

namespace paneless::gpu {

class Batch;
class Device;
class Stream;

// What must happen around each submission that uses a resource which others, outside the device, use too.
// Both steps record on a side stream, whose own submissions have no handovers.
class Handover {
 public:
  Handover() = default;
  Handover(const Handover&) = delete;
  Handover& operator=(const Handover&) = delete;
  virtual ~Handover() = default;

  // Why the others would never see a write, or null.
  virtual const char* obstacle_to_writes() const { return nullptr; }
  // Makes the resource show what the others have written.
  virtual void take(Stream& side, Access access) = 0;
  // Makes the others see, or wait for, what the submission did.
  virtual void give(Stream& side, Access access) = 0;

 private:
  friend Serial submit_with_handovers(Device& device, std::unique_ptr<Batch> batch);

  std::mutex mutex_;  // Held from take to give, so that two contexts cannot interleave theirs.
};

// Device::submit, between the two steps of each shared resource that the batch uses.
Serial submit_with_handovers(Device& device, std::unique_ptr<Batch> batch);

}  // namespace paneless::gpu
