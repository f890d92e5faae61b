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
constexpr uint64_t kLargestLaggingBuffer = 4 << 20;
// Beyond this size, copying a mapping there and back may cost more than a wait for the device.
constexpr uint64_t kLargestStagedBuffer = 1 << 20;
// A copy costs at least as much as this many bytes of a move.
constexpr uint64_t kLeastCostOfCopy = 512;

HostBytes borrowed(const std::byte* data) {
  return {HostBytes(), const_cast<std::byte*>(data)};
}

// Whether `data`, which stands for the bytes of a buffer from `offset` on, will do for a mapping.
bool suits(const std::byte* data, uint64_t offset, const MapOptions& options) {
  return !options.aligned || (reinterpret_cast<uintptr_t>(data) - offset) % kMapAlignment == 0;
}

// One that does. Blank if `data` is null.
HostBytes copy_of(const std::byte* data, uint64_t offset, uint64_t size) {
  const auto copy = std::make_shared<std::vector<std::byte>>(size + kMapAlignment);
  std::byte* start = copy->data() + (offset - reinterpret_cast<uintptr_t>(copy->data())) % kMapAlignment;
  if (data) std::memcpy(start, data, size);
  return {copy, start};
}

}  // namespace

Buffer::Buffer(Stream& stream, uint64_t size, const void* contents, Placement placement, Role role,
               bool may_read)
    : placement_(placement), role_(role) {
  if (size == 0) return;
  Device& device = stream.device();
  // Better that the host writes by way of the device, than that each draw reads over the bus.
  if ((placement == Placement::dynamic && !device.allocator().can_map_on_device(size)) ||
      (placement == Placement::upload && role == Role::written)) {
    placement_ = Placement::device;
  }
  place_ = make_buffer(device, size, placement_);
  // Even with contents: they may be on their way still when another context of the share group reads.
  if (!place_.block->host()) device.blank_later(place_.block);
  if ((may_read || placement != Placement::device) && lacks_mirror() && size <= kLargestCopiedBuffer)
    mirror_.resize(size);
  if (contents) {
    write(stream, 0, bytes(contents, size));
  } else if (place_.block->host()) {
    std::memset(place_.host(), 0, size);
  }
}

void Buffer::add_role(Stream& stream, Role role) {
  if (role <= role_) return;
  if (is_behind()) rename(stream, Contents::kept);
  const Role before = std::exchange(role_, role);
  try {
    if (in_ring_ && can_read()) rename(stream, Contents::kept);
    if (in_ring_ || (role == Role::written && place_.block && placement_ <= Placement::upload &&
                     !place_.block->is_on_device()))
      move_by_device(stream, role == Role::written ? Placement::device : placement_);
  } catch (...) {
    role_ = before;
    throw;
  }
  if (role >= Role::written) mirror_ = {};
}

HostBytes Buffer::read(Stream& stream, uint64_t offset, uint64_t size) const {
  if (size == 0) return nullptr;
  if (!mirror_.empty()) return borrowed(mirror_.data() + offset);
  if (place_.block->is_readable()) {
    if (!place_.block->host() && !place_.block->was_submitted()) stream.submit_new_resources();
    stream.wait_for(*place_.block, Access::read);
    return borrowed(range(offset, size).read());
  }
  const BufferRange copy = make_buffer(stream.device(), size, Placement::readback);
  copy_buffer(stream, range(offset, size), copy);
  stream.wait_for(*copy.block, Access::read);
  return {copy.block, copy.read()};
}

bool Buffer::can_read_at_once(const Stream& stream) const {
  return !mirror_.empty() ||
         (place_.block->is_readable() && stream.device().is_idle(*place_.block, Access::read));
}

void Buffer::keep_mirror(Stream& stream) {
  const HostBytes all = read(stream, 0, size());
  mirror_.assign(all.get(), all.get() + size());
}

void Buffer::write(Stream& stream, uint64_t offset, Bytes data) {
  if (data.empty()) return;
  const bool is_whole = data.size() == size();
  if (!is_whole && (is_behind() || should_fall_behind(stream, offset, data.size()))) {
    lag_ = {std::min(lag_.begin, offset), std::max(lag_.end, offset + data.size()), lag_.writes + 1};
    ++move_count_;
  } else if (make_host_writable(stream, offset, is_whole ? Contents::overwritten : Contents::kept)) {
    std::memcpy(place_.host() + offset, data.data(), data.size());
  } else {
    copy_buffer(stream, stream.scratch(data), range(offset, data.size()));
  }
  if (is_whole && is_behind()) {
    lag_ = {};
    ++move_count_;  // Draws have copies of the old contents.
  }
  if (!mirror_.empty()) std::memcpy(mirror_.data() + offset, data.data(), data.size());
  defined_ = std::max(defined_, offset + data.size());
}

