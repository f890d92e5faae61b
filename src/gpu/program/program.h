#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <list>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "base/bytes.h"
#include "base/flags.h"
#include "base/kernel_abi.h"
#include "base/shader_abi.h"
#include "gpu/adapter/vulkan.h"
#include "gpu/memory/resource.h"

namespace paneless::gpu {

class DeviceCore;
class PipelineCache;

constexpr VkShaderStageFlagBits stage_bit(Stage stage) {
  constexpr VkShaderStageFlagBits kBits[kStageCount] = {VK_SHADER_STAGE_VERTEX_BIT,
                                                        VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT,
                                                        VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT,
                                                        VK_SHADER_STAGE_GEOMETRY_BIT,
                                                        VK_SHADER_STAGE_FRAGMENT_BIT,
                                                        VK_SHADER_STAGE_COMPUTE_BIT};
  return kBits[static_cast<size_t>(stage)];
}

// The same in every layout for draws, so that the values outlast a change of program.
constexpr VkPushConstantRange driver_uniform_range(Stage any) {
  return {any == Stage::compute ? VK_SHADER_STAGE_COMPUTE_BIT : VK_SHADER_STAGE_ALL_GRAPHICS, 0,
          sizeof(DriverUniforms)};
}

// One stage, laid out as base/shader_abi.h says. Its entry point is "main".
struct ShaderCode {
  Stage stage{};
  std::span<const uint32_t> spirv;
  uint32_t uniform_bytes = 0;
  std::span<const DescriptorSlot> slots;
  ShaderFacts facts;
};

// This library does not edit SPIR-V, so the caller lends it these.
struct ShaderTools {
  bool (*rewrite)(StageCodes& codes, const RewriteRequest& request);
  ShaderFacts (*facts_of)(std::span<const uint32_t> spirv);
  // See base/kernel_abi.h.
  StageSurvey (*survey)(std::span<const uint32_t> spirv);
  std::vector<uint32_t> (*link_kernel)(const KernelRequest& request);
};

// Of a stage, beside its loose uniforms.
constexpr uint32_t kMostDynamicBlocks = 3;

constexpr uint32_t instance_stride(size_t uniform_bytes) {
  return align_up(uniform_bytes, 16);
}

// The stages of a draw, or a compute shader, with the pipelines made from them. Thread-safe.
class Program : public Resource {
 public:
  struct Shader {
    Owned<VkShaderModule, vkDestroyShaderModule> module;
    Owned<VkDescriptorSetLayout, vkDestroyDescriptorSetLayout> set_layout;
    uint32_t uniform_bytes = 0;
    std::vector<DescriptorSlot> slots;
    std::vector<uint32_t> spirv;
    std::vector<VkDescriptorType> types;  // By slot.
    // The descriptors that get their offsets as the set is bound, so that all ranges of a buffer share a set.
    std::vector<uint32_t> dynamic_blocks;

    bool has_set() const { return uniform_bytes != 0 || !slots.empty(); }
  };

  Program(DeviceCore& device, std::span<const ShaderCode> stages, const ShaderTools* tools);
  ~Program();

  const Shader& shader(Stage stage) const { return shaders_[descriptor_set_of(stage)]; }
  std::span<const Stage> stages() const { return stages_; }  // In the order of their sets.
  bool has(Stage stage) const { return std::ranges::find(stages_, stage) != stages_.end(); }
  bool is_plain() const { return stages_.size() == 2 && stages_[1] == Stage::fragment; }
  VkPipelineLayout layout() const { return layout_; }
  bool writes_memory() const { return writes_memory_; }
  bool has_storage_images() const { return has_storage_images_; }
  // Of all its stages together.
  const ShaderFacts& facts() const { return facts_; }

  // Made at first use. Null if there can be none. All but the first rewrite need a plain program.
  std::shared_ptr<Program> variant(Flags<Rewrite> rewrites);
  // The one in which these stages have an array of loose uniforms. A variant costs a compilation, so this is
  // null until it has been asked for often. It stays null where it would not pay.
  std::shared_ptr<Program> instanced(Flags<Stage> arrayed);
  uint32_t instance_capacity(Flags<Stage> arrayed) const;

  // Of a plain program.
  const StageSurvey& survey(Stage stage) const;
  // Of one whose surveys have no obstacle.
  const ShaderTools& tools() const { return *tools_; }

  // Its pipelines last as long as the result. A cache that has grown too large is replaced.
  std::shared_ptr<PipelineCache> pipelines();
  // With those of its variants.
  size_t pipeline_count();

 private:
  struct Variant {
    std::atomic<uint32_t> requests = 0;
    std::atomic<bool> is_settled = false;
    std::shared_ptr<Program> program;
  };

  RewriteRequest request_for(Flags<Rewrite> rewrites) const;
  std::shared_ptr<Program> make_variant(Flags<Rewrite> rewrites) const;

  DeviceCore& device_;
  std::vector<Stage> stages_;
  std::array<Shader, kSetCount> shaders_;
  Owned<VkPipelineLayout, vkDestroyPipelineLayout> layout_;
  bool writes_memory_ = false;
  bool has_storage_images_ = false;
  ShaderFacts facts_;
  const ShaderTools* tools_;
  mutable std::once_flag surveyed_;
  mutable std::array<StageSurvey, 2> surveys_;
  std::array<Variant, 1U << kRewriteCount> variants_;
  std::mutex mutex_;  // Held while a variant is made.
  std::mutex pipelines_mutex_;
  std::shared_ptr<PipelineCache> pipelines_;
};

// Finds programs by their content, so that a new context compiles nothing twice. Thread-safe.
class ProgramCache {
 public:
  explicit ProgramCache(DeviceCore& device) : device_(device) {}

  std::shared_ptr<Program> get(std::span<const ShaderCode> stages, const ShaderTools* tools = nullptr);
  // Bounds the pipelines of the programs that nothing uses.
  void trim();

 private:
  struct Entry {
    std::string content;
    std::shared_ptr<Program> program;
  };

  DeviceCore& device_;
  std::mutex mutex_;
  std::list<Entry> entries_;  // The most recently used comes first.
  std::unordered_map<std::string_view, std::list<Entry>::iterator> index_;
};

}  // namespace paneless::gpu
