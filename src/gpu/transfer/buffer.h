#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "base/bytes.h"
#include "gpu/memory/block.h"

namespace paneless::gpu {

class Stream;

// Memory that the host reads at full speed. It may be a copy, which the pointer then owns.
using HostBytes = std::shared_ptr<std::byte>;

struct MapOptions {
  bool read = false;
  bool write = false;
  bool discard_range = false;
  bool discard_all = false;
  bool unsynchronized = false;
  bool aligned = false;  // As if the buffer started at a multiple of kMapAlignment.
};

// A buffer as a program sees it: writes take effect in order with its draws. To that end a busy buffer
// moves, so any call that is not const may outdate the ranges taken before it.
//
// The host never reads memory that is not cached, and no access by the host takes a buffer out of video
// memory for good. It reads a mirror of the contents instead, or has the device copy the range.
//
// A busy buffer that keeps getting small writes falls behind: they go to the mirror alone, and each draw gets
// a copy of the part that it reads. It catches up once the copies cost as much as a move.
class Buffer {
 public:
  // What a buffer has been used for, which limits where it may move to. Each includes the ones before it.
  enum class Role : uint8_t {
    fetched,   // Small ones are packed into a ring, where draws from them can be joined.
    uniforms,  // Likewise, but aligned for descriptors.
    written,   // By the device. It has a block of its own, so that nothing else seems to be written.
    pinned,    // It never moves, so it can stay mapped.
  };

  Buffer() = default;
  // Blank if `contents` is null. A pinned one needs a placement that the host can write. A small one that
  // the host `may_read` has its mirror from the start, which saves a wait for the device.
  Buffer(Stream& stream, uint64_t size, const void* contents, Placement placement, Role role,
         bool may_read = false);

  // For the draws that read what Stream::scratch() was given.
  explicit Buffer(BufferRange scratch)
      : place_(std::move(scratch)), defined_(place_.size), placement_(Placement::upload), in_ring_(true) {}

  // Pinned to memory that others write too.
  static Buffer external(BufferRange memory) {
    Buffer buffer;
    buffer.defined_ = memory.size;
    buffer.place_ = std::move(memory);
    buffer.role_ = Role::pinned;
    return buffer;
  }

  uint64_t size() const { return place_.size; }
  Role role() const { return role_; }
  void add_role(Stream& stream, Role role);
  uint64_t move_count() const { return move_count_; }

  bool is_behind() const { return lag_.end != 0; }
  bool is_behind(uint64_t offset, uint64_t size) const {
    return offset < lag_.end && offset + size > lag_.begin;
  }
  // In place of range(), for a part that is behind.
  BufferRange latest_range(Stream& stream, uint64_t offset, uint64_t size);
  // The same, but the buffer never catches up.
  BufferRange latest_copy(Stream& stream, uint64_t offset, uint64_t size) const;
  // For the device to read. An empty buffer has no block.
  BufferRange range(uint64_t offset, uint64_t size) const {
    return {place_.block, place_.offset + offset, size};
  }
  // For the device to write, which needs that role. Does not move the buffer.
  BufferRange writable_range(uint64_t offset, uint64_t size) {
    if (!is_defined_to(offset + size)) defined_ = offset + size;
    return range(offset, size);
  }
  // Whether writable_range() up to there leaves this object as it is.
  bool is_defined_to(uint64_t end) const { return end <= defined_; }

  // Valid until the buffer changes.
  HostBytes read(Stream& stream, uint64_t offset, uint64_t size) const;
  // Whether read() would wait for the device each time, which keep_mirror() ends.
  bool lacks_mirror() const { return place_.block && !can_read() && role_ < Role::written; }
  void keep_mirror(Stream& stream);
  // Whether read() would return with no wait for the device.
  bool can_read_at_once(const Stream& stream) const;

  void write(Stream& stream, uint64_t offset, Bytes data);
  // Waits for the device where `options` leave no other way. The mapping ends when the buffer moves.
  std::byte* map(Stream& stream, uint64_t offset, uint64_t size, const MapOptions& options);
  // Needed for what was written to a mapping, unless the buffer is pinned. Counts from the mapping's start.
  void flush(Stream& stream, uint64_t offset, uint64_t size);
  void unmap() { staged_ = {}; }

 private:
  // What becomes of the contents when the buffer moves.
  enum class Contents : uint8_t { kept, blanked, overwritten };

  // What a mapping has in place of the bytes from `offset` on: one of the two.
  struct Staged {
    uint64_t offset = 0;
    BufferRange blank;
    HostBytes copy;
  };

  // What only the mirror has.
  struct Lag {
    uint64_t begin = UINT64_MAX;
    uint64_t end = 0;
    uint64_t writes = 0;
    uint64_t copied_bytes = 0;  // Since the last of them.
  };

  bool should_fall_behind(Stream& stream, uint64_t offset, uint64_t size);
  uint64_t alignment(const Stream& stream) const;
  bool can_read() const { return !mirror_.empty() || place_.block->is_readable(); }
  std::byte* map_in_place(Stream& stream, uint64_t offset, uint64_t size, const MapOptions& options);
  bool make_host_writable(Stream& stream, uint64_t offset, Contents contents);
  void rename(Stream& stream, Contents contents);
  void move_by_device(Stream& stream, Placement placement);
  bool is_streamed(const Stream& stream);

  BufferRange place_;
  std::vector<std::byte>
      mirror_;            // Empty, or all of the contents. Only for memory that the device only reads.
  uint64_t defined_ = 0;  // Nothing has been written from here on, so no draw can depend on it.
  Staged staged_;
  Lag lag_;
  uint64_t move_count_ = 0;
  Serial renamed_after_ = 0;  // The stream's last submission at the last rename.
  uint32_t renames_in_batch_ = 0;
  Placement placement_ = Placement::device;
  Role role_ = Role::fetched;
  bool in_ring_ = false;
  bool may_fall_behind_ = true;
};

// The ranges have one size and do not overlap.
void copy_buffer(Stream& stream, const BufferRange& from, const BufferRange& to);
// Repeats `pattern`, of up to 16 bytes, a whole number of times.
void fill_buffer(Stream& stream, const BufferRange& to, Bytes pattern);

}  // namespace paneless::gpu