// Gives the buffer a mirror if it keeps getting patched. One that does not fall behind can then move instead.
bool Buffer::should_fall_behind(Stream& stream, uint64_t offset, uint64_t length) {
  const bool may_lag = size() > kLargestBufferInRing && size() <= kLargestLaggingBuffer &&
                       length <= size() / 4 && may_fall_behind_;
  const bool could_move = size() <= kLargestCopiedBuffer && lacks_mirror();
  if (!(may_lag || could_move) || offset >= defined_ || role_ >= Role::written ||
      settings().debug.no_rename || stream.device().is_idle(*place_.block, Access::write) ||
      !is_streamed(stream))
    return false;
  if (mirror_.empty()) keep_mirror(stream);
  return may_lag;
}

BufferRange Buffer::latest_range(Stream& stream, uint64_t offset, uint64_t length) {
  lag_.copied_bytes += std::max(length, kLeastCostOfCopy);
  if (lag_.copied_bytes <= size() / 2) return latest_copy(stream, offset, length);
  // A move that stands for only a few writes costs more than their patches would have.
  may_fall_behind_ = lag_.writes * kLargestCopiedBuffer >= size();
  rename(stream, Contents::kept);
  return range(offset, length);
}

BufferRange Buffer::latest_copy(Stream& stream, uint64_t offset, uint64_t length) const {
  return stream.scratch({mirror_.data() + offset, length}, alignment(stream));
}

// Of a place that is shared with other data.
uint64_t Buffer::alignment(const Stream& stream) const {
  const Limits& limits = stream.device().adapter().limits();
  if (role_ == Role::fetched) return 4;
  return std::max(
      {uint64_t{16}, limits.minUniformBufferOffsetAlignment, limits.minTexelBufferOffsetAlignment});
}

std::byte* Buffer::map(Stream& stream, uint64_t offset, uint64_t size, const MapOptions& options) {
  if (!place_.block) return nullptr;
  if (!options.write) {
    staged_.copy = read(stream, offset, size);
    if (!suits(staged_.copy.get(), offset, options)) staged_.copy = copy_of(staged_.copy.get(), offset, size);
    return staged_.copy.get();
  }
  if (std::byte* place = map_in_place(stream, offset, size, options)) return place;

  const bool is_blank = options.discard_all || options.discard_range || offset >= defined_;
  if (is_blank && mirror_.empty() && !options.read) {
    const uint64_t skipped = offset % kMapAlignment;
    const BufferRange blank = stream.scratch(skipped + size, kMapAlignment);
    staged_ = {offset, {blank.block, blank.offset + skipped, size}};
    return static_cast<std::byte*>(std::memset(staged_.blank.host(), 0, size));
  }
  if (!is_blank && options.unsynchronized && lacks_mirror()) keep_mirror(stream);
  HostBytes contents = is_blank ? nullptr : read(stream, offset, size);
  staged_ = {offset, {}, copy_of(contents.get(), offset, size)};
  return staged_.copy.get();
}

// For writing. Null if the mapping has to be staged.
std::byte* Buffer::map_in_place(Stream& stream, uint64_t offset, uint64_t size, const MapOptions& options) {
  if (is_behind() || !place_.block->host() || (options.read && !place_.block->is_readable())) return nullptr;
  // A program that discards all counts on its earlier draws being spared, even if it is unsynchronized.
  const bool discards_all =
      options.discard_all || (options.discard_range && size == place_.size && !options.unsynchronized);
  if (!mirror_.empty() && !discards_all && !options.unsynchronized) return nullptr;
  const bool is_free = (options.unsynchronized && !discards_all) ||
                       make_host_writable(stream, offset, discards_all ? Contents::blanked : Contents::kept);
  if (!is_free) {
    const bool may_stage = role_ != Role::pinned && !settings().debug.no_rename;
    if (may_stage && (options.discard_all || options.discard_range)) return nullptr;
    // Mapped once while busy, it will be again. With a mirror, no such map waits for the draws before it.
    if (may_stage && role_ < Role::written && place_.size <= kLargestStagedBuffer) {
      if (mirror_.empty()) keep_mirror(stream);
      return nullptr;
    }
    stream.wait_for(*place_.block, Access::write);
  }
  if (!suits(place_.host(), 0, options)) return nullptr;
  mirror_ = {};
  defined_ = std::max(defined_, offset + size);
  return place_.host() + offset;
}

