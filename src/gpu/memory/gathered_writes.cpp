#include "gpu/memory/gathered_writes.h"

#include <cstring>

namespace paneless::gpu {
namespace {

constexpr uint64_t kMostBytes = 8192;
constexpr uint64_t kLargestWrite = 2048;

}  // namespace

std::byte* GatheredWrites::place_for(const BufferRange& range, uint64_t size) {
  if (range.block->is_readable() || size > kLargestWrite) {
    drain();
    return range.host();
  }
  if (range.block != pending_.block || range.offset < pending_.offset + pending_.size ||
      range.offset + size > pending_.offset + kMostBytes) {
    drain();
    bytes_.resize(kMostBytes);
    pending_ = {range.block, range.offset, 0};
  }
  pending_.size = range.offset + size - pending_.offset;
  return bytes_.data() + (range.offset - pending_.offset);
}

void GatheredWrites::drain() {
  if (!pending_.block) return;
  std::memcpy(pending_.host(), bytes_.data(), pending_.size);
  pending_ = {};
}

}  // namespace paneless::gpu
