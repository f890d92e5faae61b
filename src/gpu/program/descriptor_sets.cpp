#include "gpu/program/descriptor_sets.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "base/bytes.h"
#include "gpu/memory/sampler.h"
#include "gpu/program/draw_state.h"

namespace paneless::gpu {
namespace {

constexpr uint32_t kSetsPerPool = 64;
// Each count is also enough for the largest set that a stage can have.
constexpr VkDescriptorPoolSize kPoolSizes[] = {
    {VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, (1 + kMostDynamicBlocks) * kSetsPerPool},
    {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 4 * kSetsPerPool},
    {VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, 2 * kSetsPerPool},
    {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, kSetsPerPool},
    {VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, kSetsPerPool},
    {VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER, kSetsPerPool},
    {VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER, kSetsPerPool},
};

template <class Handle>
uint64_t number_of(Handle handle) {
  return std::bit_cast<uint64_t>(handle);
}

}  // namespace

// A view's format must suit every usage of its buffer, and few formats suit stores.
VkBufferView DescriptorSets::view_texels(const Descriptor& descriptor, DescriptorKind kind) {
  const BufferRange& range = descriptor.buffer;
  if (!range.block) return VK_NULL_HANDLE;
  const VkBufferUsageFlags usage = kind == DescriptorKind::storage_texel_buffer
                                       ? VK_BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT
                                       : VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT;
  const VkBufferViewCreateInfo view{
      .sType = VK_STRUCTURE_TYPE_BUFFER_VIEW_CREATE_INFO,
      .buffer = texel_buffers_.emplace_back(range.block->alias(device_, range.offset + range.size, usage)),
      .format = texel_buffer_format(descriptor.texel_format),
      .offset = range.offset,
      .range = range.size};
  return texel_views_.emplace_back(device_, vkCreateBufferView, view, "create a buffer view");
}

void DescriptorSets::write(VkDescriptorSet set, const Program::Shader& shader,
                           const VkDescriptorBufferInfo& uniforms, std::span<const Descriptor> descriptors) {
  images_.assign(descriptors.size(), {});
  buffers_.assign(descriptors.size(), {});
  texels_.assign(descriptors.size(), {});
  for (size_t i = 0; i < descriptors.size(); ++i) {
    const auto& [image, view, sampler, range, texel_format] = descriptors[i];
    if (image) {
      images_[i] = {sampler ? sampler->handle() : VK_NULL_HANDLE, view, VK_IMAGE_LAYOUT_GENERAL};
    } else if (range.block) {
      buffers_[i] = {range.buffer(), range.offset, range.size};
    }
  }

  for (const uint32_t i : shader.dynamic_blocks) buffers_[i].offset -= dynamic_part(buffers_[i].offset);

  writes_.clear();
  const auto add = [&](uint32_t binding, uint32_t count, VkDescriptorType type,
                       const VkDescriptorImageInfo* image, const VkDescriptorBufferInfo* buffer,
                       const VkBufferView* view) {
    writes_.push_back({.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                       .dstSet = set,
                       .dstBinding = binding,
                       .descriptorCount = count,
                       .descriptorType = type,
                       .pImageInfo = image,
                       .pBufferInfo = buffer,
                       .pTexelBufferView = view});
  };
  if (shader.uniform_bytes)
    add(kLooseUniformBinding, 1, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, nullptr, &uniforms, nullptr);
  size_t next = 0;
  uint32_t binding = kFirstSlotBinding;
  for (const DescriptorSlot& slot : shader.slots) {
    for (size_t i = next; i < next + slot.count; ++i) {
      if (descriptors[i].texel_format != Format::none) texels_[i] = view_texels(descriptors[i], slot.kind);
    }
    add(binding, slot.count, shader.types[binding - kFirstSlotBinding], &images_[next], &buffers_[next],
        &texels_[next]);
    ++binding;
    next += slot.count;
  }
  vkUpdateDescriptorSets(device_, writes_.size(), writes_.data(), 0, nullptr);
}

DescriptorSets::Known& DescriptorSets::place_of(Key key) {
  uint64_t hash = 0;
  for (const Entry& entry : key) hash = hash * 31 + entry.handle + entry.first * 7 + entry.second;
  for (size_t place = spread(hash, sets_.size());; ++place) {
    Known& known = sets_[place & (sets_.size() - 1)];
    if (!known.set || std::ranges::equal(key, Key(entries_).subspan(known.first, known.count))) return known;
  }
}

void DescriptorSets::grow() {
  for (const Known& known : std::exchange(sets_, std::vector<Known>(2 * sets_.size()))) {
    if (known.set) place_of(Key(entries_).subspan(known.first, known.count)) = known;
  }
}

VkDescriptorSet DescriptorSets::get(const Program::Shader& shader, VkBuffer uniforms, uint32_t uniform_bytes,
                                    std::span<const Descriptor> descriptors) {
  key_.resize(1 + descriptors.size());
  Entry* entry = key_.data();
  *entry = {number_of(uniforms), number_of<VkDescriptorSetLayout>(shader.set_layout), uniform_bytes};
  for (const auto& [image, view, sampler, range, texel_format] : descriptors) {
    *++entry = image ? Entry{number_of(view), sampler ? number_of(sampler->handle()) : 0}
                     : Entry{range.block ? number_of(range.buffer()) : 0, range.offset,
                             range.size << 8 | static_cast<uint8_t>(texel_format)};
  }
  for (const uint32_t i : shader.dynamic_blocks) key_[1 + i].first -= dynamic_part(key_[1 + i].first);
  // The batch keeps everything in the key alive, so no handle can come back with another meaning.
  if (VkDescriptorSet known = place_of(key_).set) return known;

  VkDescriptorSet set = allocate(shader.set_layout);
  write(set, shader, {uniforms, 0, uniform_bytes}, descriptors);
  if (2 * (set_count_ + 1) > sets_.size()) grow();
  const uint32_t first = entries_.size();
  entries_.insert(entries_.end(), key_.begin(), key_.end());
  place_of(key_) = {set, first, static_cast<uint32_t>(key_.size())};
  ++set_count_;
  return set;
}

void DescriptorSets::reset() {
  if (set_count_ == 0) return;
  for (size_t i = 0; i < pools_.size() && i <= full_pools_; ++i) vkResetDescriptorPool(device_, pools_[i], 0);
  full_pools_ = 0;
  sets_in_pool_ = 0;
  sets_.assign(std::bit_ceil(2 * std::exchange(set_count_, 0)), {});  // The next batch will be alike.
  entries_.clear();
  texel_views_.clear();
  texel_buffers_.clear();
}

VkDescriptorSet DescriptorSets::allocate(VkDescriptorSetLayout layout) {
  while (true) {
    if (full_pools_ == pools_.size()) {
      const VkDescriptorPoolCreateInfo info{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                            .maxSets = kSetsPerPool,
                                            .poolSizeCount = std::size(kPoolSizes),
                                            .pPoolSizes = kPoolSizes};
      pools_.emplace_back(device_, vkCreateDescriptorPool, info, "create a descriptor pool");
    }
    const VkDescriptorSetAllocateInfo info{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                           .descriptorPool = pools_[full_pools_],
                                           .descriptorSetCount = 1,
                                           .pSetLayouts = &layout};
    VkDescriptorSet set{};
    const VkResult result = vkAllocateDescriptorSets(device_, &info, &set);
    const bool is_full = result == VK_ERROR_OUT_OF_POOL_MEMORY || result == VK_ERROR_FRAGMENTED_POOL;
    if (!is_full || sets_in_pool_ == 0) check(result, "allocate a descriptor set");
    if (is_full || ++sets_in_pool_ == kSetsPerPool) {
      ++full_pools_;
      sets_in_pool_ = 0;
    }
    if (!is_full) return set;
  }
}

}  // namespace paneless::gpu
