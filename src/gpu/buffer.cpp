#include "gpu/buffer.h"

#include "gpu/stream.h"

namespace paneless::gpu {
namespace {

constexpr uint64_t kFirstPageSize = 8 << 10;
// A busy buffer up to this size moves to a ring, which needs no lock.
constexpr uint64_t kLargestSmallBlock = 4 << 10;
// Beyond this size, copying a busy buffer costs more than letting the device patch it.
constexpr uint64_t kLargestCopiedBuffer = 64 << 10;

}  // namespace

Block::Block(Device& device, uint64_t size, Placement placement)
    : allocation_(device.allocator().allocate_buffer(size, placement)),
      buffer_(allocation_.buffer()),
      offset_(allocation_.offset()),
      host_(allocation_.host()) {
  set_footprint(size);
}

Block::Block(std::shared_ptr<Block> page, uint64_t offset, uint64_t size)
    : page_(std::move(page)),
      buffer_(page_->buffer()),
      offset_(page_->offset() + offset),
      host_(page_->host() + offset) {
  set_footprint(size);
}

BufferRange Ring::allocate(uint64_t size, uint64_t alignment) {
  const auto aligned = [&](const Block& page, uint64_t used) {
    return align_up(page.offset() + used, alignment) - page.offset();
  };
  if (!page_ || aligned(*page_, used_) + size > page_size_) {
    const uint64_t needed = size + alignment;
    if (needed > largest_page_ / 2) {
      auto block = std::make_shared<Block>(device_, needed, Placement::upload);
      const uint64_t offset = aligned(*block, 0);
      return {std::move(block), offset, size};
    }
    // Pages start small, so that a context that does little holds little.
    const uint64_t page_size = std::clamp(2 * std::max(page_size_, needed), kFirstPageSize, largest_page_);
    page_ = std::make_shared<Block>(device_, page_size, Placement::upload);
    page_size_ = page_size;
    used_ = 0;
  }
  const uint64_t offset = aligned(*page_, used_);
  used_ = offset + size;
  return {page_, offset, size};
}

Buffer::Buffer(Stream& stream, uint64_t size, const void* contents, Placement placement, bool pinned)
    : size_(size), placement_(placement), pinned_(pinned) {
  if (size == 0) return;
  block_ = std::make_shared<Block>(stream.device(), size, placement);
  if (contents) {
    write(stream, 0, bytes(contents, size));
  } else if (block_->host()) {
    std::memset(block_->host(), 0, size);
  } else {
    vkCmdFillBuffer(stream.transfer({{*block_, Access::write}}), block_->buffer(), block_->offset(),
                    align_up(size, 4), 0);
  }
}

void Buffer::write(Stream& stream, uint64_t offset, Bytes data) {
  if (data.empty()) return;
  const Contents contents = data.size() == size_ ? Contents::overwritten : Contents::kept;
  if (block_->host() && make_host_writable(stream, offset, contents)) {
    std::memcpy(block_->host() + offset, data.data(), data.size());
  } else {
    copy_buffer(stream, stream.scratch(data), range(offset, data.size()));
  }
  defined_ = std::max(defined_, offset + data.size());
}

std::byte* Buffer::map(Stream& stream, uint64_t offset, uint64_t size, const MapOptions& options) {
  if (!block_) return nullptr;
  if (!block_->host()) move_to_host(stream);
  if (options.write) {
    const bool discards = options.discard_all || (options.discard_range && size == size_);
    if (!options.unsynchronized &&
        !make_host_writable(stream, offset, discards ? Contents::blanked : Contents::kept)) {
      stream.wait_for(*block_, Access::write);
    }
    defined_ = std::max(defined_, offset + size);
  } else if (!options.unsynchronized) {
    stream.wait_for(*block_, Access::read);
  }
  return block_->host() + offset;
}

// Lets the host write from `offset` on without a wait, by renaming if need be. False if that cannot be done.
bool Buffer::make_host_writable(Stream& stream, uint64_t offset, Contents contents) {
  Device& device = stream.device();
  if (offset >= defined_ || device.is_idle(*block_, Access::write)) return true;
  if (pinned_) return false;
  if (contents == Contents::kept &&
      (size_ > kLargestCopiedBuffer || !device.is_idle(*block_, Access::read))) {
    return false;
  }
  // Renamed once, it will be again: it is better off where the host can write it.
  if (placement_ == Placement::device) placement_ = Placement::upload;
  auto fresh = size_ <= kLargestSmallBlock ? stream.small_block(size_)
                                           : std::make_shared<Block>(device, size_, placement_);
  if (contents == Contents::kept) std::memcpy(fresh->host(), block_->host(), size_);
  if (contents == Contents::blanked) {
    std::memset(fresh->host(), 0, size_);
    defined_ = 0;
  }
  block_ = std::move(fresh);
  return true;
}

void Buffer::move_to_host(Stream& stream) {
  auto fresh = std::make_shared<Block>(stream.device(), size_, Placement::readback);
  copy_buffer(stream, range(0, size_), {fresh, 0, size_});
  stream.wait_for(*fresh, Access::write);
  block_ = std::move(fresh);
  placement_ = Placement::readback;
}

void copy_buffer(Stream& stream, const BufferRange& from, const BufferRange& to) {
  if (from.size == 0) return;
  const VkBufferCopy region{from.buffer_offset(), to.buffer_offset(), from.size};
  vkCmdCopyBuffer(stream.transfer({{*from.block, Access::read}, {*to.block, Access::write}}), from.buffer(),
                  to.buffer(), 1, &region);
}

}  // namespace paneless::gpu
