#include "gpu/memory/allocator.h"

#include <algorithm>
#include <array>

#include "base/bytes.h"
#include "base/flags.h"
#include "base/log.h"
#include "base/settings.h"
#include "base/stats.h"
#include "gpu/adapter/adapter.h"
#include "gpu/adapter/error.h"

namespace paneless::gpu {
namespace {

// A pool's chunks double in size, so that a small job maps little and a large one needs few.
constexpr uint64_t kFirstChunkSize = 2 << 20;
constexpr uint64_t kLargestSharedChunkSize = 64 << 20;
// Fresh memory costs a page fault for each page, or a call into the kernel. This much is kept for reuse.
constexpr uint64_t kMostIdleBytes = 96 << 20;
// And up to this much more for a program that frees and allocates it in each frame.
constexpr uint64_t kMostSparedBytes = 416 << 20;
constexpr std::chrono::seconds kLongestFrame(1);

// Without a resizable BAR, the host sees 256 MiB of video memory, which all processes share.
constexpr uint64_t kLeastBuffersInMappedHeap = 16;

constexpr VkMemoryPropertyFlags kLocal = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT;
constexpr VkMemoryPropertyFlags kVisible = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT;
constexpr VkMemoryPropertyFlags kWritable = kVisible | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
constexpr VkMemoryPropertyFlags kReadable = kVisible | VK_MEMORY_PROPERTY_HOST_CACHED_BIT;

// By Placement: the properties to look for, best first. Among the types that have them, Vulkan lists the
// plainest first.
constexpr std::array<VkMemoryPropertyFlags, 3> kWishes[] = {
    {kLocal, 0, 0},
    {kLocal | kWritable, kWritable, kWritable},
    {kWritable, kWritable, kWritable},
    {kReadable | kWritable, kReadable, kWritable},
    {kReadable | kWritable, kWritable, kWritable},
};

bool has_all(VkMemoryPropertyFlags flags, VkMemoryPropertyFlags wanted) {
  return (flags & wanted) == wanted;
}

}  // namespace

VkBufferCreateInfo buffer_info(const Adapter& adapter, uint64_t size) {
  const VkBufferUsageFlags for_capture = VK_BUFFER_USAGE_TRANSFORM_FEEDBACK_BUFFER_BIT_EXT |
                                         VK_BUFFER_USAGE_TRANSFORM_FEEDBACK_COUNTER_BUFFER_BIT_EXT;
  return {
      .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
      .size = size,
      .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT |
               VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
               VK_BUFFER_USAGE_INDEX_BUFFER_BIT | VK_BUFFER_USAGE_VERTEX_BUFFER_BIT |
               VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT | VK_BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT |
               VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT |
               (adapter.has(Capability::conditional_rendering) ? VK_BUFFER_USAGE_CONDITIONAL_RENDERING_BIT_EXT
                                                               : 0) |
               (adapter.has(Capability::transform_feedback) ? for_capture : 0) |
               (adapter.has(Capability::compute_draws) ? VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT : 0)};
}

std::optional<uint64_t> Gaps::take(uint64_t size, uint64_t alignment) {
  const auto fits = [&](auto gap) {
    return align_up(gap->second, alignment) + size <= gap->second + gap->first;
  };
  auto gap = by_size_.lower_bound({size, 0});
  if (gap != by_size_.end() && !fits(gap)) gap = by_size_.lower_bound({size + alignment - 1, 0});
  if (gap == by_size_.end()) return std::nullopt;

  const auto [gap_size, gap_offset] = *gap;
  const uint64_t offset = align_up(gap_offset, alignment);
  remove(gap_offset, gap_size);
  add(gap_offset, offset - gap_offset);
  add(offset + size, gap_offset + gap_size - offset - size);
  return offset;
}

uint64_t Gaps::give(uint64_t offset, uint64_t size) {
  if (const auto next = by_offset_.find(offset + size); next != by_offset_.end()) {
    size += next->second;
    remove(next->first, next->second);
  }
  if (const auto after = by_offset_.lower_bound(offset); after != by_offset_.begin()) {
    const auto [previous_offset, previous_size] = *std::prev(after);
    if (previous_offset + previous_size == offset) {
      remove(previous_offset, previous_size);
      offset = previous_offset;
      size += previous_size;
    }
  }
  add(offset, size);
  return size;
}

void Gaps::add(uint64_t offset, uint64_t size) {
  if (size == 0) return;
  by_offset_.emplace(offset, size);
  by_size_.emplace(size, offset);
}

void Gaps::remove(uint64_t offset, uint64_t size) {
  by_offset_.erase(offset);
  by_size_.erase({size, offset});
}

Allocation& Allocation::operator=(Allocation&& other) noexcept {
  std::swap(allocator_, other.allocator_);
  std::swap(chunk_, other.chunk_);
  std::swap(unpooled_, other.unpooled_);
  std::swap(offset_, other.offset_);
  std::swap(size_, other.size_);
  std::swap(is_writable_, other.is_writable_);
  std::swap(is_readable_, other.is_readable_);
  std::swap(buffer_, other.buffer_);
  return *this;
}

Allocation::~Allocation() {
  buffer_ = {};
  if (allocator_) allocator_->free(*chunk_, offset_, size_);
}

// The host never writes memory that is not coherent, so the atoms at either end have nothing to lose.
std::byte* Allocation::read(uint64_t offset, uint64_t size) const {
  if (!has_all(chunk_->flags, kWritable)) {
    const uint64_t atom = allocator_->atom_size_;
    const uint64_t start = (offset_ + offset) / atom * atom;
    const uint64_t end = std::min(align_up(offset_ + offset + size, atom), chunk_->size);
    const VkMappedMemoryRange range{VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE, nullptr, memory(), start,
                                    end - start};
    check(vkInvalidateMappedMemoryRanges(allocator_->device_, 1, &range), "read memory");
  }
  return chunk_->host + offset_ + offset;
}

Allocator::Allocator(const Adapter& adapter, VkDevice device) : adapter_(adapter), device_(device) {
  vkGetPhysicalDeviceMemoryProperties(adapter.handle(), &properties_);
  VkPhysicalDeviceMaintenance3Properties limit{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_3_PROPERTIES};
  VkPhysicalDeviceProperties2 properties{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &limit};
  vkGetPhysicalDeviceProperties2(adapter.handle(), &properties);
  largest_allocation_ = limit.maxMemoryAllocationSize;
  atom_size_ = properties.properties.limits.nonCoherentAtomSize;

  // All buffers of one usage need the same memory types and alignment, and no more than their aligned size.
  const Owned<VkBuffer, vkDestroyBuffer> probe(device, vkCreateBuffer, buffer_info(adapter, 1),
                                               "create a buffer");
  vkGetBufferMemoryRequirements(device, probe, &buffer_needs_);
}

Allocation Allocator::allocate_buffer(uint64_t size, Placement placement) {
  VkMemoryRequirements needs = buffer_needs_;
  needs.alignment = std::max(needs.alignment, kMapAlignment);
  needs.size = align_up(size, needs.alignment);
  Allocation allocation = allocate(needs, placement, Content::buffers);
  allocation.buffer_ = {device_, vkCreateBuffer, buffer_info(adapter_, size), "create a buffer"};
  check(vkBindBufferMemory(device_, allocation.buffer_, allocation.memory(), allocation.offset_),
        "bind a buffer");
  return allocation;
}

Allocation Allocator::allocate_image(const VkMemoryRequirements& requirements, Placement placement) {
  return allocate(requirements, placement,
                  placement == Placement::device ? Content::optimal_images : Content::linear_images);
}

std::optional<Allocation> Allocator::allocate_dedicated(VkImage image,
                                                        const VkMemoryRequirements& requirements) const {
  const VkImageMemoryRequirementsInfo2 question{VK_STRUCTURE_TYPE_IMAGE_MEMORY_REQUIREMENTS_INFO_2, nullptr,
                                                image};
  VkMemoryDedicatedRequirements wish{VK_STRUCTURE_TYPE_MEMORY_DEDICATED_REQUIREMENTS};
  VkMemoryRequirements2 answer{VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2, &wish};
  vkGetImageMemoryRequirements2(device_, &question, &answer);
  const std::vector<uint32_t> types = memory_types(requirements, Placement::device);
  if (!wish.prefersDedicatedAllocation || types.empty()) return std::nullopt;

  const VkMemoryDedicatedAllocateInfo dedicated{VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO, nullptr,
                                                image};
  const VkMemoryAllocateInfo info{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, &dedicated, requirements.size,
                                  types[0]};
  auto chunk = std::make_shared<Chunk>();
  VkDeviceMemory memory{};
  if (vkAllocateMemory(device_, &info, nullptr, &memory) != VK_SUCCESS) return std::nullopt;
  chunk->memory = {device_, memory};
  chunk->size = requirements.size;
  chunk->flags = properties_.memoryTypes[types[0]].propertyFlags;
  return Allocation(std::move(chunk));
}

Allocation Allocator::allocate(const VkMemoryRequirements& requirements, Placement placement,
                               Content content) {
  const std::lock_guard lock(mutex_);
  for (const bool last_try : {false, true}) {
    for (uint32_t type : memory_types(requirements, placement)) {
      try {
        Allocation allocation = allocate_from(type, requirements, content);
        const Chunk& chunk = *allocation.chunk_;
        if (placement == Placement::device && !(chunk.flags & kLocal))
          report_slow_path(Event::spill, "video memory is full, and host memory stands in");
        const bool is_for_reading = placement >= Placement::readback;
        // Such a GPU hides video memory, combines writes, and may not keep its caches coherent.
        const bool is_posed = settings().debug.discrete;
        allocation.is_writable_ =
            chunk.host && has_all(chunk.flags, kWritable) &&
            !(is_posed && (placement == Placement::device || placement == Placement::readback));
        allocation.is_readable_ =
            is_for_reading || (chunk.host && has_all(chunk.flags, kReadable) && !is_posed);
        return allocation;
      } catch (const Error& error) {
        if (error.kind() != Error::Kind::out_of_memory) throw;
      }
    }
    if (!last_try) release_idle_chunks(0);
  }
  throw Error(Error::Kind::out_of_memory, format_text("the device has no room for %llu bytes",
                                                      static_cast<unsigned long long>(requirements.size)));
}

uint64_t Allocator::heap_size(uint32_t type) const {
  return properties_.memoryHeaps[properties_.memoryTypes[type].heapIndex].size;
}

bool Allocator::can_map_on_device(uint64_t size) const {
  for (const uint32_t type : SetBits(buffer_needs_.memoryTypeBits)) {
    if (has_all(properties_.memoryTypes[type].propertyFlags, kLocal | kWritable))
      return size <= heap_size(type) / kLeastBuffersInMappedHeap;
  }
  return false;
}

// The types that will do, best first.
std::vector<uint32_t> Allocator::memory_types(const VkMemoryRequirements& requirements,
                                              Placement placement) const {
  std::vector<uint32_t> types;
  uint32_t left = requirements.memoryTypeBits;
  for (const VkMemoryPropertyFlags wish : kWishes[static_cast<size_t>(placement)]) {
    for (const uint32_t type : SetBits(left)) {
      const VkMemoryPropertyFlags flags = properties_.memoryTypes[type].propertyFlags;
      const bool is_ordinary = has_all(kLocal | kWritable | kReadable, flags);
      if (!is_ordinary || !has_all(flags, wish) ||
          requirements.size >= std::min(heap_size(type), largest_allocation_))
        continue;
      types.push_back(type);
      left &= ~(1U << type);
    }
  }
  return types;
}

Allocation Allocator::allocate_from(uint32_t type, const VkMemoryRequirements& requirements,
                                    Content content) {
  const uint32_t pool_index = type * kContentCount + static_cast<uint32_t>(content);
  std::list<Chunk>& pool = pools_[pool_index];
  for (Chunk& chunk : pool) {
    if (auto allocation = carve(chunk, requirements)) return std::move(*allocation);
  }
  const uint64_t usual =
      std::min(kFirstChunkSize << std::min<size_t>(pool.size(), 8), kLargestSharedChunkSize);
  Chunk& chunk = pool.emplace_back(make_chunk(std::max(usual, requirements.size), type, content));
  chunk.pool = pool_index;
  if (std::chrono::steady_clock::now() - last_release_ < kLongestFrame)
    spared_bytes_ = std::min(spared_bytes_ + chunk.size, kMostSparedBytes);
  return carve(chunk, requirements).value();
}

std::optional<Allocation> Allocator::carve(Chunk& chunk, const VkMemoryRequirements& requirements) {
  const std::optional<uint64_t> offset = chunk.gaps.take(requirements.size, requirements.alignment);
  if (!offset) return std::nullopt;
  if (std::exchange(chunk.idle, false)) idle_bytes_ -= chunk.size;
  Allocation allocation;
  allocation.allocator_ = this;
  allocation.chunk_ = &chunk;
  allocation.offset_ = *offset;
  allocation.size_ = requirements.size;
  return allocation;
}

Chunk Allocator::make_chunk(uint64_t size, uint32_t type, Content content) const {
  Chunk chunk;
  chunk.size = size;
  chunk.gaps.give(0, size);
  VkMemoryAllocateInfo info{
      .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, .allocationSize = size, .memoryTypeIndex = type};
  VkMemoryAllocateFlagsInfo addressed{.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO,
                                      .flags = VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT};
  if (content == Content::buffers && adapter_.has(Capability::compute_draws)) chain(info, addressed);
  chunk.memory = {device_, vkAllocateMemory, info, "allocate memory"};

  chunk.flags = properties_.memoryTypes[type].propertyFlags;
  if ((chunk.flags & kVisible) && content != Content::optimal_images) {
    void* host = nullptr;
    check(vkMapMemory(device_, chunk.memory, 0, VK_WHOLE_SIZE, 0, &host), "map memory");
    chunk.host = static_cast<std::byte*>(host);
  }
  return chunk;
}

void Allocator::release_idle_chunks(uint64_t kept_bytes) {
  for (auto& [index, pool] : pools_) {
    pool.remove_if([&](const Chunk& chunk) {
      const bool goes = chunk.idle && idle_bytes_ > kept_bytes;
      if (goes) idle_bytes_ -= chunk.size;
      return goes;
    });
  }
}

void Allocator::stop_sparing() noexcept {
  const std::lock_guard lock(mutex_);
  if (std::exchange(spared_bytes_, 0) != 0) release_idle_chunks(kMostIdleBytes);
}

void Allocator::free(Chunk& chunk, uint64_t offset, uint64_t size) noexcept {
  const std::lock_guard lock(mutex_);
  try {
    if (chunk.gaps.give(offset, size) < chunk.size) return;
  } catch (const std::bad_alloc&) {
    return;  // Losing the range is better than failing in a destructor.
  }
  if (idle_bytes_ + chunk.size <= kMostIdleBytes + spared_bytes_) {
    chunk.idle = true;
    idle_bytes_ += chunk.size;
  } else {
    last_release_ = std::chrono::steady_clock::now();
    pools_.find(chunk.pool)->second.remove_if([&](const Chunk& other) { return &other == &chunk; });
  }
}

}  // namespace paneless::gpu
