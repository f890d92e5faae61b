#include "gpu/record/query.h"

#include <algorithm>
#include <bit>

#include "gpu/adapter/newer_vulkan.h"
#include "gpu/record/device.h"
#include "gpu/record/stream.h"

namespace paneless::gpu {
namespace {

constexpr uint32_t kPoolSize = 256;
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
    const VkQueryPoolCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
        .queryType = kTypes[static_cast<size_t>(counter)],
        .queryCount = kPoolSize,
        .pipelineStatistics = counter == Counter::statistics ? kAllStatistics : 0};
    store.free.reserve(std::bit_ceil(store.pools.size() + 1) * kPoolSize);
    VkQueryPool pool = store.pools.emplace_back(device_, vkCreateQueryPool, info, "create a query pool");
    for (uint32_t index = kPoolSize; index-- > 0;) store.free.push_back({pool, index});
  }
  const Slot slot = store.free.back();
  store.free.pop_back();
  vkResetQueryPool(device_, slot.pool, slot.index, 1);
  return slot;
}

void QuerySlots::give_back(Counter counter, const std::vector<Slot>& slots) noexcept {
  const std::lock_guard lock(mutex_);
  std::vector<Slot>& free = stores_[static_cast<size_t>(counter)].free;
  free.insert(free.end(), slots.begin(), slots.end());
}

Query::~Query() {
  device_.query_slots().give_back(counter_, slots_);
}

void Query::record_begin(VkCommandBuffer commands) {
  const auto [pool, index] = add_slot();
  if (vertex_stream_ != 0)
    return device_.feedback_commands().begin_query(commands, pool, index, 0, vertex_stream_);
  vkCmdBeginQuery(commands, pool, index, counter_ == Counter::samples ? VK_QUERY_CONTROL_PRECISE_BIT : 0);
}

void Query::record_end(VkCommandBuffer commands) const {
  const auto [pool, index] = slots_.back();
  if (vertex_stream_ != 0)
    return device_.feedback_commands().end_query(commands, pool, index, vertex_stream_);
  vkCmdEndQuery(commands, pool, index);
}

void Query::record_timestamp(VkCommandBuffer commands) {
  const auto [pool, index] = add_slot();
  vkCmdWriteTimestamp(commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, pool, index);
}

bool Query::is_ready(Stream& stream) const {
  stream.flush_for(*this, Access::read);
  return device_.is_idle(*this, Access::read);
}

Reading Query::total(Stream& stream) {
  if (total_) return *total_;
  stream.wait_for(*this, Access::read);
  Reading sum{};
  for (const auto [pool, index] : slots_) {
    Reading reading{};
    device_.check_queue(vkGetQueryPoolResults(device_.handle(), pool, index, 1, sizeof reading,
                                              reading.data(), sizeof reading, VK_QUERY_RESULT_64_BIT),
                        "read a query");
    for (size_t i = 0; i < sum.size(); ++i) sum[i] += reading[i];
  }
  if (counter_ == Counter::time) {
    const long double period = device_.adapter().limits().timestampPeriod;
    sum[0] = static_cast<uint64_t>(sum[0] * period);
  }
  total_ = std::make_unique<Reading>(sum);
  return sum;
}

const QuerySlots::Slot& Query::add_slot() {
  slots_.reserve(std::bit_ceil(slots_.size() + 1));
  return slots_.emplace_back(device_.query_slots().take(counter_));
}

bool count_only_samples(std::span<const std::shared_ptr<Query>> queries) {
  return std::ranges::all_of(queries, [](const auto& query) { return query->counter() <= Counter::samples; });
}

}  // namespace paneless::gpu
