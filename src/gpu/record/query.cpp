#include "gpu/record/query.h"

#include <algorithm>
#include <bit>

#include "gpu/adapter/newer_vulkan.h"
#include "gpu/record/batch.h"
#include "gpu/record/device.h"
#include "gpu/record/stream.h"

namespace paneless::gpu {
namespace {

// Each pool is as large as those before it together, within these bounds.
constexpr uint32_t kSmallestPool = 64;
constexpr uint32_t kLargestPool = 4096;
constexpr VkQueryPipelineStatisticFlags kAllStatistics = (1U << Reading().size()) - 1;

// By Counter.
constexpr VkQueryType kTypes[kCounterCount] = {VK_QUERY_TYPE_TIMESTAMP,
                                               VK_QUERY_TYPE_OCCLUSION,
                                               VK_QUERY_TYPE_OCCLUSION,
                                               VK_QUERY_TYPE_TRANSFORM_FEEDBACK_STREAM_EXT,
                                               VK_QUERY_TYPE_PRIMITIVES_GENERATED_EXT,
                                               VK_QUERY_TYPE_PIPELINE_STATISTICS};

}  // namespace

QuerySlots::Slot QuerySlots::take(Counter counter) {
  const std::lock_guard lock(mutex_);
  Store& store = stores_[static_cast<size_t>(counter)];
  if (store.free.empty()) {
    const uint32_t size = std::clamp(store.size, kSmallestPool, kLargestPool);
    const VkQueryPoolCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
        .queryType = kTypes[static_cast<size_t>(counter)],
        .queryCount = size,
        .pipelineStatistics = counter == Counter::statistics ? kAllStatistics : 0};
    store.free.reserve(std::bit_ceil(store.size + size));
    VkQueryPool pool = store.pools.emplace_back(device_, vkCreateQueryPool, info, "create a query pool");
    new_pools_.emplace_back(pool, size);
    store.size += size;
    for (uint32_t index = size; index-- > 0;) store.free.push_back({pool, index});
  }
  const Slot slot = store.free.back();
  store.free.pop_back();
  return slot;
}

void QuerySlots::give_back(Counter counter, Slot slot) noexcept {
  const std::lock_guard lock(mutex_);
  vkResetQueryPool(device_, slot.pool, slot.index, 1);
  stores_[static_cast<size_t>(counter)].free.push_back(slot);
}

size_t QuerySlots::record_resets(Batch& batch) {
  const std::lock_guard lock(mutex_);
  for (const auto& [pool, size] : new_pools_)
    vkCmdResetQueryPool(batch.commands(Batch::Section::new_resources), pool, 0, size);
  return new_pools_.size();
}

void QuerySlots::note_resets(size_t count) {
  const std::lock_guard lock(mutex_);
  new_pools_.erase(new_pools_.begin(), new_pools_.begin() + static_cast<ptrdiff_t>(count));
}

template <class Visit>
void Query::for_each_slot(Visit visit) const {
  std::ranges::for_each(earlier_slots_, visit);
  if (last_slot_.pool) visit(last_slot_);
}

Query::~Query() {
  for_each_slot([&](QuerySlots::Slot slot) { device_.query_slots().give_back(counter_, slot); });
}

void Query::record_begin(VkCommandBuffer commands) {
  const auto [pool, index] = add_slot();
  if (vertex_stream_ != 0) return vkCmdBeginQueryIndexedEXT(commands, pool, index, 0, vertex_stream_);
  vkCmdBeginQuery(commands, pool, index, counter_ == Counter::samples ? VK_QUERY_CONTROL_PRECISE_BIT : 0);
}

void Query::record_end(VkCommandBuffer commands) const {
  const auto [pool, index] = last_slot_;
  if (vertex_stream_ != 0) return vkCmdEndQueryIndexedEXT(commands, pool, index, vertex_stream_);
  vkCmdEndQuery(commands, pool, index);
}

void Query::record_timestamp(VkCommandBuffer commands) {
  const auto [pool, index] = add_slot();
  vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, pool, index);
}

void Query::copy_readings(Stream& stream, Block& to, uint64_t offset, VkQueryResultFlags flags) {
  stream.end_pass();  // Or the copy might run ahead of it.
  VkCommandBuffer commands = stream.transfer({{to, Access::write}, {*this, Access::read}});
  for_each_slot([&](QuerySlots::Slot slot) {
    vkCmdCopyQueryPoolResults(commands, slot.pool, slot.index, 1, to.buffer(), offset, 0,
                              flags | VK_QUERY_RESULT_WAIT_BIT);
    offset += sizeof(Reading);
  });
}

bool Query::is_ready(Stream& stream) const {
  stream.flush_for(*this, Access::read);
  return device_.is_idle(*this, Access::read);
}

Reading Query::total(Stream& stream) {
  if (total_) return *total_;
  stream.wait_for(*this, Access::read);
  Reading sum = compacted_ ? compacted_->sum : Reading();
  for_each_slot([&](QuerySlots::Slot slot) { add_reading(slot, sum); });
  if (counter_ == Counter::time) {
    const long double period = device_.adapter().limits().timestampPeriod;
    sum[0] = static_cast<uint64_t>(sum[0] * period);
  }
  total_ = std::make_unique<Reading>(sum);
  return sum;
}

void Query::compact(const Stream& stream) {
  constexpr size_t kLeastSlots = 256;
  if (earlier_slots_.size() < kLeastSlots) return;
  if (!compacted_) compacted_ = std::make_unique<Compacted>();
  auto& [sum, awaited_slots, awaited] = *compacted_;
  if (!device_.is_complete(awaited)) return;
  const auto end = earlier_slots_.begin() + static_cast<ptrdiff_t>(awaited_slots);
  for (auto slot = earlier_slots_.begin(); slot != end; ++slot) add_reading(*slot, sum);
  for (auto slot = earlier_slots_.begin(); slot != end; ++slot)
    device_.query_slots().give_back(counter_, *slot);
  earlier_slots_.erase(earlier_slots_.begin(), end);
  awaited_slots = earlier_slots_.size();
  awaited = stream.last_serial();
}

void Query::add_reading(QuerySlots::Slot slot, Reading& sum) const {
  Reading reading{};
  device_.check_queue(vkGetQueryPoolResults(device_.handle(), slot.pool, slot.index, 1, sizeof reading,
                                            reading.data(), sizeof reading, VK_QUERY_RESULT_64_BIT),
                      "read a query");
  for (size_t i = 0; i < sum.size(); ++i) sum[i] += reading[i];
}

QuerySlots::Slot Query::add_slot() {
  if (last_slot_.pool) earlier_slots_.push_back(last_slot_);
  last_slot_ = {};  // In case there is no other to be had.
  return last_slot_ = device_.query_slots().take(counter_);
}

bool count_only_samples(std::span<const std::shared_ptr<Query>> queries) {
  return std::ranges::all_of(queries, [](const auto& query) { return query->counter() <= Counter::samples; });
}

}  // namespace paneless::gpu
