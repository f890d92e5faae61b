#include "gl/context/limits.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "gpu/adapter/adapter.h"
#include "shader/fixed_steps.h"

namespace paneless::gl {
namespace {

using Can = gpu::Capability;

// The least of the values, and not negative.
template <class... Values>
GLint least(Values... values) {
  return static_cast<GLint>(
      std::max<int64_t>(0, std::min({int64_t{INT32_MAX}, static_cast<int64_t>(values)...})));
}

// OpenGL ES leaves room for the built-in variables, which Vulkan counts. Desktop GL demands all of 128.
void set_components(StageLimits& limits, const gpu::Limits& device, Stage stage, GLint most) {
  const std::array<uint32_t, 2> of_device[kStageCount] = {
      {0, device.maxVertexOutputComponents},
      {device.maxTessellationControlPerVertexInputComponents,
       device.maxTessellationControlPerVertexOutputComponents},
      {device.maxTessellationEvaluationInputComponents, device.maxTessellationEvaluationOutputComponents},
      {device.maxGeometryInputComponents, device.maxGeometryOutputComponents},
      {device.maxFragmentInputComponents, 0},
      {},
  };
  const auto [inputs, outputs] = of_device[static_cast<size_t>(stage)];
  limits.input_components = least(most, inputs);
  limits.output_components = least(128, most + 4, outputs);
}

StageLimits stage_limits(const gpu::Adapter& adapter, Stage stage, const FeatureSet& features) {
  const gpu::Limits& device = adapter.limits();
  StageLimits limits;
  limits.uniform_vectors = least(4096, device.maxUniformBufferRange / 16);
  if (features.any(compat)) limits.uniform_vectors -= shader::kMaxStepBytes / 16;
  // There any mix of types must reach the number of components, and padding may take nearly half.
  if (features.any(desktop)) limits.uniform_vectors /= 2;
  limits.texture_units =
      least(32, device.maxPerStageDescriptorSamplers, device.maxPerStageDescriptorSampledImages);
  // One uniform buffer holds the loose uniforms.
  limits.uniform_blocks = least(14, device.maxPerStageDescriptorUniformBuffers - 1);

  const bool can_store = stage == Stage::compute ||
                         adapter.has(stage == Stage::fragment ? Can::fragment_stores : Can::vertex_stores);
  if (!features.any(es31) || !can_store) return limits;
  // Transform feedback and atomic counters take storage buffers too.
  const GLint buffers =
      least(device.maxPerStageDescriptorStorageBuffers - (stage == Stage::vertex ? kMaxFeedbackBuffers : 0));
  limits.atomic_counter_buffers = least(kMaxAtomicCounterBuffers, buffers / 4);
  limits.storage_blocks = least(16, buffers - limits.atomic_counter_buffers);
  limits.atomic_counters = limits.atomic_counter_buffers ? 4096 : 0;
  limits.image_uniforms = least(kMaxImageUnits, device.maxPerStageDescriptorStorageImages);
  return limits;
}

// What all stages have together. Vulkan's limits on a descriptor set are those of a whole pipeline.
StageLimits combined_limits(const gpu::Adapter& adapter, const StageLimits& each) {
  const gpu::Limits& device = adapter.limits();
  const GLint stages = adapter.has(Can::geometry_stage) ? kStageCount : 3;
  const auto total = [&](GLint of_one, auto... most) {
    return std::max(of_one, least(of_one * stages, most...));
  };
  const int64_t buffers = int64_t{device.maxDescriptorSetStorageBuffers} - kMaxFeedbackBuffers;
  StageLimits all = each;
  all.texture_units = total(each.texture_units, kMaxTextureUnits, device.maxDescriptorSetSamplers,
                            device.maxDescriptorSetSampledImages);
  all.uniform_blocks = total(each.uniform_blocks, device.maxDescriptorSetUniformBuffers - kSetCount);
  all.image_uniforms = total(each.image_uniforms, device.maxDescriptorSetStorageImages);
  all.atomic_counter_buffers = total(each.atomic_counter_buffers, buffers / 4);
  all.atomic_counters = total(each.atomic_counters);
  all.storage_blocks = total(each.storage_blocks, buffers - all.atomic_counter_buffers);
  return all;
}

}  // namespace

Limits::Limits(const gpu::Adapter& adapter, const FeatureSet& features) {
  const gpu::Limits& device = adapter.limits();
  // Two locations go to the position and the point size.
  varying_vectors = least(128, device.maxVertexOutputComponents, device.maxFragmentInputComponents) / 4 - 2;
  for (Stage stage : kStages) {
    StageLimits& limits = stages[static_cast<size_t>(stage)] = stage_limits(adapter, stage, features);
    set_components(limits, device, stage, features.any(desktop) ? 128 : 4 * varying_vectors);
  }
  const StageLimits& compute = of(Stage::compute);
  combined = combined_limits(adapter, compute);
  if (features.any(es11)) fixed_texture_units = 4;
  if (features.any(compat)) fixed_texture_units = 8;

  draw_buffers = features.any(es30) ? least(kMaxColorAttachments, device.maxColorAttachments) : 1;
  combined_shader_output_resources = draw_buffers + combined.storage_blocks + combined.image_uniforms;
  // Vulkan's limit is only on the fragment stage.
  const GLint outputs =
      least(int64_t{device.maxFragmentCombinedOutputResources} - compute.atomic_counter_buffers);
  if (draw_buffers + compute.storage_blocks + compute.image_uniforms > outputs)
    combined_shader_output_resources = std::max(4, outputs);
  uniform_locations = 4 * least(4096, adapter.limits().maxUniformBufferRange / 16);
  geometry_output_vertices = least(device.maxGeometryOutputVertices);
  geometry_total_output_components = least(device.maxGeometryTotalOutputComponents);
  geometry_shader_invocations = least(device.maxGeometryShaderInvocations);
  vertex_streams = adapter.has(Can::vertex_streams) ? kMaxVertexStreams : 1;
  patch_vertices = least(32, device.maxTessellationPatchSize);
  tess_gen_level = least(device.maxTessellationGenerationLevel);
  tess_patch_components = least(device.maxTessellationControlPerPatchOutputComponents);
  tess_control_total_output_components = least(device.maxTessellationControlTotalOutputComponents);
  clip_distances = features.any(es11) ? 6 : kMaxClipDistances;
  viewports = features.any(ARB_viewport_array) ? kMaxViewports : 1;
  dual_source_draw_buffers = least(1, device.maxFragmentDualSrcAttachments);
  vertex_attribs = kMaxVertexAttributes;
  vertex_attrib_stride = 2048;
  vertex_attrib_relative_offset = 2047;

  renderbuffer_size =
      least(16384, device.maxImageDimension2D, device.maxFramebufferWidth, device.maxFramebufferHeight,
            device.maxViewportDimensions[0], device.maxViewportDimensions[1]);
  // Any texture can be rendered to.
  texture_size = renderbuffer_size;
  cube_map_texture_size = least(texture_size, device.maxImageDimensionCube);
  texture_3d_size = least(2048, device.maxImageDimension3D);
  array_texture_layers = least(2048, device.maxImageArrayLayers);
  samples = least(std::bit_floor(device.framebufferColorSampleCounts & device.framebufferDepthSampleCounts &
                                 device.framebufferStencilSampleCounts &
                                 device.sampledImageColorSampleCounts & device.sampledImageDepthSampleCounts),
                  16);
  integer_samples = least(samples, std::bit_floor(device.sampledImageIntegerSampleCounts));
  image_samples = adapter.has(Can::multisample_images)
                      ? least(integer_samples, std::bit_floor(device.storageImageSampleCounts))
                      : 0;
  framebuffer_layers = least(array_texture_layers, device.maxFramebufferLayers);
  texture_buffer_size = least(1 << 27, device.maxTexelBufferElements);
  texture_buffer_offset_alignment = least(std::max<uint64_t>(16, device.minTexelBufferOffsetAlignment));
  image_units = compute.image_uniforms;
  texture_lod_bias = device.maxSamplerLodBias;
  texture_anisotropy = adapter.has(Can::anisotropic_filtering) ? device.maxSamplerAnisotropy : 1;
  texel_offset = {device.minTexelOffset, least(device.maxTexelOffset)};
  gather_offset = {std::min(device.minTexelGatherOffset, -8),
                   std::max(least(device.maxTexelGatherOffset), 7)};
  viewport_bounds = std::to_array(device.viewportBoundsRange);
  point_size = {1, adapter.has(Can::large_points) ? device.pointSizeRange[1] : 1};
  line_width = {1, adapter.has(Can::wide_lines) ? device.lineWidthRange[1] : 1};
  // They are drawn larger, for their rims.
  smooth_point_size = {1, std::max(point_size[1] - 1, 1.0F)};
  smooth_line_width = {1, std::max(std::floor(line_width[1] / std::numbers::sqrt2_v<float>) - 1, 1.0F)};

  uniform_buffer_bindings = kMaxUniformBufferBindings;
  uniform_block_size = least(65536, device.maxUniformBufferRange);
  uniform_buffer_offset_alignment = least(std::max<uint64_t>(16, device.minUniformBufferOffsetAlignment));
  storage_buffer_bindings = kMaxStorageBufferBindings;
  storage_block_size = least(1 << 30, device.maxStorageBufferRange);
  storage_buffer_offset_alignment = least(std::max<uint64_t>(16, device.minStorageBufferOffsetAlignment));
  atomic_counter_buffer_bindings = kMaxAtomicCounterBuffers;
  atomic_counter_buffer_size = 65536;
  feedback_buffer_size = adapter.feedback_limits().maxTransformFeedbackBufferSize;
  feedback_interleaved_components = 64;
  feedback_separate_attribs = kMaxFeedbackBuffers;
  feedback_separate_components = 16;

  for (size_t i = 0; i < 3; ++i) {
    work_group_count[i] = least(device.maxComputeWorkGroupCount[i]);
    work_group_size[i] = least(device.maxComputeWorkGroupSize[i]);
  }
  work_group_invocations = least(device.maxComputeWorkGroupInvocations);
  shared_memory_size = least(device.maxComputeSharedMemorySize);
}

}  // namespace paneless::gl
