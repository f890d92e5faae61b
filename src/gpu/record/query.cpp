#include "gpu/record/query.h"

#include "gpu/record/stream.h"

namespace paneless::gpu {
namespace {

constexpr uint32_t kPoolSize = 8;

}  // namespace

Query::Slot Query::add_reading() {
  if (count_ == pools_.size() * kPoolSize) {
    const VkQueryPoolCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
        .queryType = kind_ == Kind::occlusion ? VK_QUERY_TYPE_OCCLUSION : VK_QUERY_TYPE_TIMESTAMP,
        .queryCount = kPoolSize};
    pools_.emplace_back(device_.handle(), vkCreateQueryPool, info, "create a query pool");
  }
  const Slot slot{pools_[count_ / kPoolSize], count_ % kPoolSize};
  vkResetQueryPool(device_.handle(), slot.pool, slot.index, 1);
  ++count_;
  return slot;
}

void Query::restart() {
  count_ = 0;
}

bool Query::is_ready(Stream& stream) const {
  stream.flush_for(*this, Access::read);
  return device_.is_idle(*this, Access::read);
}

std::vector<uint64_t> Query::readings(Stream& stream) const {
  stream.wait_for(*this, Access::read);
  std::vector<uint64_t> values(count_);
  for (uint32_t first = 0; first < count_; first += kPoolSize) {
    const uint32_t count = std::min(kPoolSize, count_ - first);
    device_.check_queue(
        vkGetQueryPoolResults(device_.handle(), pools_[first / kPoolSize], 0, count, count * sizeof(uint64_t),
                              &values[first], sizeof(uint64_t), VK_QUERY_RESULT_64_BIT),
        "read a query");
  }
  if (kind_ == Kind::timestamp) {
    const long double period = device_.adapter().limits().timestampPeriod;
    for (uint64_t& value : values) value = static_cast<uint64_t>(value * period);
  }
  return values;
}

}  // namespace paneless::gpu
