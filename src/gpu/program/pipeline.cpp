#include "gpu/program/pipeline.h"

#include "base/deep_stack.h"
#include "base/stats.h"
#include "gpu/adapter/labels.h"
#include "gpu/memory/device_core.h"

namespace paneless::gpu {
namespace {

constexpr VkGraphicsPipelineLibraryFlagsEXT kShaderParts =
    VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT |
    VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT;
constexpr VkGraphicsPipelineLibraryFlagsEXT kInterfaceParts =
    VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT |
    VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_OUTPUT_INTERFACE_BIT_EXT;

// The work_queue's threads have this much, and few of a program's.
constexpr size_t kStackBytesToCompile = 24 << 20;
constexpr size_t kStackBytesToLink = 2 << 20;

constexpr VkDynamicState kDynamicStates[] = {
    VK_DYNAMIC_STATE_BLEND_CONSTANTS,
    VK_DYNAMIC_STATE_CULL_MODE,
    VK_DYNAMIC_STATE_DEPTH_BIAS,
    VK_DYNAMIC_STATE_DEPTH_BIAS_ENABLE,
    VK_DYNAMIC_STATE_DEPTH_COMPARE_OP,
    VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE,
    VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE,
    VK_DYNAMIC_STATE_FRONT_FACE,
    VK_DYNAMIC_STATE_LINE_WIDTH,
    VK_DYNAMIC_STATE_PRIMITIVE_RESTART_ENABLE,
    VK_DYNAMIC_STATE_PRIMITIVE_TOPOLOGY,
    VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE,
    VK_DYNAMIC_STATE_SCISSOR,
    VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK,
    VK_DYNAMIC_STATE_STENCIL_OP,
    VK_DYNAMIC_STATE_STENCIL_REFERENCE,
    VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE,
    VK_DYNAMIC_STATE_STENCIL_WRITE_MASK,
    VK_DYNAMIC_STATE_VIEWPORT,
};

VkPipelineShaderStageCreateInfo stage_info(const Program& program, Stage stage,
                                           const VkSpecializationInfo* constants = nullptr) {
  return {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
          .stage = stage_bit(stage),
          .module = program.shader(stage).module,
          .pName = "main",
          .pSpecializationInfo = constants};
}

constexpr auto kSpecializationEntries = [] {
  std::array<VkSpecializationMapEntry, sizeof(Specialization) / 4> entries{};
  for (uint32_t id = 0; id < entries.size(); ++id) entries[id] = {id, 4 * id, 4};
  return entries;
}();

bool draws_lines(const Raster& raster, Topology topology) {
  const Topology rasterized = raster.rasterized(topology);
  return rasterized == Topology::lines ||
         (rasterized == Topology::triangles && raster.polygon_mode == PolygonMode::line);
}

// Devices stipple only Bresenham lines, and those cannot be shaded or masked by sample.
bool can_stipple(const DrawState& state, Topology topology) {
  const Output& output = state.output;
  const bool tells_samples_apart =
      output.alpha_to_coverage || output.alpha_to_one || output.shaded_samples > 1;
  return state.raster.line_stipple != LineStipple() && draws_lines(state.raster, topology) &&
         !(state.target.samples > 1 && tells_samples_apart);
}

// GL's lines follow the diamond-exit rule, except with multisampling (ES 3.1 §13.4).
VkLineRasterizationModeEXT line_mode_of(const DrawState& state, Topology topology) {
  if (can_stipple(state, topology)) return VK_LINE_RASTERIZATION_MODE_BRESENHAM_EXT;
  if (!draws_lines(state.raster, topology) || state.target.samples > 1)
    return VK_LINE_RASTERIZATION_MODE_DEFAULT_EXT;
  return state.raster.smooth_lines ? VK_LINE_RASTERIZATION_MODE_RECTANGULAR_SMOOTH_EXT
                                   : VK_LINE_RASTERIZATION_MODE_BRESENHAM_EXT;
}

// Each of these holds a create-info together with all that it points to.

struct VertexInput {
  explicit VertexInput(const PipelineKey& key) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < kMaxVertexAttributes; ++i) {
      if (!key.attribute_formats[i]) continue;
      const uint32_t divisor = key.divisors[i];
      attributes[count] = {.location = i, .binding = i, .format = VkFormat(key.attribute_formats[i])};
      bindings[count++] = {i, 0, divisor ? VK_VERTEX_INPUT_RATE_INSTANCE : VK_VERTEX_INPUT_RATE_VERTEX};
      if (divisor > 1) divisors[divisor_info.vertexBindingDivisorCount++] = {i, divisor};
    }
    info.vertexBindingDescriptionCount = info.vertexAttributeDescriptionCount = count;
    if (divisor_info.vertexBindingDivisorCount) chain(info, divisor_info);
  }

