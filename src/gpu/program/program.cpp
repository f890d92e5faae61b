#include "gpu/program/program.h"

#include "base/exit_gate.h"
#include "base/log.h"
#include "gpu/memory/device_core.h"
#include "gpu/program/pipeline_cache.h"

namespace paneless::gpu {
namespace {

constexpr size_t kMostCachedPrograms = 128;
// A pipeline takes a third of a MiB on lavapipe.
constexpr size_t kMostPipelines = 512;     // Of one program.
constexpr size_t kMostIdlePipelines = 64;  // Likewise, once nothing uses it.
constexpr size_t kMostIdlePipelinesInAll = 256;
// What a driver keeps for a program and its pipelines; Vulkan does not tell.
constexpr uint64_t kUsualProgramBytes = 256 << 10;

// A variant is made once it would have saved this many draws, which cost about as much as compiling it.
constexpr uint32_t kRequestsForVariant = 1024;
// Every device has uniform buffers of this size.
constexpr uint32_t kInstanceArrayBytes = 16384;
constexpr uint32_t kLeastInstanceCapacity = 8;
// Indexed loads are slower, and a draw with few vertices may still have many fragments.
constexpr uint32_t kMostArrayedFragmentBytes = 128;
// Every device allows a program so many.
constexpr size_t kDynamicUniformBuffers = 8;

// By DescriptorKind.
constexpr VkDescriptorType kDescriptorTypes[] = {
    VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,
    VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,         VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
    VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER,   VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER};

Owned<VkDescriptorSetLayout, vkDestroyDescriptorSetLayout> make_set_layout(VkDevice device, Stage stage,
                                                                           const Program::Shader& shader) {
  const VkShaderStageFlags stages = stage_bit(stage);
  std::vector<VkDescriptorSetLayoutBinding> bindings;
  if (shader.uniform_bytes) {
    bindings.push_back({kLooseUniformBinding, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, 1, stages});
  }
  for (uint32_t i = 0; i < shader.slots.size(); ++i)
    bindings.push_back({kFirstSlotBinding + i, shader.types[i], shader.slots[i].count, stages});
  const VkDescriptorSetLayoutCreateInfo layout{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                               .bindingCount = static_cast<uint32_t>(bindings.size()),
                                               .pBindings = bindings.data()};
  return {device, vkCreateDescriptorSetLayout, layout, "create a descriptor set layout"};
}

Program::Shader make_shader(VkDevice device, const ShaderCode& code, size_t most_dynamic_blocks) {
  const VkShaderModuleCreateInfo module{.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                        .codeSize = code.spirv.size_bytes(),
                                        .pCode = code.spirv.data()};
  Program::Shader shader{.module = {device, vkCreateShaderModule, module, "create a shader module"},
                         .uniform_bytes = code.uniform_bytes,
                         .slots = {code.slots.begin(), code.slots.end()},
                         .spirv = {code.spirv.begin(), code.spirv.end()}};
  uint32_t descriptor = 0;
  for (const DescriptorSlot& slot : code.slots) {
    const bool is_dynamic = slot.kind == DescriptorKind::uniform_buffer && slot.count == 1 &&
                            shader.dynamic_blocks.size() < most_dynamic_blocks;
    shader.types.push_back(is_dynamic ? VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC
                                      : kDescriptorTypes[static_cast<size_t>(slot.kind)]);
    if (is_dynamic) shader.dynamic_blocks.push_back(descriptor);
    descriptor += slot.count;
  }
  shader.set_layout = make_set_layout(device, code.stage, shader);
  return shader;
}

Flags<Rewrite> arraying(Flags<Stage> stages) {
  Flags<Rewrite> rewrites;
  if (stages.any(Stage::vertex)) rewrites |= Rewrite::array_vertex_uniforms;
  if (stages.any(Stage::fragment)) rewrites |= Rewrite::array_fragment_uniforms;
  return rewrites;
}

std::string content_of(std::span<const ShaderCode> stages) {
  std::string content;
  const auto append = [&](Bytes data) {
    content.append(reinterpret_cast<const char*>(data.data()), data.size());
  };
  for (const ShaderCode& code : stages) {
    const size_t header[] = {static_cast<size_t>(code.stage), code.uniform_bytes, code.slots.size(),
                             code.spirv.size(), code.facts.may_capture};
    append(bytes_of(header));
    append(std::as_bytes(code.slots));
    append(std::as_bytes(code.spirv));
  }
  return content;
}

}  // namespace

Program::Program(DeviceCore& device, std::span<const ShaderCode> stages, const ShaderTools* tools)
    : device_(device), tools_(tools), pipelines_(std::make_shared<PipelineCache>(device, *this)) {
  set_footprint(kUsualProgramBytes);
  std::vector<VkDescriptorSetLayout> set_layouts;
  for (const ShaderCode& code : stages) {
    const uint32_t set = descriptor_set_of(code.stage);
    shaders_[set] =
        make_shader(device.handle(), code,
                    std::min<size_t>(kDynamicUniformBuffers / stages.size() - 1, kMostDynamicBlocks));
    stages_.push_back(code.stage);
    facts_.reads_driver_uniforms |= code.facts.reads_driver_uniforms;
    facts_.reads_vertex_index |= code.facts.reads_vertex_index;
    facts_.reads_instance_index |= code.facts.reads_instance_index;
    facts_.writes_viewport_index |= code.facts.writes_viewport_index;
    facts_.runs_for_each_sample |= code.facts.runs_for_each_sample;
    facts_.may_capture |= code.facts.may_capture;
    for (const DescriptorSlot& slot : code.slots) {
      writes_memory_ |= slot.written;
      has_storage_images_ |= slot.kind == DescriptorKind::storage_image;
    }
  }
  std::ranges::sort(stages_, {}, descriptor_set_of);
  for (uint32_t set = 0; set <= descriptor_set_of(stages_.back()); ++set) {
    // A stage that is absent leaves an empty set.
    if (!shaders_[set].module) shaders_[set].set_layout = make_set_layout(device.handle(), {}, {});
    set_layouts.push_back(shaders_[set].set_layout);
  }
  const VkPushConstantRange range = driver_uniform_range(stages_[0]);
  const VkPipelineLayoutCreateInfo info{.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                        .setLayoutCount = static_cast<uint32_t>(set_layouts.size()),
                                        .pSetLayouts = set_layouts.data(),
                                        .pushConstantRangeCount = 1,
                                        .pPushConstantRanges = &range};
  layout_ = {device.handle(), vkCreatePipelineLayout, info, "create a pipeline layout"};
}

Program::~Program() = default;

std::shared_ptr<PipelineCache> Program::pipelines() {
  const std::lock_guard lock(pipelines_mutex_);
  if (pipelines_->size() > kMostPipelines) pipelines_ = std::make_shared<PipelineCache>(device_, *this);
  return pipelines_;
}

size_t Program::pipeline_count() {
  size_t count = pipelines()->size();
  for (const Variant& variant : variants_)
    count += variant.is_settled && variant.program ? variant.program->pipeline_count() : 0;
  return count;
}

const StageSurvey& Program::survey(Stage stage) const {
  std::call_once(surveyed_, [&] {
    for (size_t set = 0; set < surveys_.size(); ++set)
      surveys_[set] =
          tools_ ? tools_->survey(shaders_[set].spirv) : StageSurvey{"it is a blit or a masked clear"};
  });
  return surveys_[descriptor_set_of(stage)];
}

std::shared_ptr<Program> Program::variant(Flags<Rewrite> rewrites) {
  Variant& variant = variants_[rewrites.bits()];
  if (!variant.is_settled) {
    const std::lock_guard lock(mutex_);
    if (!variant.is_settled) variant.program = make_variant(rewrites);
    variant.is_settled = true;
  }
  return variant.program;
}

std::shared_ptr<Program> Program::instanced(Flags<Stage> arrayed) {
  if (is_exiting) return nullptr;  // It might need a pipeline.
  const Flags<Rewrite> rewrites = arraying(arrayed);
  Variant& known = variants_[rewrites.bits()];
  return known.is_settled || ++known.requests >= kRequestsForVariant ? variant(rewrites) : nullptr;
}

uint32_t Program::instance_capacity(Flags<Stage> arrayed) const {
  return request_for(arraying(arrayed)).capacity;
}

RewriteRequest Program::request_for(Flags<Rewrite> rewrites) const {
  const auto stride = [&](Stage stage) {
    return rewrites.any(arraying(stage)) ? instance_stride(shader(stage).uniform_bytes) : 0;
  };
  const std::array strides{stride(Stage::vertex), stride(Stage::fragment)};
  return {rewrites, strides, std::bit_floor(kInstanceArrayBytes / std::max({strides[0], strides[1], 16U}))};
}

std::shared_ptr<Program> Program::make_variant(Flags<Rewrite> rewrites) const {
  const RewriteRequest request = request_for(rewrites);
  if (!tools_ || request.capacity < kLeastInstanceCapacity || request.strides[1] > kMostArrayedFragmentBytes)
    return nullptr;
  StageCodes codes;
  std::ranges::transform(shaders_, codes.begin(), &Shader::spirv);
  if (!tools_->rewrite(codes, request)) return nullptr;
  if (rewrites.any(arraying(Flags<Stage>::all())))
    log(LogLevel::debug, "merging a program's draws, up to %u at a time", request.capacity);
  std::vector<ShaderCode> stages;
  for (const Stage stage : stages_) {
    const std::span spirv = codes[descriptor_set_of(stage)];
    stages.push_back(
        {stage, spirv, shader(stage).uniform_bytes, shader(stage).slots, tools_->facts_of(spirv)});
  }
  return std::make_shared<Program>(device_, stages, tools_);
}

std::shared_ptr<Program> ProgramCache::get(std::span<const ShaderCode> stages, const ShaderTools* tools) {
  std::string content = content_of(stages);
  const std::lock_guard lock(mutex_);
  if (const auto found = index_.find(content); found != index_.end()) {
    entries_.splice(entries_.begin(), entries_, found->second);
    return entries_.front().program;
  }
  entries_.push_front({std::move(content), std::make_shared<Program>(device_, stages, tools)});
  index_.emplace(entries_.front().content, entries_.begin());
  if (entries_.size() > kMostCachedPrograms) {
    index_.erase(entries_.back().content);
    entries_.pop_back();
  }
  return entries_.front().program;
}

void ProgramCache::trim() {
  const std::lock_guard lock(mutex_);
  size_t kept = 0;
  entries_.remove_if([&](const Entry& entry) {
    const size_t idle = entry.program.use_count() == 1 ? entry.program->pipeline_count() : 0;
    const bool goes = idle > kMostIdlePipelines || kept + idle > kMostIdlePipelinesInAll;
    if (goes) index_.erase(entry.content);
    if (!goes) kept += idle;
    return goes;
  });
}

}  // namespace paneless::gpu
