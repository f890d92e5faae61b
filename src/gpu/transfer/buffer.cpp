#include "gpu/transfer/buffer.h"

#include "base/settings.h"
#include "gpu/record/stream.h"

namespace paneless::gpu {
namespace {

// A busy buffer up to this size moves to a ring, which needs no lock.
constexpr uint64_t kLargestBufferInRing = 4 << 10;
// But only one that is rewritten this often in a batch: a buffer that stops there holds on to a whole page.
constexpr uint32_t kLeastRenamesForRing = 4;
// Beyond this size, copying a busy buffer costs more than letting the device patch it.
constexpr uint64_t kLargestCopiedBuffer = 64 << 10;

}  // namespace

Buffer::Buffer(Stream& stream, uint64_t size, const void* contents, Placement placement, Role role)
    : placement_(placement), role_(role) {
  if (size == 0) return;
  place_ = {std::make_shared<Block>(stream.device(), size, placement), 0, size};
  // Even with contents: they may be on their way still when another context of the share group reads.
  if (!is_mappable()) stream.device().blank_later(place_.block);
  if (contents) {
    write(stream, 0, bytes(contents, size));
  } else if (is_mappable()) {
    std::memset(place_.host(), 0, size);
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
  const bool may_stage =
      (options.discard_all || options.discard_range) && role_ != Role::pinned && !settings().debug.no_rename;
  if (!is_mappable() && !may_stage) move_to_host(stream);
  if (!options.write) {
    stream.wait_for(*place_.block, Access::read);
    return place_.host() + offset;
  }

  // A program that discards all counts on its earlier draws being spared, even if it is unsynchronized.
  const bool discards_all =
      options.discard_all || (options.discard_range && size == place_.size && !options.unsynchronized);
  const bool is_free =
      is_mappable() &&
      ((options.unsynchronized && !discards_all) ||
       make_host_writable(stream, offset, discards_all ? Contents::blanked : Contents::kept));
  if (!is_free && may_stage) {
    staged_ = stream.scratch(size);
    staged_offset_ = offset;
    return static_cast<std::byte*>(std::memset(staged_.host(), 0, size));
  }
  if (!is_free) stream.wait_for(*place_.block, Access::write);
  defined_ = std::max(defined_, offset + size);
  return place_.host() + offset;
}

void Buffer::flush(Stream& stream, uint64_t offset, uint64_t size) {
  if (!staged_.block) return;
  copy_buffer(stream, {staged_.block, staged_.offset + offset, size},
              writable_range(staged_offset_ + offset, size));
}

// Lets the host write from `offset` on without a wait, by renaming if need be. False if that cannot be done.
bool Buffer::make_host_writable(Stream& stream, uint64_t offset, Contents contents) {
  Device& device = stream.device();
  if ((contents == Contents::kept ? offset : 0) >= defined_) return true;
  // One in a ring always moves: there is no telling whether its part of the page is idle.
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
  const bool to_ring = size() <= kLargestBufferInRing && role_ < Role::written && is_streamed(stream);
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

// Counts a rename, and tells whether there have been several since the last submission.
bool Buffer::is_streamed(const Stream& stream) {
  if (std::exchange(renamed_after_, stream.last_serial()) != stream.last_serial()) renames_in_batch_ = 0;
  return ++renames_in_batch_ >= kLeastRenamesForRing;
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
  const VkBufferCopy region{from.offset, to.offset, from.size};
  vkCmdCopyBuffer(stream.transfer({{*from.block, Access::read}, {*to.block, Access::write}}), from.buffer(),
                  to.buffer(), 1, &region);
}

}  // namespace paneless::gpu
