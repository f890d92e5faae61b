#include "gpu/record/handover.h"

#include <algorithm>

#include "gpu/record/batch.h"
#include "gpu/record/stream.h"

namespace paneless::gpu {

Serial submit_with_handovers(Device& device, std::unique_ptr<Batch> batch) {
  struct Shared {
    std::shared_ptr<Resource> resource;
    Access access;
  };
  std::vector<Shared> shared;
  for (const Batch::Usage& usage : batch->usages()) {
    if (usage.resource->handover)
      shared.push_back({usage.resource, usage.written ? Access::write : Access::read});
  }
  if (shared.empty()) return device.submit(std::move(batch));

  // One order for all threads.
  std::sort(shared.begin(), shared.end(),
            [](const Shared& a, const Shared& b) { return a.resource < b.resource; });
  std::vector<std::unique_lock<std::mutex>> locks;
  locks.reserve(shared.size());
  for (const Shared& each : shared) locks.emplace_back(each.resource->handover->mutex_);

  Stream side(device, Stream::Role::side);
  for (const Shared& each : shared) each.resource->handover->take(side, each.access);
  side.flush();
  const Serial serial = device.submit(std::move(batch));
  for (const Shared& each : shared) each.resource->handover->give(side, each.access);
  return std::max(serial, side.flush());
}

}  // namespace paneless::gpu