  VkVertexInputBindingDescription bindings[kMaxVertexAttributes]{};
  VkVertexInputAttributeDescription attributes[kMaxVertexAttributes]{};
  VkVertexInputBindingDivisorDescriptionEXT divisors[kMaxVertexAttributes]{};
  VkPipelineVertexInputDivisorStateCreateInfoEXT divisor_info{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_DIVISOR_STATE_CREATE_INFO_EXT,
      .pVertexBindingDivisors = divisors};
  VkPipelineVertexInputStateCreateInfo info{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
      .pVertexBindingDescriptions = bindings,
      .pVertexAttributeDescriptions = attributes};
};

struct Rasterization {
  Rasterization(const DeviceCore& device, const PipelineKey& key) {
    info.depthClampEnable = key.depth_clamp;
    info.polygonMode = VkPolygonMode(key.polygon_mode);
    lines.lineRasterizationMode = VkLineRasterizationModeEXT(key.line_mode);
    lines.stippledLineEnable = key.stipples_lines;
    lines.lineStippleFactor = 1;
    if (device.has(Capability::last_provoking_vertex) && !key.first_vertex_provokes) chain(info, provoking);
    if (device.has(Capability::bresenham_lines) && key.line_mode) chain(info, lines);
  }

  VkPipelineRasterizationProvokingVertexStateCreateInfoEXT provoking{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_PROVOKING_VERTEX_STATE_CREATE_INFO_EXT,
      .provokingVertexMode = VK_PROVOKING_VERTEX_MODE_LAST_VERTEX_EXT};
  VkPipelineRasterizationLineStateCreateInfoEXT lines{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_LINE_STATE_CREATE_INFO_EXT};
  VkPipelineRasterizationStateCreateInfo info{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
};

// A stored format with no alpha may have padding there, which Vulkan would read.
VkBlendFactor color_factor(BlendFactor factor, Format stored) {
  if (info(stored).alpha_bits != 0) return VkBlendFactor(factor);
  if (factor == BlendFactor::dst_alpha) return VK_BLEND_FACTOR_ONE;
  const bool is_zero =
      factor == BlendFactor::one_minus_dst_alpha || factor == BlendFactor::src_alpha_saturate;
  return is_zero ? VK_BLEND_FACTOR_ZERO : VkBlendFactor(factor);
}

struct Outputs {
  explicit Outputs(const PipelineKey& key) {
    for (uint32_t i = 0; i < kMaxColorAttachments; ++i) {
      if (key.color_formats[i] == Format::none) continue;
      rendering.colorAttachmentCount = blend.attachmentCount = i + 1;
      formats[i] = info(key.color_formats[i]).vulkan;
      const auto& [enabled, color, alpha] = key.blends[i];
      states[i] = {.blendEnable = enabled,
                   .srcColorBlendFactor = color_factor(color.source, key.color_formats[i]),
                   .dstColorBlendFactor = color_factor(color.destination, key.color_formats[i]),
                   .colorBlendOp = VkBlendOp(color.op),
                   .srcAlphaBlendFactor = VkBlendFactor(alpha.source),
                   .dstAlphaBlendFactor = VkBlendFactor(alpha.destination),
                   .alphaBlendOp = VkBlendOp(alpha.op),
                   .colorWriteMask = key.write_masks[i]};
    }
    blend.logicOpEnable = key.logic_op != LogicOp::copy;
    blend.logicOp = VkLogicOp(key.logic_op);
    rendering.depthAttachmentFormat = info(key.depth_format).vulkan;
    rendering.stencilAttachmentFormat = info(key.stencil_format).vulkan;
  }

