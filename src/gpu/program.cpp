#include "gpu/program.h"

#include "gpu/descriptor_sets.h"
#include "gpu/device.h"
#include "gpu/pipeline.h"

namespace paneless::gpu {
namespace {

constexpr size_t kMostCachedPrograms = 128;

bool declares_push_constants(std::span<const uint32_t> spirv) {
  constexpr size_t kHeaderWords = 5;
  constexpr uint32_t kOpVariable = 59;
  constexpr uint32_t kPushConstant = 9;
  for (size_t i = kHeaderWords; i + 3 < spirv.size(); i += std::max(spirv[i] >> 16, 1U)) {
    if ((spirv[i] & 0xffff) == kOpVariable && spirv[i + 3] == kPushConstant) return true;
  }
  return false;
}

Program::Shader make_shader(VkDevice device, const ShaderCode& code) {
  const VkShaderStageFlags stage = stage_bit(code.stage);
  std::vector<VkDescriptorSetLayoutBinding> bindings;
  if (code.uniform_bytes) {
    bindings.push_back({kLooseUniformBinding, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, 1, stage});
  }
  uint32_t binding = kFirstSlotBinding;
  for (const DescriptorSlot& slot : code.slots) {
    bindings.push_back({binding++, descriptor_type(slot.kind), slot.count, stage});
  }
  const VkDescriptorSetLayoutCreateInfo layout{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                               .bindingCount = static_cast<uint32_t>(bindings.size()),
                                               .pBindings = bindings.data()};
  const VkShaderModuleCreateInfo module{.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                        .codeSize = code.spirv.size_bytes(),
                                        .pCode = code.spirv.data()};
  return {.module = {device, vkCreateShaderModule, module, "create a shader module"},
          .set_layout = {device, vkCreateDescriptorSetLayout, layout, "create a descriptor set layout"},
          .uniform_bytes = code.uniform_bytes,
          .slots = {code.slots.begin(), code.slots.end()}};
}

std::string content_of(std::span<const ShaderCode> stages) {
  std::string content;
  const auto append = [&](Bytes data) {
    content.append(reinterpret_cast<const char*>(data.data()), data.size());
  };
  for (const ShaderCode& code : stages) {
    const size_t header[] = {static_cast<size_t>(code.stage), code.uniform_bytes, code.slots.size(),
                             code.spirv.size()};
    append(bytes_of(header));
    append(std::as_bytes(code.slots));
    append(std::as_bytes(code.spirv));
  }
  return content;
}

}  // namespace

struct Program::Variant {
  PipelineKey key;
  Pipeline pipeline;
  const Variant* next;
};

Program::Program(Device& device, std::span<const ShaderCode> stages) : device_(device) {
  VkDescriptorSetLayout set_layouts[kSetCount]{};
  for (const ShaderCode& code : stages) {
    const uint32_t set = descriptor_set_of(code.stage);
    shaders_[set] = make_shader(device.handle(), code);
    set_layouts[set] = shaders_[set].set_layout;
    reads_driver_uniforms_ |= declares_push_constants(code.spirv);
    for (const DescriptorSlot& slot : code.slots) writes_memory_ |= slot.written;
  }
  const VkPipelineLayoutCreateInfo info{.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                        .setLayoutCount = static_cast<uint32_t>(stages.size()),
                                        .pSetLayouts = set_layouts,
                                        .pushConstantRangeCount = 1,
                                        .pPushConstantRanges = &kDriverUniformRange};
  layout_ = {device.handle(), vkCreatePipelineLayout, info, "create a pipeline layout"};
}

Program::~Program() = default;

VkPipeline Program::graphics_pipeline(const PipelineKey& key) {
  // Variants are only ever added, each at the head of its bucket and complete by then.
  std::atomic<const Variant*>& bucket = buckets_[BytewiseHash()(key) % buckets_.size()];
  const auto find = [&] {
    const Variant* variant = bucket.load();
    while (variant && variant->key != key) variant = variant->next;
    return variant;
  };
  if (const Variant* variant = find()) return variant->pipeline;

  const std::lock_guard lock(mutex_);
  if (const Variant* variant = find()) return variant->pipeline;
  variants_.push_back(
      std::make_unique<Variant>(Variant{key, create_graphics_pipeline(device_, *this, key), bucket.load()}));
  bucket = variants_.back().get();
  return variants_.back()->pipeline;
}

VkPipeline Program::compute_pipeline() {
  if (!has_compute_pipeline_) {
    const std::lock_guard lock(mutex_);
    if (!compute_pipeline_) compute_pipeline_ = create_compute_pipeline(device_, *this);
    has_compute_pipeline_ = true;
  }
  return compute_pipeline_;
}

std::shared_ptr<Program> ProgramCache::get(std::span<const ShaderCode> stages) {
  std::string content = content_of(stages);
  const std::lock_guard lock(mutex_);
  if (const auto found = index_.find(content); found != index_.end()) {
    entries_.splice(entries_.begin(), entries_, found->second);
    return entries_.front().program;
  }
  entries_.push_front({std::move(content), std::make_shared<Program>(device_, stages)});
  index_.emplace(entries_.front().content, entries_.begin());
  if (entries_.size() > kMostCachedPrograms) {
    index_.erase(entries_.back().content);
    entries_.pop_back();
  }
  return entries_.front().program;
}

}  // namespace paneless::gpu
