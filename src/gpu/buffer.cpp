#include "gpu/buffer.h"

#include "base/settings.h"
#include "gpu/stream.h"

namespace paneless::gpu {
namespace {

constexpr uint64_t kFirstPageSize = 8 << 10;
// A busy buffer up to this size moves to a ring, which needs no lock.
constexpr uint64_t kLargestBufferInRing = 4 << 10;
// Beyond this size, copying a busy buffer costs more than letting the device patch it.
constexpr uint64_t kLargestCopiedBuffer = 64 << 10;

}  // namespace

Block::Block(Device& device, uint64_t size, Placement placement)
    : allocation_(device.allocator().allocate_buffer(size, placement)) {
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

Buffer::Buffer(Stream& stream, uint64_t size, const void* contents, Placement placement, Role role)
    : placement_(placement), role_(role) {
  if (size == 0) return;
  place_ = {std::make_shared<Block>(stream.device(), size, placement), 0, size};
  if (contents) {
    write(stream, 0, bytes(contents, size));
  } else if (place_.block->host()) {
    std::memset(place_.host(), 0, size);
  } else {
    vkCmdFillBuffer(stream.transfer({{*place_.block, Access::write}}), place_.buffer(),
                    place_.buffer_offset(), align_up(size, 4), 0);
  }
}

void Buffer::add_role(Stream& stream, Role role) {
  if (role <= role_) return;
  const Role before = std::exchange(role_, role);
  try {
    if (in_ring_) rename(stream, Contents::kept);
  } catch (...) {
    role_ = before;
    throw;
  }
}

void Buffer::write(Stream& stream, uint64_t offset, Bytes data) {
  if (data.empty()) return;
  const Contents contents = data.size() == size() ? Contents::overwritten : Contents::kept;
  if (place_.block->host() && make_host_writable(stream, offset, contents)) {
    std::memcpy(place_.host() + offset, data.data(), data.size());
  } else {
    copy_buffer(stream, stream.scratch(data), range(offset, data.size()));
  }
  defined_ = std::max(defined_, offset + data.size());
}

std::byte* Buffer::map(Stream& stream, uint64_t offset, uint64_t size, const MapOptions& options) {
  if (!place_.block) return nullptr;
  if (!place_.block->host()) move_to_host(stream);
  if (options.write) {
    const bool discards = options.discard_all || (options.discard_range && size == place_.size);
    if (!options.unsynchronized &&
        !make_host_writable(stream, offset, discards ? Contents::blanked : Contents::kept)) {
      stream.wait_for(*place_.block, Access::write);
    }
    defined_ = std::max(defined_, offset + size);
  } else if (!options.unsynchronized) {
    stream.wait_for(*place_.block, Access::read);
  }
  return place_.host() + offset;
}

// Lets the host write from `offset` on without a wait, by renaming if need be. False if that cannot be done.
bool Buffer::make_host_writable(Stream& stream, uint64_t offset, Contents contents) {
  Device& device = stream.device();
  if (offset >= defined_) return true;
  // There is no telling whether one part of a ring's page is idle.
  if (!in_ring_) {
    if (device.is_idle(*place_.block, Access::write)) return true;
    if (role_ == Role::pinned || settings().debug.no_rename) return false;
    if (contents == Contents::kept &&
        (size() > kLargestCopiedBuffer || !device.is_idle(*place_.block, Access::read)))
      return false;
  }
  rename(stream, contents);
  return true;
}

void Buffer::rename(Stream& stream, Contents contents) {
  // Renamed once, it will be again: it is better off where the host can write it.
  if (placement_ == Placement::device) placement_ = Placement::upload;
  const bool to_ring = size() <= kLargestBufferInRing && role_ < Role::written;
  const uint64_t alignment =
      role_ == Role::fetched
          ? 4
          : std::max<uint64_t>(16, stream.device().adapter().limits().minUniformBufferOffsetAlignment);
  BufferRange fresh =
      to_ring ? stream.renames().allocate(size(), alignment)
              : BufferRange{std::make_shared<Block>(stream.device(), size(), placement_), 0, size()};
  if (contents == Contents::kept) std::memcpy(fresh.host(), place_.host(), size());
  if (contents == Contents::blanked) {
    std::memset(fresh.host(), 0, size());
    defined_ = 0;
  }
  place_ = std::move(fresh);
  in_ring_ = to_ring;
  ++move_count_;
}

void Buffer::move_to_host(Stream& stream) {
  BufferRange fresh{std::make_shared<Block>(stream.device(), size(), Placement::readback), 0, size()};
  copy_buffer(stream, place_, fresh);
  stream.wait_for(*fresh.block, Access::write);
  place_ = std::move(fresh);
  placement_ = Placement::readback;
  ++move_count_;
}

void copy_buffer(Stream& stream, const BufferRange& from, const BufferRange& to) {
  if (from.size == 0) return;
  const VkBufferCopy region{from.buffer_offset(), to.buffer_offset(), from.size};
  vkCmdCopyBuffer(stream.transfer({{*from.block, Access::read}, {*to.block, Access::write}}), from.buffer(),
                  to.buffer(), 1, &region);
}

}  // namespace paneless::gpu