  VkFormat formats[kMaxColorAttachments]{};
  VkPipelineColorBlendAttachmentState states[kMaxColorAttachments]{};
  VkPipelineRenderingCreateInfo rendering{.sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                                          .pColorAttachmentFormats = formats};
  VkPipelineColorBlendStateCreateInfo blend{.sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
                                            .pAttachments = states};
};

// A library of the shader parts; a pipeline of the interface parts and such a library; or one of all four.
Pipeline create(DeviceCore& device, const Program& program, const PipelineKey& key,
                VkGraphicsPipelineLibraryFlagsEXT parts, VkPipeline library = {}) {
  device.check_compiler();
  const VkSpecializationInfo constants{kSpecializationEntries.size(), kSpecializationEntries.data(),
                                       sizeof key.specialization, &key.specialization};
  std::vector<VkPipelineShaderStageCreateInfo> stages;
  for (const Stage stage : program.stages()) stages.push_back(stage_info(program, stage, &constants));
  const VertexInput vertex_input(key);
  const VkPipelineInputAssemblyStateCreateInfo assembly{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
      .topology = VkPrimitiveTopology(key.topology_class)};
  const VkPipelineTessellationDomainOriginStateCreateInfo origin{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_TESSELLATION_DOMAIN_ORIGIN_STATE_CREATE_INFO,
      .domainOrigin = VK_TESSELLATION_DOMAIN_ORIGIN_LOWER_LEFT};
  const VkPipelineTessellationStateCreateInfo tessellation{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_TESSELLATION_STATE_CREATE_INFO,
      .pNext = &origin,
      .patchControlPoints = key.patch_vertices};
  const uint32_t viewports = program.facts().writes_viewport_index ? kMaxViewports : 1;
  const VkPipelineViewportStateCreateInfo viewport{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
      .viewportCount = viewports,
      .scissorCount = viewports};
  const Rasterization rasterization(device, key);
  const VkSampleMask sample_mask = ~key.masked_samples;
  const VkPipelineMultisampleStateCreateInfo multisample{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
      .rasterizationSamples = VkSampleCountFlagBits(key.samples),
      .sampleShadingEnable = key.shaded_samples > 1,
      .minSampleShading = static_cast<float>(key.shaded_samples) / static_cast<float>(key.samples),
      .pSampleMask = &sample_mask,
      .alphaToCoverageEnable = key.alpha_to_coverage,
      .alphaToOneEnable = key.alpha_to_one};
  const VkPipelineDepthStencilStateCreateInfo depth_stencil{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO};
  const Outputs outputs(key);
  std::vector<VkDynamicState> dynamic_states(std::begin(kDynamicStates), std::end(kDynamicStates));
  // Only binding a buffer can set it.
  if (vertex_input.info.vertexBindingDescriptionCount)
    dynamic_states.push_back(VK_DYNAMIC_STATE_VERTEX_INPUT_BINDING_STRIDE);
  if (device.has(Capability::dynamic_vertex_input))
    dynamic_states.push_back(VK_DYNAMIC_STATE_VERTEX_INPUT_EXT);
  if (device.has(Capability::stippled_lines)) dynamic_states.push_back(VK_DYNAMIC_STATE_LINE_STIPPLE_EXT);
  const VkPipelineDynamicStateCreateInfo dynamic{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
      .dynamicStateCount = static_cast<uint32_t>(dynamic_states.size()),
      .pDynamicStates = dynamic_states.data()};
  VkGraphicsPipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                    .pNext = &outputs.rendering,
                                    .pDynamicState = &dynamic,
                                    .layout = program.layout()};
  if (parts & kShaderParts) {
    info.stageCount = stages.size();
    info.pStages = stages.data();
    info.pTessellationState = key.patch_vertices ? &tessellation : nullptr;
    info.pViewportState = &viewport;
    info.pRasterizationState = &rasterization.info;
    info.pDepthStencilState = &depth_stencil;
  }
  if (parts & kInterfaceParts) {
    info.pVertexInputState = &vertex_input.info;
    info.pInputAssemblyState = &assembly;
    info.pMultisampleState = &multisample;
    info.pColorBlendState = &outputs.blend;
  } else {
    info.flags = VK_PIPELINE_CREATE_LIBRARY_BIT_KHR;
  }
  VkGraphicsPipelineLibraryCreateInfoEXT own_parts{
      .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT, .flags = parts};
  VkPipelineLibraryCreateInfoKHR other_parts{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR, .libraryCount = 1, .pLibraries = &library};
  if (parts != (kShaderParts | kInterfaceParts)) chain(info, own_parts);
  if (library) chain(info, other_parts);

