#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "gpu/adapter/vulkan.h"
#include "gpu/memory/resource.h"

namespace paneless::gpu {

class Batch;
class Block;
class Device;
class Stream;

// What a query counts. All but the first two need their capabilities.
enum class Counter : uint8_t {
  time,         // Nanoseconds.
  any_samples,  // Not 0 if some passed.
  samples,
  captured,    // The primitives of a stream that were written, and then those that should have been.
  generated,   // The primitives of a stream.
  statistics,  // In the order of Vulkan's bits.
};
constexpr size_t kCounterCount = 6;
using Reading = std::array<uint64_t, 11>;

// A device's pools, which all queries share, as a pool is costly to make. Thread-safe.
class QuerySlots {
 public:
  struct Slot {
    VkQueryPool pool;
    uint32_t index;
  };

  explicit QuerySlots(VkDevice device) : device_(device) {}

  // The slot is reset by the time that the next submission runs.
  Slot take(Counter counter);
  void give_back(Counter counter, Slot slot) noexcept;
  // New pools are reset by the device, like all new memory. Returns how many the batch resets.
  size_t record_resets(Batch& batch);
  // Once that batch is submitted.
  void note_resets(size_t count);

 private:
  struct Store {
    std::vector<Owned<VkQueryPool, vkDestroyQueryPool>> pools;
    std::vector<Slot> free;  // Has room for all.
    uint32_t size = 0;
  };

  VkDevice device_;
  std::mutex mutex_;
  std::array<Store, kCounterCount> stores_;
  std::vector<std::pair<VkQueryPool, uint32_t>> new_pools_;  // With their sizes.
};

// A series of readings. A Vulkan query cannot span render passes, so one of GL's may take many.
class Query : public Resource {
 public:
  Query(Device& device, Counter counter, uint32_t vertex_stream = 0)
      : device_(device), counter_(counter), vertex_stream_(vertex_stream) {}
  ~Query();

  Counter counter() const { return counter_; }
  uint32_t vertex_stream() const { return vertex_stream_; }

  // Adds up the readings that have been taken, so that a query which stays open does not grow. For the first
  // use in a batch.
  void compact(const Stream& stream);
  // Each pair adds a reading, as does a timestamp.
  void record_begin(VkCommandBuffer commands);
  void record_end(VkCommandBuffer commands) const;
  void record_timestamp(VkCommandBuffer commands);

  size_t reading_count() const { return earlier_slots_.size() + (last_slot_.pool ? 1 : 0); }
  // Whether the device has them all, as none has been added up.
  bool has_all_readings() const { return !compacted_ && !total_; }
  // Has the device copy them, each to a Reading of its own.
  void copy_readings(Stream& stream, Block& to, uint64_t offset, VkQueryResultFlags flags = 0);

  // Flushes if need be, so that polling ends.
  bool is_ready(Stream& stream) const;
  // The sum of the readings. Waits for them.
  Reading total(Stream& stream);

 private:
  QuerySlots::Slot add_slot();
  void add_reading(QuerySlots::Slot slot, Reading& sum) const;
  template <class Visit>
  void for_each_slot(Visit visit) const;

  Device& device_;
  Counter counter_;
  uint32_t vertex_stream_;
  QuerySlots::Slot last_slot_{};  // Most have no other.
  std::vector<QuerySlots::Slot> earlier_slots_;
  struct Compacted {
    Reading sum{};
    size_t awaited_slots = 0;  // The first of earlier_slots_, whose readings are taken by this submission.
    Serial awaited = 0;
  };
  std::unique_ptr<Compacted> compacted_;
  // Read once: lavapipe 22.3 adds to its count of fragments at each reading.
  std::unique_ptr<const Reading> total_;
};

// Then no query can tell what made the fragments.
bool count_only_samples(std::span<const std::shared_ptr<Query>> queries);

}  // namespace paneless::gpu
