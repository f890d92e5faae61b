#pragma once

#include <algorithm>
#include <memory>

#include "base/bytes.h"
#include "gpu/memory.h"
#include "gpu/resource.h"

namespace paneless::gpu {

class Device;
class Stream;

// Bytes at a fixed place in a VkBuffer.
class Block : public Resource {
 public:
  Block(Device& device, uint64_t size, Placement placement);
  // A part of `page` whose use is tracked apart from the rest.
  Block(std::shared_ptr<Block> page, uint64_t offset, uint64_t size);

  VkBuffer buffer() const { return buffer_; }
  uint64_t offset() const { return offset_; }
  std::byte* host() const { return host_; }  // Null if it cannot be mapped.

 private:
  Allocation allocation_;
  std::shared_ptr<Block> page_;
  VkBuffer buffer_;
  uint64_t offset_;
  std::byte* host_;
};

struct BufferRange {
  std::shared_ptr<Block> block;
  uint64_t offset = 0;  // From the start of the block.
  uint64_t size = 0;

  VkBuffer buffer() const { return block->buffer(); }
  uint64_t buffer_offset() const { return block->offset() + offset; }
  std::byte* host() const { return block->host() + offset; }
  bool operator==(const BufferRange&) const = default;
};

// Hands out mapped ranges from pages, in order. A page is freed when its last user lets go of it.
class Ring {
 public:
  Ring(Device& device, uint64_t largest_page) : device_(device), largest_page_(largest_page) {}

  // `alignment` need not be a power of two. It applies to the offset in the VkBuffer.
  BufferRange allocate(uint64_t size, uint64_t alignment);

 private:
  Device& device_;
  uint64_t largest_page_;
  std::shared_ptr<Block> page_;
  uint64_t page_size_ = 0;
  uint64_t used_ = 0;
};

struct MapOptions {
  bool write = false;
  bool discard_range = false;
  bool discard_all = false;
  bool unsynchronized = false;
};

// A buffer as a program sees it: writes take effect in order with its draws. To that end a busy buffer
// moves to a new block, so any call that is not const may outdate the ranges taken before it.
class Buffer {
 public:
  Buffer() = default;
  // Blank if `contents` is null. A `pinned` buffer never moves, so it can stay mapped.
  Buffer(Stream& stream, uint64_t size, const void* contents, Placement placement, bool pinned = false);

  uint64_t size() const { return size_; }
  // Changes when the buffer moves.
  const void* place() const { return block_.get(); }
  // For the device to read. An empty buffer has no block.
  BufferRange range(uint64_t offset, uint64_t size) const { return {block_, offset, size}; }
  // For the device to write. Does not move the buffer.
  BufferRange writable_range(uint64_t offset, uint64_t size) {
    defined_ = std::max(defined_, offset + size);
    return range(offset, size);
  }

  void write(Stream& stream, uint64_t offset, Bytes data);
  // Waits for the device where `options` leave no other way. The mapping is coherent and needs no unmapping.
  std::byte* map(Stream& stream, uint64_t offset, uint64_t size, const MapOptions& options);
  // All of the contents, once the device has written them.
  Bytes read(Stream& stream) { return {map(stream, 0, size_, {}), size_}; }

 private:
  // What becomes of the contents if the buffer moves.
  enum class Contents : uint8_t { kept, blanked, overwritten };

  bool make_host_writable(Stream& stream, uint64_t offset, Contents contents);
  void move_to_host(Stream& stream);

  std::shared_ptr<Block> block_;
  uint64_t size_ = 0;
  uint64_t defined_ = 0;  // Nothing has been written from here on, so no draw can depend on it.
  Placement placement_ = Placement::device;
  bool pinned_ = false;
};

// The ranges have one size and do not overlap.
void copy_buffer(Stream& stream, const BufferRange& from, const BufferRange& to);

}  // namespace paneless::gpu