  const char* const kind = library                   ? "a link of a pipeline"
                           : parts & kInterfaceParts ? "a whole pipeline"
                                                     : "a library of shaders";
  const Timed timed(Event::compile, kind);
  VkPipeline pipeline{};
  run_with_stack(library ? kStackBytesToLink : kStackBytesToCompile, [&] {
    check(vkCreateGraphicsPipelines(device.handle(), VK_NULL_HANDLE, 1, &info, nullptr, &pipeline),
          "create a graphics pipeline");
  });
  name_object(device.handle(), VK_OBJECT_TYPE_PIPELINE, pipeline, "%s", kind);
  return {device.handle(), pipeline};
}

}  // namespace

PipelineKey::PipelineKey(const DrawState& state, Topology topology, bool has_attributes)
    : specialization(state.raster.specialization),
      samples(state.target.samples),
      logic_op(state.output.logic_op),
      topology_class(class_of(topology)),
      patch_vertices(state.raster.patch_vertices),
      polygon_mode(state.raster.polygon_mode),
      line_mode(line_mode_of(state, topology)),
      depth_clamp(state.raster.depth_clamp),
      first_vertex_provokes(state.raster.first_vertex_provokes),
      stipples_lines(can_stipple(state, topology)) {
  for (uint32_t i : SetBits(has_attributes ? state.attribute_mask : 0)) {
    attribute_formats[i] = state.attributes[i].format.vulkan();
    divisors[i] = state.attributes[i].divisor;
  }

  const RenderTarget& target = state.target;
  const Output& output = state.output;
  for (uint32_t i = 0; i < kMaxColorAttachments; ++i) {
    const Subresource& color = target.colors[i];
    if (!color.image) continue;
    const FormatInfo& format = info(color.format());
    color_formats[i] = color.storage_format();
    write_masks[i] = output.write_masks[i];
    if (!format.alpha_bits && info(color_formats[i]).alpha_bits) write_masks[i] &= ~VK_COLOR_COMPONENT_A_BIT;
    if (output.blends[i].enabled && write_masks[i] && format.numeric == NumericType::floating)
      blends[i] = output.blends[i];
  }
  if (target.has_depth) depth_format = target.depth_stencil.image->storage_format();
  if (target.has_stencil) stencil_format = target.depth_stencil.image->storage_format();
  if (samples > 1) {
    alpha_to_coverage = output.alpha_to_coverage;
    shaded_samples = output.shaded_samples;
    alpha_to_one = output.alpha_to_one;
    masked_samples = ~output.sample_mask & (~0U >> (32 - samples));
  }
}

PipelineKey PipelineKey::shader_part() const {
  PipelineKey part;
  part.specialization = specialization;
  part.patch_vertices = patch_vertices;
  part.polygon_mode = polygon_mode;
  part.line_mode = line_mode;
  part.depth_clamp = depth_clamp;
  part.first_vertex_provokes = first_vertex_provokes;
  part.stipples_lines = stipples_lines;
  return part;
}

Pipeline create_graphics_pipeline(DeviceCore& device, const Program& program, const PipelineKey& key) {
  return create(device, program, key, kShaderParts | kInterfaceParts);
}

Pipeline create_shader_library(DeviceCore& device, const Program& program, const PipelineKey& key) {
  return create(device, program, key, kShaderParts);
}

Pipeline link_graphics_pipeline(DeviceCore& device, const Program& program, const PipelineKey& key,
                                VkPipeline library) {
  return create(device, program, key, kInterfaceParts, library);
}

Pipeline create_compute_pipeline(DeviceCore& device, const Program& program) {
  device.check_compiler();
  const VkComputePipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                         .stage = stage_info(program, Stage::compute),
                                         .layout = program.layout()};
  const Timed timed(Event::compile, "a compute pipeline");
  VkPipeline pipeline{};
  run_with_stack(kStackBytesToCompile, [&] {
    check(vkCreateComputePipelines(device.handle(), VK_NULL_HANDLE, 1, &info, nullptr, &pipeline),
          "create a compute pipeline");
  });
  return {device.handle(), pipeline};
}

}  // namespace paneless::gpu
