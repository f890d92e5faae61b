#pragma once

#include <memory>

#include "gpu/memory/allocator.h"
#include "gpu/memory/resource.h"

namespace paneless::gpu {

class DeviceCore;

// A VkBuffer with its memory.
class Block : public Resource {
 public:
  Block(DeviceCore& device, uint64_t size, Placement placement);
  Block(DeviceCore& device, Allocation allocation);

  VkBuffer buffer() const { return allocation_.buffer(); }
  uint64_t address() const { return address_; }  // 0 without Capability::compute_draws.
  // Its first bytes as another VkBuffer. Fewer uses never need other memory.
  Owned<VkBuffer, vkDestroyBuffer> alias(VkDevice device, uint64_t size, VkBufferUsageFlags usage) const;
  bool is_external() const { return allocation_.is_external(); }
  bool is_on_device() const { return allocation_.is_on_device(); }
  // See Allocation.
  std::byte* host() const { return allocation_.host(); }
  bool is_readable() const { return allocation_.is_readable(); }
  std::byte* read(uint64_t offset, uint64_t size) const { return allocation_.read(offset, size); }

 private:
  Allocation allocation_;
  uint64_t address_ = 0;
};

struct BufferRange {
  std::shared_ptr<Block> block;
  uint64_t offset = 0;
  uint64_t size = 0;

  VkBuffer buffer() const { return block->buffer(); }
  uint64_t address() const { return block->address() + offset; }
  std::byte* host() const { return block->host() + offset; }
  std::byte* read() const { return block->read(offset, size); }
  bool operator==(const BufferRange&) const = default;
};

BufferRange make_buffer(DeviceCore& device, uint64_t size, Placement placement);

// Hands out mapped ranges from pages, in order. A page starts over once nothing uses it, and a
// full one is freed when its last user lets go.
class Ring {
 public:
  Ring(DeviceCore& device, uint64_t largest_page) : device_(device), largest_page_(largest_page) {}

  // `alignment` need not be a power of two.
  BufferRange allocate(uint64_t size, uint64_t alignment);

 private:
  DeviceCore& device_;
  uint64_t largest_page_;
  std::shared_ptr<Block> page_;
  uint64_t page_size_ = 0;
  uint64_t used_ = 0;
};

}  // namespace paneless::gpu
