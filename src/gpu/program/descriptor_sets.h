#pragma once

#include <span>
#include <vector>

#include "gpu/program/program.h"

namespace paneless::gpu {

struct Descriptor;

// The part of a dynamic block's offset that is given as its set is bound.
constexpr uint32_t dynamic_part(uint64_t offset) {
  return offset & INT32_MAX;
}

// The descriptor sets of one batch. Equal contents share a set, so cycling through textures writes each once.
class DescriptorSets {
 public:
  explicit DescriptorSets(VkDevice device) : device_(device), sets_(2) {}

  // `uniforms` holds the stage's loose uniforms, at an offset that is given when the set is bound.
  VkDescriptorSet get(const Program::Shader& shader, VkBuffer uniforms, uint32_t uniform_bytes,
                      std::span<const Descriptor> descriptors);
  void reset();

 private:
  // A view and its sampler; or a buffer, an offset, and a size with a texel format.
  struct Entry {
    uint64_t handle = 0;
    uint64_t first = 0;
    uint64_t second = 0;

    bool operator==(const Entry&) const = default;
  };
  // All that a set holds. The first entry is of the loose uniforms, with the set's layout for an offset.
  using Key = std::span<const Entry>;
  struct Known {
    VkDescriptorSet set{};
    uint32_t first = 0;  // Of its key, in entries_.
    uint32_t count = 0;
  };

  // Where the key is, or would go.
  Known& place_of(Key key);
  void grow();
  VkDescriptorSet allocate(VkDescriptorSetLayout layout);
  VkBufferView view_texels(const Descriptor& descriptor, DescriptorKind kind);
  void write(VkDescriptorSet set, const Program::Shader& shader, const VkDescriptorBufferInfo& uniforms,
             std::span<const Descriptor> descriptors);

  VkDevice device_;
  std::vector<Owned<VkDescriptorPool, vkDestroyDescriptorPool>> pools_;
  size_t full_pools_ = 0;
  uint32_t sets_in_pool_ = 0;
  std::vector<Known> sets_;  // Open addressing, at most half full.
  size_t set_count_ = 0;
  std::vector<Entry> entries_;
  std::vector<Owned<VkBuffer, vkDestroyBuffer>> texel_buffers_;
  std::vector<Owned<VkBufferView, vkDestroyBufferView>> texel_views_;

  // Members, so that their memory is reused.
  std::vector<Entry> key_;
  std::vector<VkDescriptorImageInfo> images_;
  std::vector<VkDescriptorBufferInfo> buffers_;
  std::vector<VkBufferView> texels_;
  std::vector<VkWriteDescriptorSet> writes_;
};

}  // namespace paneless::gpu
