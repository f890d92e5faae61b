#include "gpu/program/pipeline_cache.h"

#include "gpu/memory/device_core.h"

namespace paneless::gpu {
namespace {

// Each command buffer binds a pipeline anew, so this is at most that many frames.
constexpr uint32_t kUsesForWholePipeline = 256;

}  // namespace

template <class Make>
VkPipeline PipelineCache::Slot::get(Make make) {
  if (VkPipeline made = handle_) return made;
  const std::lock_guard lock(mutex_);
  if (!pipeline_) pipeline_ = make();
  return handle_ = pipeline_;
}

VkPipeline PipelineCache::graphics(const PipelineKey& key) {
  // Most programs are drawn with one state, and comparing a key is quicker than hashing it.
  Entry* usual = first_drawn_;
  Entry& entry = usual && usual->key == key ? *usual : entry_of(key);
  if (!usual) first_drawn_ = &entry;
  if (entry.whole.peek() || !uses_library(key)) return whole(entry);
  if (++entry.linked_uses == kUsesForWholePipeline) entry.rebuild = start([&] { whole(entry); }, 1);
  return entry.linked.get([&] { return link_graphics_pipeline(device_, program_, key, library(key)); });
}

VkPipeline PipelineCache::compute() {
  return compute_.get([&] { return create_compute_pipeline(device_, program_); });
}

std::shared_ptr<const Job> PipelineCache::build_ahead(const PipelineKey& likely, uint32_t most_threads) {
  if (program_.has(Stage::compute))
    return compute_.peek() ? nullptr : start([this] { compute(); }, most_threads);
  if (uses_library(likely)) {
    if (entry_of(likely.shader_part()).library.peek()) return nullptr;
    return start([this, likely] { library(likely); }, most_threads);
  }
  Entry& entry = entry_of(likely);
  return entry.whole.peek() ? nullptr : start([&] { whole(entry); }, most_threads);
}

// Entries are only ever added, each at the head of its bucket.
PipelineCache::Entry& PipelineCache::entry_of(const PipelineKey& key) {
  std::atomic<Entry*>& bucket = buckets_[BytewiseHash()(key) % buckets_.size()];
  const auto find = [&] {
    Entry* entry = bucket;
    while (entry && entry->key != key) entry = entry->next;
    return entry;
  };
  if (Entry* known = find()) return *known;
  const std::lock_guard lock(mutex_);
  if (Entry* known = find()) return *known;
  Entry& added = *entries_.emplace_back(std::make_unique<Entry>(key));
  ++size_;
  added.next = bucket;
  bucket = &added;
  return added;
}

// Sample shading ties the fragment shader to the state of the target.
bool PipelineCache::uses_library(const PipelineKey& key) const {
  return device_.has(Capability::pipeline_libraries) && key.shaded_samples <= 1 &&
         !program_.facts().runs_for_each_sample;
}

VkPipeline PipelineCache::whole(Entry& entry) {
  return entry.whole.get([&] { return create_graphics_pipeline(device_, program_, entry.key); });
}

VkPipeline PipelineCache::library(const PipelineKey& key) {
  Entry& entry = entry_of(key.shader_part());
  return entry.library.get([&] { return create_shader_library(device_, program_, entry.key); });
}

std::shared_ptr<const Job> PipelineCache::start(std::function<void()> work, uint32_t most_threads) {
  const auto while_alive = [owner = program_.weak_from_this(), self = weak_from_this(),
                            work = std::move(work)] {
    const std::shared_ptr<Resource> program = owner.lock();
    if (const std::shared_ptr<PipelineCache> cache = self.lock(); program && cache) work();
  };
  return device_.work_queue().start(while_alive, most_threads);
}

}  // namespace paneless::gpu
