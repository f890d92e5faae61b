#pragma once

#include <array>
#include <atomic>
#include <memory>
#include <mutex>

#include "base/work_queue.h"
#include "gpu/program/pipeline.h"

namespace paneless::gpu {

// The pipelines of one program, each made at first use or ahead of it. Finding one again takes no lock.
// Thread-safe.
//
// With pipeline libraries, the shaders are compiled once for all vertex formats, targets and blend states,
// and a draw only links them. A linked pipeline that stays in use is replaced by a whole one, which may be
// faster.
class PipelineCache : public std::enable_shared_from_this<PipelineCache> {
 public:
  PipelineCache(DeviceCore& device, Program& program) : device_(device), program_(program) {}

  size_t size() const { return size_; }
  VkPipeline graphics(const PipelineKey& key);
  VkPipeline compute();
  // Starts on what a draw with this key, or a dispatch, would wait for longest. See WorkQueue::start().
  std::shared_ptr<const Job> build_ahead(const PipelineKey& likely, uint32_t most_threads);
  // Whether its shaders are compiled apart, for which the key's shader_part() is enough.
  bool uses_library(const PipelineKey& key) const;

 private:
  // A thread that needs it while another builds it waits for that one alone.
  class Slot {
   public:
    VkPipeline peek() const { return handle_; }
    template <class Make>
    VkPipeline get(Make make);

   private:
    std::atomic<VkPipeline> handle_{};
    std::mutex mutex_;
    Pipeline pipeline_;
  };

  struct Entry {
    explicit Entry(const PipelineKey& key) : key(key) {}

    const PipelineKey key;
    Entry* next = nullptr;
    Slot whole;
    Slot linked;
    Slot library;  // Only where the key is a shader_part().
    std::atomic<uint32_t> linked_uses = 0;
    std::shared_ptr<const Job> rebuild;
  };

  Entry& entry_of(const PipelineKey& key);
  VkPipeline whole(Entry& entry);
  VkPipeline library(const PipelineKey& key);
  std::shared_ptr<const Job> start(std::function<void()> work, uint32_t most_threads);

  DeviceCore& device_;
  Program& program_;
  std::array<std::atomic<Entry*>, 16> buckets_{};
  std::atomic<Entry*> first_drawn_ = nullptr;
  std::mutex mutex_;  // Guards additions to the buckets.
  std::vector<std::unique_ptr<Entry>> entries_;
  std::atomic<size_t> size_ = 0;
  Slot compute_;
};

}  // namespace paneless::gpu
