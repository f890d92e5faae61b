#include "gpu/memory/block.h"

#include <algorithm>

#include "base/bytes.h"
#include "gpu/memory/device_core.h"

namespace paneless::gpu {
namespace {

constexpr uint64_t kFirstPageSize = 8 << 10;
constexpr uint64_t kAmpleBytes = 256 << 20;

}  // namespace

// Vulkan fills buffers by words.
Block::Block(DeviceCore& device, uint64_t size, Placement placement)
    : Block(device, device.allocator().allocate_buffer(align_up(size, 4), placement)) {
  if (host()) std::fill(host() + size, host() + align_up(size, 4), std::byte{});
  set_footprint(size);
}

Block::Block(DeviceCore& device, Allocation allocation) : allocation_(std::move(allocation)) {
  const VkBufferDeviceAddressInfo info{.sType = VK_STRUCTURE_TYPE_BUFFER_DEVICE_ADDRESS_INFO,
                                       .buffer = buffer()};
  if (device.has(Capability::compute_draws)) address_ = vkGetBufferDeviceAddress(device.handle(), &info);
}

Owned<VkBuffer, vkDestroyBuffer> Block::alias(VkDevice device, uint64_t size,
                                              VkBufferUsageFlags usage) const {
  VkBufferCreateInfo info{.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size, .usage = usage};
  if (is_external()) info.pNext = &kExternalBuffer;
  Owned<VkBuffer, vkDestroyBuffer> buffer(device, vkCreateBuffer, info, "create a buffer");
  check(vkBindBufferMemory(device, buffer, allocation_.memory(), allocation_.offset()), "bind a buffer");
  return buffer;
}

BufferRange make_buffer(DeviceCore& device, uint64_t size, Placement placement) {
  return {std::make_shared<Block>(device, size, placement), 0, size};
}

BufferRange Ring::allocate(uint64_t size, uint64_t alignment) {
  if (page_.use_count() == 1) {
    std::atomic_thread_fence(std::memory_order_acquire);  // After the thread that let go of it last.
    used_ = 0;
  }
  uint64_t offset = align_up(used_, alignment);
  if (!page_ || offset + size > page_size_) {
    // Where all video memory can be mapped, the host writes it as fast as its own, and no draw waits for the
    // bus.
    const Placement placement =
        device_.allocator().can_map_on_device(kAmpleBytes) ? Placement::dynamic : Placement::upload;
    if (size > largest_page_ / 2) return make_buffer(device_, size, placement);
    // Pages start small, so that a context that does little holds little.
    const uint64_t page_size = std::clamp(2 * std::max(page_size_, size), kFirstPageSize, largest_page_);
    page_ = std::make_shared<Block>(device_, page_size, placement);
    page_size_ = page_size;
    offset = 0;
    // A read past the end of a range must not find what another context left here.
    std::memset(page_->host(), 0, page_size);
  }
  used_ = offset + size;
  return {page_, offset, size};
}

}  // namespace paneless::gpu
