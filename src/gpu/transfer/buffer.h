#pragma once

#include <algorithm>
#include <memory>

#include "base/bytes.h"
#include "gpu/memory/block.h"

namespace paneless::gpu {

class Stream;

struct MapOptions {
  bool write = false;
  bool discard_range = false;
  bool discard_all = false;
  bool unsynchronized = false;
};

// A buffer as a program sees it: writes take effect in order with its draws. To that end a busy buffer
// moves, so any call that is not const may outdate the ranges taken before it.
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
  // Blank if `contents` is null.
  Buffer(Stream& stream, uint64_t size, const void* contents, Placement placement, Role role);

  uint64_t size() const { return place_.size; }
  void add_role(Stream& stream, Role role);
  uint64_t move_count() const { return move_count_; }

  // For the device to read. An empty buffer has no block.
  BufferRange range(uint64_t offset, uint64_t size) const {
    return {place_.block, place_.offset + offset, size};
  }
  // For the device to write, which needs that role. Does not move the buffer.
  BufferRange writable_range(uint64_t offset, uint64_t size) {
    if (!is_defined_to(offset + size)) defined_ = offset + size;
    return range(offset, size);
  }
  // Whether writable_range() up to there, or a map() for reading, leaves this object as it is.
  bool is_defined_to(uint64_t end) const { return end <= defined_; }
  bool is_mappable() const { return !place_.block || place_.block->host(); }

  void write(Stream& stream, uint64_t offset, Bytes data);
  // Waits for the device where `options` leave no other way. The mapping ends when the buffer moves.
  std::byte* map(Stream& stream, uint64_t offset, uint64_t size, const MapOptions& options);
  // Needed for what was written to a mapping that discards; all others are coherent. Counts from the
  // mapping's start.
  void flush(Stream& stream, uint64_t offset, uint64_t size);
  void unmap() { staged_ = {}; }

 private:
  // What becomes of the contents when the buffer moves.
  enum class Contents : uint8_t { kept, blanked, overwritten };

  bool make_host_writable(Stream& stream, uint64_t offset, Contents contents);
  void rename(Stream& stream, Contents contents);
  bool is_streamed(const Stream& stream);
  void move_to_host(Stream& stream);

  BufferRange place_;
  uint64_t defined_ = 0;  // Nothing has been written from here on, so no draw can depend on it.
  BufferRange staged_;    // What a mapping has in place of the bytes from staged_offset_ on.
  uint64_t staged_offset_ = 0;
  uint64_t move_count_ = 0;
  Serial renamed_after_ = 0;  // The stream's last submission at the last rename.
  uint32_t renames_in_batch_ = 0;
  Placement placement_ = Placement::device;
  Role role_ = Role::fetched;
  bool in_ring_ = false;
};

// The ranges have one size and do not overlap.
void copy_buffer(Stream& stream, const BufferRange& from, const BufferRange& to);

}  // namespace paneless::gpu
