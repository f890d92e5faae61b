#pragma once

#include <array>
#include <atomic>
#include <list>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "base/shader_abi.h"
#include "gpu/resource.h"
#include "gpu/vulkan.h"

namespace paneless::gpu {

class Device;
struct PipelineKey;

constexpr VkShaderStageFlagBits stage_bit(Stage stage) {
  return stage == Stage::vertex     ? VK_SHADER_STAGE_VERTEX_BIT
         : stage == Stage::fragment ? VK_SHADER_STAGE_FRAGMENT_BIT
                                    : VK_SHADER_STAGE_COMPUTE_BIT;
}

// The same in every layout, so that the values outlast a change of program.
constexpr VkPushConstantRange kDriverUniformRange = {
    VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT | VK_SHADER_STAGE_COMPUTE_BIT, 0,
    sizeof(DriverUniforms)};

// One stage, laid out as base/shader_abi.h says. Its entry point is "main".
struct ShaderCode {
  Stage stage{};
  std::span<const uint32_t> spirv;
  uint32_t uniform_bytes = 0;
  std::span<const DescriptorSlot> slots;
};

// A vertex and a fragment shader, or a compute shader, with the pipelines made from them. Thread-safe.
class Program : public Resource {
 public:
  struct Shader {
    Owned<VkShaderModule, vkDestroyShaderModule> module;
    Owned<VkDescriptorSetLayout, vkDestroyDescriptorSetLayout> set_layout;
    uint32_t uniform_bytes = 0;
    std::vector<DescriptorSlot> slots;

    bool has_set() const { return uniform_bytes != 0 || !slots.empty(); }
  };

  Program(Device& device, std::span<const ShaderCode> stages);
  ~Program();

  const Shader& shader(Stage stage) const { return shaders_[descriptor_set_of(stage)]; }
  VkPipelineLayout layout() const { return layout_; }
  bool writes_memory() const { return writes_memory_; }
  bool reads_driver_uniforms() const { return reads_driver_uniforms_; }

  // Made at first use. Finding one again takes no lock.
  VkPipeline graphics_pipeline(const PipelineKey& key);
  VkPipeline compute_pipeline();

 private:
  struct Variant;

  Device& device_;
  std::array<Shader, kSetCount> shaders_;
  Owned<VkPipelineLayout, vkDestroyPipelineLayout> layout_;
  bool writes_memory_ = false;
  bool reads_driver_uniforms_ = false;

  std::array<std::atomic<const Variant*>, 16> buckets_{};
  std::mutex mutex_;  // Held while a pipeline is made.
  std::vector<std::unique_ptr<Variant>> variants_;
  Owned<VkPipeline, vkDestroyPipeline> compute_pipeline_;
  std::atomic<bool> has_compute_pipeline_ = false;
};

// Finds programs by their content, so that a new context compiles nothing twice. Thread-safe.
class ProgramCache {
 public:
  explicit ProgramCache(Device& device) : device_(device) {}

  std::shared_ptr<Program> get(std::span<const ShaderCode> stages);

 private:
  struct Entry {
    std::string content;
    std::shared_ptr<Program> program;
  };

  Device& device_;
  std::mutex mutex_;
  std::list<Entry> entries_;  // The most recently used comes first.
  std::unordered_map<std::string_view, std::list<Entry>::iterator> index_;
};

}  // namespace paneless::gpu
