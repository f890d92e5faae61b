#include "gpu/record/batch.h"

#include <algorithm>
#include <bit>

#include "base/bytes.h"
#include "base/stats.h"
#include "gpu/memory/device_core.h"
#include "gpu/record/profiler.h"

namespace paneless::gpu {
namespace {

constexpr size_t kFirstSlotCount = 64;

}  // namespace

Batch::Batch(DeviceCore& device)
    : pool_(device.handle(), device.adapter().queue_family()),
      descriptor_sets_(device.handle()),
      slots_(kFirstSlotCount) {
  pool_.allocate(sections_);
  if (keeps_stats && device.has(Capability::timestamps)) profiler_ = std::make_unique<Profiler>(device);
}

Batch::~Batch() {
  if (serial_ == 0) end_recording();
}

VkCommandBuffer Batch::commands(Section section) {
  const auto index = static_cast<size_t>(section);
  if (!begun_[index]) {
    const VkCommandBufferBeginInfo info{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                        .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
    check(vkBeginCommandBuffer(sections_[index], &info), "begin a command buffer");
    begun_[index] = true;
  }
  return sections_[index];
}

Batch::Usage& Batch::track(Resource& resource, Access access) {
  if (resource.footprint_.load(std::memory_order_relaxed)) footprint_ += resource.footprint_.exchange(0);
  return track_for_another(resource, access);
}

Batch::Usage& Batch::track_for_another(Resource& resource, Access access) {
  size_t slot = slot_of(resource);
  if (slots_[slot] == 0) {
    if (2 * usages_.size() >= slots_.size()) {
      grow();
      slot = slot_of(resource);
    }
    usages_.push_back({resource.shared_from_this()});
    slots_[slot] = usages_.size();
    ++resource.uses_.recording;
  }
  Usage& usage = usages_[slots_[slot] - 1];
  usage.is_only_replaced = false;
  if (access == Access::read) return usage;
  if (!std::exchange(usage.written, true)) ++resource.writes_.recording;
  resource.revision_.store(resource.revision() + 1, std::memory_order_relaxed);
  return usage;
}

const Batch::Usage* Batch::find(const Resource& resource) const {
  const uint32_t entry = slots_[slot_of(resource)];
  return entry ? &usages_[entry - 1] : nullptr;
}

size_t Batch::slot_of(const Resource& resource) const {
  for (size_t slot = spread(resource.id(), slots_.size());; ++slot) {
    slot &= slots_.size() - 1;
    if (slots_[slot] == 0 || usages_[slots_[slot] - 1].resource.get() == &resource) return slot;
  }
}

void Batch::grow() {
  slots_.assign(2 * slots_.size(), 0);
  for (size_t i = 0; i < usages_.size(); ++i) slots_[slot_of(*usages_[i].resource)] = i + 1;
}

std::vector<VkCommandBuffer> Batch::close() {
  std::vector<VkCommandBuffer> recorded;
  for (size_t i = 0; i < kSectionCount; ++i) {
    if (!begun_[i]) continue;
    record_closing_barrier(sections_[i]);
    check(vkEndCommandBuffer(sections_[i]), "record commands");
    recorded.push_back(sections_[i]);
  }
  return recorded;
}

void Batch::mark_submitted(Serial serial) {
  serial_ = serial;
  for (const Usage& usage : usages_) {
    usage.resource->uses_.submitted = serial;
    if (usage.written) usage.resource->writes_.submitted = serial;
  }
  end_recording();
}

void Batch::end_recording() {
  for (const Usage& usage : usages_) {
    --usage.resource->uses_.recording;
    if (usage.written) --usage.resource->writes_.recording;
  }
}

void Batch::reset() {
  if (profiler_) profiler_->collect();
  pool_.reset();
  begun_ = {};
  runs_shaders = may_compile = false;
  new_signatures.clear();
  awaits = signals = VK_NULL_HANDLE;
  descriptor_sets_.reset();
  slots_.assign(std::max(kFirstSlotCount, std::bit_ceil(2 * usages_.size())), 0);  // The next will be alike.
  usages_.clear();
  footprint_ = 0;
  serial_ = 0;
}

}  // namespace paneless::gpu
