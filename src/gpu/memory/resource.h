#pragma once

#include <atomic>
#include <cstdint>
#include <memory>

namespace paneless::gpu {

class Handover;

// A point on a device's timeline. Each submission has the next one.
using Serial = uint64_t;

enum class Access : uint8_t { read, write };

// Anything that recorded commands refer to. A batch keeps its resources alive until it has run.
class Resource : public std::enable_shared_from_this<Resource> {
 public:
  Resource(const Resource&) = delete;
  Resource& operator=(const Resource&) = delete;

  uint64_t id() const { return id_; }  // Unlike an address, never used again.

  // Changes whenever a write is recorded.
  uint32_t revision() const { return revision_.load(std::memory_order_relaxed); }
  bool was_submitted() const { return uses_.submitted != 0; }
  bool has_unsubmitted_writes() const { return writes_.recording != 0; }

  std::shared_ptr<Handover> handover;  // Null unless others, outside the device, use the resource too.

 protected:
  Resource() = default;
  ~Resource() = default;
  void set_footprint(uint64_t bytes) { footprint_ = bytes; }

 private:
  friend class Batch;
  friend class Device;

  struct Pending {
    std::atomic<uint32_t> recording = 0;  // Batches that are not yet submitted.
    std::atomic<Serial> submitted = 0;
  };
  // The work that the host must outwait before it may access the resource in this way.
  const Pending& blocking(Access host) const { return host == Access::read ? writes_ : uses_; }

  static constinit inline std::atomic<uint64_t> last_id_ = 0;

  const uint64_t id_ = ++last_id_;
  std::atomic<uint32_t> revision_ = 0;
  Pending uses_;
  Pending writes_;
  std::atomic<uint64_t> footprint_ = 0;  // Counts against the budget of the first batch to use the resource.
};

}  // namespace paneless::gpu
