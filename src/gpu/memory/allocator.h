#pragma once

#include <chrono>
#include <cstddef>
#include <list>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <vector>

#include "gpu/adapter/vulkan.h"

namespace paneless::gpu {

class Adapter;
class Allocator;

constexpr uint64_t kMapAlignment = 64;  // Of the memory of every buffer.

// Who touches the memory most.
enum class Placement : uint8_t {
  device,   // Mapped only where device memory happens to be mappable.
  dynamic,  // The host writes it, and the device reads it many times. In video memory, if that can be mapped.
  upload,   // The host writes it, and the device reads it once.
  readback,  // The host reads it, and may be unable to write it.
  shared,    // The host reads and writes it, with no flush.
};

// What every buffer is made with.
VkBufferCreateInfo buffer_info(const Adapter& adapter, uint64_t size);
// Extends that, for memory that can leave the process.
constexpr VkExternalMemoryBufferCreateInfo kExternalBuffer{
    VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_BUFFER_CREATE_INFO, nullptr,
    VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT};

// The free ranges of a chunk.
class Gaps {
 public:
  // The offset of a range cut from the smallest gap that holds it.
  std::optional<uint64_t> take(uint64_t size, uint64_t alignment);
  // Joins the range to its neighbours, and returns the size of the gap that results.
  uint64_t give(uint64_t offset, uint64_t size);

 private:
  void add(uint64_t offset, uint64_t size);
  void remove(uint64_t offset, uint64_t size);

  std::map<uint64_t, uint64_t> by_offset_;
  std::set<std::pair<uint64_t, uint64_t>> by_size_;
};

// One VkDeviceMemory. Devices may allow as few as 4,096, so resources share them.
struct Chunk {
  Owned<VkDeviceMemory, vkFreeMemory> memory;
  std::byte* host = nullptr;
  uint64_t size = 0;
  VkMemoryPropertyFlags flags = 0;
  uint32_t pool = 0;
  bool idle = false;         // Wholly free, and kept for reuse.
  bool is_external = false;  // Exported or imported.
  Gaps gaps;
};

// A range of a chunk, given back on destruction.
class Allocation {
 public:
  Allocation() = default;
  // Of a chunk that is in no pool, as it is dedicated or others have it too. The host cannot reach it.
  explicit Allocation(std::shared_ptr<Chunk> chunk, Owned<VkBuffer, vkDestroyBuffer> buffer = {},
                      uint64_t offset = 0)
      : chunk_(chunk.get()), unpooled_(std::move(chunk)), offset_(offset), buffer_(std::move(buffer)) {}
  Allocation(Allocation&& other) noexcept { *this = std::move(other); }
  Allocation& operator=(Allocation&& other) noexcept;
  ~Allocation();

  VkDeviceMemory memory() const { return chunk_->memory; }
  VkBuffer buffer() const { return buffer_; }  // Of the whole range, if it was allocated for one.
  uint64_t offset() const { return offset_; }
  bool is_external() const { return chunk_->is_external; }
  bool is_on_device() const { return chunk_->flags & VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT; }

  // Where the host may write, or null. It may be write-combined, and then a read takes a trip over the bus.
  std::byte* host() const { return is_writable_ ? chunk_->host + offset_ : nullptr; }
  bool is_readable() const { return is_readable_; }
  // Of memory that is readable, once the device has written it.
  std::byte* read(uint64_t offset, uint64_t size) const;

 private:
  friend class Allocator;

  Allocator* allocator_ = nullptr;
  Chunk* chunk_ = nullptr;
  std::shared_ptr<Chunk> unpooled_;
  uint64_t offset_ = 0;
  uint64_t size_ = 0;
  bool is_writable_ = false;
  bool is_readable_ = false;
  Owned<VkBuffer, vkDestroyBuffer> buffer_;
};

class Allocator {
 public:
  Allocator(const Adapter& adapter, VkDevice device);

  // Each has a VkBuffer of its own, as robust access may stray to any part of that.
  Allocation allocate_buffer(uint64_t size, Placement placement);
  // `placement` is `device` for an image with optimal tiling, and `shared` for a linear one.
  Allocation allocate_image(const VkMemoryRequirements& requirements, Placement placement);
  // Video memory for this image alone. Nothing if the driver sees no gain in that, or there is no room.
  std::optional<Allocation> allocate_dedicated(VkImage image, const VkMemoryRequirements& requirements) const;
  // Whether the host can map enough video memory to spare this much of it.
  bool can_map_on_device(uint64_t size) const;
  // Keeps no more idle memory than at first, until a program again shows that it needs it.
  void stop_sparing() noexcept;

 private:
  friend class Allocation;

  // Kept apart, so that bufferImageGranularity never applies.
  enum class Content : uint8_t { buffers, optimal_images, linear_images };
  static constexpr uint32_t kContentCount = 3;

  Allocation allocate(const VkMemoryRequirements& requirements, Placement placement, Content content);
  std::vector<uint32_t> memory_types(const VkMemoryRequirements& requirements, Placement placement) const;
  uint64_t heap_size(uint32_t type) const;
  Allocation allocate_from(uint32_t type, const VkMemoryRequirements& requirements, Content content);
  std::optional<Allocation> carve(Chunk& chunk, const VkMemoryRequirements& requirements);
  Chunk make_chunk(uint64_t size, uint32_t type, Content content) const;
  void release_idle_chunks(uint64_t kept_bytes);
  void free(Chunk& chunk, uint64_t offset, uint64_t size) noexcept;

  const Adapter& adapter_;
  VkDevice device_;
  VkPhysicalDeviceMemoryProperties properties_{};
  VkMemoryRequirements buffer_needs_{};
  uint64_t largest_allocation_ = 0;
  uint64_t atom_size_ = 1;  // Of memory that is not coherent.
  std::mutex mutex_;
  std::map<uint32_t, std::list<Chunk>> pools_;
  uint64_t idle_bytes_ = 0;
  uint64_t spared_bytes_ =
      0;  // How much more may be idle, since it was needed again as soon as it was freed.
  std::chrono::steady_clock::time_point last_release_;
};

}  // namespace paneless::gpu
