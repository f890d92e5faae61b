#pragma once

#include <array>
#include <memory>
#include <vector>

#include "gpu/adapter/vulkan.h"
#include "gpu/memory/resource.h"
#include "gpu/program/descriptor_sets.h"
#include "gpu/record/command_pool.h"
#include "gpu/record/hazards.h"

namespace paneless::gpu {

class DeviceCore;
class Profiler;

// The commands of one submission, and everything that must outlive them.
class Batch {
 public:
  // In the order in which they run.
  enum class Section : uint8_t {
    new_resources,  // Recorded by the device as it submits.
    prologue,       // Transfers that were moved ahead to keep a render pass open.
    main,
  };
  static constexpr size_t kSectionCount = 3;

  // How the batch uses one resource.
  struct Usage {
    std::shared_ptr<Resource> resource;
    History history;  // In the main section.
    bool in_prologue = false;
    bool written = false;
    // Of an image: the levels that the batch fills before it can read them, and whether that is all it has
    // done.
    uint32_t replaced_levels = 0;
    bool is_only_replaced = false;
    std::shared_ptr<PipelineCache> pipelines;  // Of a program.
  };

  explicit Batch(DeviceCore& device);
  ~Batch();

  // Begins the section at first use. Each ends with a barrier, so it starts with no hazard pending.
  VkCommandBuffer commands(Section section);
  DescriptorSets& descriptor_sets() { return descriptor_sets_; }
  // Of the main section. Null without the statistics.
  Profiler* profiler() { return profiler_.get(); }

  // Keeps the resource alive and busy until the batch has run. The result is valid until the next call.
  Usage& track(Resource& resource, Access access);
  // The same, but leaves its footprint to the batch that it was made for.
  Usage& track_for_another(Resource& resource, Access access);
  const Usage* find(const Resource& resource) const;
  const std::vector<Usage>& usages() const { return usages_; }
  // The memory of the resources that were made for this batch.
  uint64_t footprint() const { return footprint_; }

  // Ends the recording, and returns the command buffers to submit.
  std::vector<VkCommandBuffer> close();
  void mark_submitted(Serial serial);
  Serial serial() const { return serial_; }
  // Lets go of everything once the batch has run, for reuse.
  void reset();

  bool runs_shaders = false;
  // Only for a device that compiles as it runs. See CompileWatch.
  bool may_compile = false;
  std::vector<uint64_t> new_signatures;
  // Semaphores, or null. What owns them must be tracked. A timeline is signalled with the batch's serial.
  VkSemaphore awaits{};
  VkSemaphore signals{};

 private:
  size_t slot_of(const Resource& resource) const;
  void grow();
  void end_recording();

  CommandPool pool_;
  std::array<VkCommandBuffer, kSectionCount> sections_{};
  std::array<bool, kSectionCount> begun_{};
  DescriptorSets descriptor_sets_;
  std::unique_ptr<Profiler> profiler_;

  std::vector<Usage> usages_;
  std::vector<uint32_t> slots_;  // An open-addressed index into usages_, counted from 1.
  uint64_t footprint_ = 0;
  Serial serial_ = 0;
};

}  // namespace paneless::gpu