void Buffer::flush(Stream& stream, uint64_t offset, uint64_t size) {
  const auto& [start, blank, copy] = staged_;
  if (blank.block)
    copy_buffer(stream, {blank.block, blank.offset + offset, size}, writable_range(start + offset, size));
  if (copy) write(stream, start + offset, {copy.get() + offset, size});
}

// Lets the host write from `offset` on without a wait, by renaming if need be. False if that cannot be done.
bool Buffer::make_host_writable(Stream& stream, uint64_t offset, Contents contents) {
  Device& device = stream.device();
  const bool is_mapped = place_.block->host() != nullptr;
  if ((contents == Contents::kept ? offset : 0) >= defined_) return is_mapped;
  const bool has_contents = contents != Contents::kept || can_read();
  // One in a ring always moves: there is no telling whether its part of the page is idle.
  if (!in_ring_) {
    if (device.is_idle(*place_.block, Access::write)) return is_mapped;
    if (role_ == Role::pinned || settings().debug.no_rename) return false;
    if (size() > kLargestCopiedBuffer && (contents == Contents::kept || !is_mapped)) return false;
    if (contents == Contents::kept && mirror_.empty() &&
        (!is_mapped || !device.is_idle(*place_.block, Access::read)))
      return false;
    if (!is_mapped && role_ == Role::written) return false;
  }
  if (has_contents) rename(stream, contents);
  return has_contents;
}

void Buffer::rename(Stream& stream, Contents contents) {
  // Renamed once, it will be again: it is better off where the host can write it.
  if (placement_ == Placement::device) placement_ = Placement::dynamic;
  if (placement_ == Placement::readback) placement_ = Placement::shared;
  const bool to_ring = size() <= kLargestBufferInRing && role_ < Role::written && is_streamed(stream);
  BufferRange fresh = to_ring ? stream.renames().allocate(size(), alignment(stream))
                              : make_buffer(stream.device(), size(), placement_);
  const std::byte* before = contents != Contents::kept ? nullptr
                            : mirror_.empty()          ? place_.read()
                                                       : mirror_.data();
  if (before) std::memcpy(fresh.host(), before, size());
  if (contents == Contents::blanked) {
    std::memset(fresh.host(), 0, size());
    defined_ = 0;
  } else if (mirror_.empty() && !fresh.block->is_readable() && role_ < Role::written &&
             size() <= kLargestCopiedBuffer) {
    mirror_.resize(size());
    if (before) std::memcpy(mirror_.data(), before, size());
  }
  place_ = std::move(fresh);
  in_ring_ = to_ring;
  lag_ = {};
  ++move_count_;
}

void Buffer::move_by_device(Stream& stream, Placement placement) {
  BufferRange fresh = make_buffer(stream.device(), size(), placement);
  copy_buffer(stream, place_, fresh);
  stream.flush();  // Other contexts of the share group will use the new place at once.
  place_ = std::move(fresh);
  placement_ = placement;
  defined_ = size();
  in_ring_ = false;
  ++move_count_;
}

// Counts a rename, and tells whether there have been several since the last submission.
bool Buffer::is_streamed(const Stream& stream) {
  if (std::exchange(renamed_after_, stream.last_serial()) != stream.last_serial()) renames_in_batch_ = 0;
  return ++renames_in_batch_ >= kLeastRenamesForRing;
}

void fill_buffer(Stream& stream, const BufferRange& to, Bytes pattern) {
  constexpr uint64_t kMostPatterns = 16384;
  const BufferRange from = stream.scratch(std::min(to.size, kMostPatterns * pattern.size()));
  for (uint64_t at = 0; at < from.size; at += pattern.size())
    std::memcpy(from.host() + at, pattern.data(), pattern.size());
  std::vector<VkBufferCopy> regions;
  for (uint64_t at = 0; at < to.size; at += from.size)
    regions.push_back({from.offset, to.offset + at, std::min(from.size, to.size - at)});
  vkCmdCopyBuffer(stream.transfer({{*from.block, Access::read}, {*to.block, Access::write}}), from.buffer(),
                  to.buffer(), regions.size(), regions.data());
}

void copy_buffer(Stream& stream, const BufferRange& from, const BufferRange& to) {
  if (from.size == 0) return;
  const VkBufferCopy region{from.offset, to.offset, from.size};
  vkCmdCopyBuffer(stream.transfer({{*from.block, Access::read}, {*to.block, Access::write}}), from.buffer(),
                  to.buffer(), 1, &region);
}

}  // namespace paneless::gpu
