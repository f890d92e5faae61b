#include "gpu/adapter/adapter.h"

#include <algorithm>
#include <cstddef>

#include "base/settings.h"
#include "base/shader_abi.h"
#include "base/signals.h"

namespace paneless::gpu {
namespace {

struct FeatureSet {
  VkPhysicalDeviceFeatures2 core{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2};
  VkPhysicalDeviceVulkan11Features v11{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_1_FEATURES};
  VkPhysicalDeviceVulkan12Features v12{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES};
  VkPhysicalDeviceVulkan13Features v13{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES};
  VkPhysicalDeviceShaderAtomicFloatFeaturesEXT atomic{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_ATOMIC_FLOAT_FEATURES_EXT};
  VkPhysicalDeviceCustomBorderColorFeaturesEXT border{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_CUSTOM_BORDER_COLOR_FEATURES_EXT};
  VkPhysicalDeviceBorderColorSwizzleFeaturesEXT swizzle{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_BORDER_COLOR_SWIZZLE_FEATURES_EXT};
  VkPhysicalDeviceNonSeamlessCubeMapFeaturesEXT cube{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_NON_SEAMLESS_CUBE_MAP_FEATURES_EXT};
  VkPhysicalDeviceVertexAttributeDivisorFeaturesEXT divisor{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VERTEX_ATTRIBUTE_DIVISOR_FEATURES_EXT};
  VkPhysicalDeviceIndexTypeUint8FeaturesEXT index{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_INDEX_TYPE_UINT8_FEATURES_EXT};
  VkPhysicalDeviceLineRasterizationFeaturesEXT line{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_LINE_RASTERIZATION_FEATURES_EXT};
  VkPhysicalDeviceProvokingVertexFeaturesEXT provoking{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROVOKING_VERTEX_FEATURES_EXT};
  VkPhysicalDevicePrimitiveTopologyListRestartFeaturesEXT restart{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRIMITIVE_TOPOLOGY_LIST_RESTART_FEATURES_EXT};
  VkPhysicalDeviceTransformFeedbackFeaturesEXT feedback{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TRANSFORM_FEEDBACK_FEATURES_EXT};
  VkPhysicalDevicePrimitivesGeneratedQueryFeaturesEXT generated{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRIMITIVES_GENERATED_QUERY_FEATURES_EXT};
  VkPhysicalDeviceRobustness2FeaturesEXT robust{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ROBUSTNESS_2_FEATURES_EXT};
  VkPhysicalDeviceImage2DViewOf3DFeaturesEXT slice{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_2D_VIEW_OF_3D_FEATURES_EXT};
  VkPhysicalDeviceGraphicsPipelineLibraryFeaturesEXT library{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_GRAPHICS_PIPELINE_LIBRARY_FEATURES_EXT};
  VkPhysicalDeviceMultiDrawFeaturesEXT multi{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MULTI_DRAW_FEATURES_EXT};
  VkPhysicalDeviceConditionalRenderingFeaturesEXT conditional{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_CONDITIONAL_RENDERING_FEATURES_EXT};
  VkPhysicalDeviceVertexInputDynamicStateFeaturesEXT input{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VERTEX_INPUT_DYNAMIC_STATE_FEATURES_EXT};
  // VK_KHR_compute_shader_derivatives has the same structure.
  VkPhysicalDeviceComputeShaderDerivativesFeaturesNV derivatives{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_COMPUTE_SHADER_DERIVATIVES_FEATURES_NV};

  template <class T>
  T& at(size_t offset) {
    return *reinterpret_cast<T*>(reinterpret_cast<std::byte*>(this) + offset);
  }

  void link(size_t structure) {
    auto& added = at<VkBaseOutStructure>(structure);
    for (auto* in = &at<VkBaseOutStructure>(0); in != &added; in = in->pNext) {
      if (!in->pNext) in->pNext = &added;
    }
  }
};

// One condition of a capability, which may have several.
struct Source {
  Capability capability;
  const char* extension = nullptr;
  size_t structure = 0;  // Offsets in a FeatureSet. A flag of 0 is none.
  size_t flag = 0;
};

#define FEATURE(structure, flag) offsetof(FeatureSet, structure), offsetof(FeatureSet, structure.flag)
#define CORE(flag) nullptr, FEATURE(core, features.flag)

using enum Capability;
constexpr Source kSources[] = {
    {all_image_formats, CORE(shaderStorageImageExtendedFormats)},
    {all_image_formats, CORE(shaderStorageImageWriteWithoutFormat)},
    {alpha_to_one, CORE(alphaToOne)},
    {anisotropic_filtering, CORE(samplerAnisotropy)},
    {array_dynamic_indexing, CORE(shaderSampledImageArrayDynamicIndexing)},
    {array_dynamic_indexing, CORE(shaderStorageImageArrayDynamicIndexing)},
    {astc, CORE(textureCompressionASTC_LDR)},
    {border_color_swizzle, "VK_EXT_border_color_swizzle", FEATURE(swizzle, borderColorSwizzle)},
    {bresenham_lines, "VK_EXT_line_rasterization", FEATURE(line, bresenhamLines)},
    {buffer_array_indexing, CORE(shaderStorageBufferArrayDynamicIndexing)},
    {buffer_array_indexing, CORE(shaderUniformBufferArrayDynamicIndexing)},
    {clip_distances, CORE(shaderClipDistance)},
    {compute_draws, "VK_KHR_compute_shader_derivatives", FEATURE(derivatives, computeDerivativeGroupLinear)},
    {compute_draws, nullptr, FEATURE(v12, bufferDeviceAddress)},
    {compute_draws, nullptr, FEATURE(v12, shaderSampledImageArrayNonUniformIndexing)},
    {compute_draws, nullptr, FEATURE(v12, shaderStorageBufferArrayNonUniformIndexing)},
    {compute_draws, nullptr, FEATURE(v12, shaderUniformBufferArrayNonUniformIndexing)},
    {conditional_rendering, "VK_EXT_conditional_rendering", FEATURE(conditional, conditionalRendering)},
    {cube_arrays, CORE(imageCubeArray)},
    {cull_distances, CORE(shaderCullDistance)},
    {custom_border_color, "VK_EXT_custom_border_color", FEATURE(border, customBorderColorWithoutFormat)},
    {custom_border_color, "VK_EXT_custom_border_color", FEATURE(border, customBorderColors)},
    {depth_bias_clamp, CORE(depthBiasClamp)},
    {depth_clamp, CORE(depthClamp)},
    {dma_buf_images, "VK_EXT_external_memory_dma_buf"},
    {dma_buf_images, "VK_EXT_image_drm_format_modifier"},
    {dma_buf_images, "VK_EXT_queue_family_foreign"},
    {dma_buf_images, "VK_KHR_external_memory_fd"},
    {doubles, CORE(shaderFloat64)},
    {draw_count, nullptr, FEATURE(v12, drawIndirectCount)},
    {draw_parameters, CORE(drawIndirectFirstInstance)},
    {draw_parameters, nullptr, FEATURE(v11, shaderDrawParameters)},
    {dual_source_blending, CORE(dualSrcBlend)},
    {dynamic_vertex_input, "VK_EXT_vertex_input_dynamic_state", FEATURE(input, vertexInputDynamicState)},
    {etc2, CORE(textureCompressionETC2)},
    {exact_occlusion, CORE(occlusionQueryPrecise)},
    {float_atomic_adds, "VK_EXT_shader_atomic_float", FEATURE(atomic, shaderBufferFloat32AtomicAdd)},
    {float_atomic_adds, "VK_EXT_shader_atomic_float", FEATURE(atomic, shaderBufferFloat32Atomics)},
    {float_atomic_adds, "VK_EXT_shader_atomic_float", FEATURE(atomic, shaderImageFloat32AtomicAdd)},
    {float_atomic_adds, "VK_EXT_shader_atomic_float", FEATURE(atomic, shaderImageFloat32Atomics)},
    {float_atomic_adds, "VK_EXT_shader_atomic_float", FEATURE(atomic, shaderSharedFloat32AtomicAdd)},
    {float_atomic_adds, "VK_EXT_shader_atomic_float", FEATURE(atomic, shaderSharedFloat32Atomics)},
    {float_image_atomics, "VK_EXT_shader_atomic_float", FEATURE(atomic, shaderImageFloat32Atomics)},
    {formatless_image_loads, CORE(shaderStorageImageReadWithoutFormat)},
    {fragment_stores, CORE(fragmentStoresAndAtomics)},
    {full_index_range, CORE(fullDrawIndexUint32)},
    {gather_offsets, CORE(shaderImageGatherExtended)},
    {generated_queries, "VK_EXT_primitives_generated_query", FEATURE(generated, primitivesGeneratedQuery)},
    {geometry_stage, CORE(geometryShader)},
    {geometry_stage, CORE(shaderTessellationAndGeometryPointSize)},
    {independent_blend, CORE(independentBlend)},
    {large_points, CORE(largePoints)},
    {last_provoking_vertex, "VK_EXT_provoking_vertex", FEATURE(provoking, provokingVertexLast)},
    {layer_from_any_stage, "VK_EXT_shader_viewport_index_layer"},
    {layer_from_any_stage, nullptr, FEATURE(v12, shaderOutputLayer)},
    {layer_from_any_stage, nullptr, FEATURE(v12, shaderOutputViewportIndex)},
    {list_restart, "VK_EXT_primitive_topology_list_restart", FEATURE(restart, primitiveTopologyListRestart)},
    {logic_op, CORE(logicOp)},
    {long_integers, CORE(shaderInt64)},
    {memory_descriptors, "VK_KHR_external_memory_fd"},
    {mirror_clamp, nullptr, FEATURE(v12, samplerMirrorClampToEdge)},
    {multi_draw, "VK_EXT_multi_draw", FEATURE(multi, multiDraw)},
    {multi_draw_indirect, CORE(multiDrawIndirect)},
    {multisample_images, CORE(shaderStorageImageMultisample)},
    {non_seamless_cube_maps, "VK_EXT_non_seamless_cube_map", FEATURE(cube, nonSeamlessCubeMap)},
    {null_descriptors, "VK_EXT_robustness2", FEATURE(robust, nullDescriptor)},
    {ordered_capture, "VK_EXT_provoking_vertex",
     FEATURE(provoking, transformFeedbackPreservesProvokingVertex)},
    {pipeline_libraries, "VK_EXT_graphics_pipeline_library", FEATURE(library, graphicsPipelineLibrary)},
    {pipeline_libraries, "VK_KHR_pipeline_library"},
    {pipeline_statistics, CORE(pipelineStatisticsQuery)},
    {polygon_modes, CORE(fillModeNonSolid)},
    {s3tc, CORE(textureCompressionBC)},
    {sample_shading, CORE(sampleRateShading)},
    {semaphore_descriptors, "VK_KHR_external_semaphore_fd"},
    {slice_views, "VK_EXT_image_2d_view_of_3d", FEATURE(slice, image2DViewOf3D)},
    {slice_views, "VK_EXT_image_2d_view_of_3d", FEATURE(slice, sampler2DViewOf3D)},
    {smooth_lines, "VK_EXT_line_rasterization", FEATURE(line, smoothLines)},
    {stencil_export, "VK_EXT_shader_stencil_export"},
    {stippled_lines, "VK_EXT_line_rasterization", FEATURE(line, bresenhamLines)},
    {stippled_lines, "VK_EXT_line_rasterization", FEATURE(line, stippledBresenhamLines)},
    {strict_robustness, "VK_EXT_robustness2", FEATURE(robust, robustBufferAccess2)},
    {tessellation_stages, CORE(tessellationShader)},
    {transform_feedback, "VK_EXT_transform_feedback", FEATURE(feedback, transformFeedback)},
    {uint8_indices, "VK_EXT_index_type_uint8", FEATURE(index, indexTypeUint8)},
    {vertex_divisor, "VK_EXT_vertex_attribute_divisor", FEATURE(divisor, vertexAttributeInstanceRateDivisor)},
    {vertex_stores, CORE(vertexPipelineStoresAndAtomics)},
    {vertex_streams, "VK_EXT_primitives_generated_query",
     FEATURE(generated, primitivesGeneratedQueryWithNonZeroStreams)},
    {vertex_streams, "VK_EXT_transform_feedback", FEATURE(feedback, geometryStreams)},
    {viewport_arrays, CORE(multiViewport)},
    {wide_lines, CORE(wideLines)},
};

#undef CORE
#undef FEATURE

// What PANELESS_DEBUG=minimal does without.
constexpr Capabilities kHaveFallbacks = {border_color_swizzle,
                                         compute_draws,
                                         dma_buf_images,
                                         semaphore_descriptors,
                                         etc2,
                                         indirect_indices,
                                         astc,
                                         draw_count,
                                         generated_queries,
                                         multi_draw_indirect,
                                         transform_feedback,
                                         list_restart,
                                         logic_op,
                                         strict_robustness,
                                         uint8_indices,
                                         vertex_divisor,
                                         multi_draw,
                                         dynamic_vertex_input,
                                         conditional_rendering};

bool links_quickly(const Adapter& adapter) {
  VkPhysicalDeviceGraphicsPipelineLibraryPropertiesEXT library{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_GRAPHICS_PIPELINE_LIBRARY_PROPERTIES_EXT};
  VkPhysicalDeviceProperties2 all{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &library};
  vkGetPhysicalDeviceProperties2(adapter.handle(), &all);
  return library.graphicsPipelineLibraryFastLinking;
}

Subgroups find_subgroups(VkPhysicalDevice device) {
  VkPhysicalDeviceSubgroupProperties found{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SUBGROUP_PROPERTIES};
  VkPhysicalDeviceProperties2 all{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &found};
  vkGetPhysicalDeviceProperties2(device, &all);
  static_assert(VK_SHADER_STAGE_COMPUTE_BIT == 1U << static_cast<uint32_t>(Stage::compute));
  return {found.subgroupSize, found.supportedStages % (1U << kStageCount),
          found.supportedOperations % (2 * Subgroups::quad), found.quadOperationsInAllStages != VK_FALSE};
}

bool suits_compute_draws(const Adapter& adapter, Capabilities found) {
  const DebugSettings& debug = settings().debug;
  return (debug.compute_draws || adapter.has(Quirk::few_multiprocessors_draw)) && !debug.no_compute_draws &&
         found.all({all_image_formats, array_dynamic_indexing, buffer_array_indexing, doubles,
                    formatless_image_loads, fragment_stores, long_integers, multisample_images,
                    sample_shading}) &&
         (adapter.subgroups().operations & Subgroups::quad) && adapter.limits().standardSampleLocations &&
         adapter.limits().subPixelPrecisionBits == 8;
}

Capabilities find_capabilities(const Adapter& adapter) {
  const auto is_listed = [&](const Source& s) { return !s.extension || adapter.has_extension(s.extension); };
  FeatureSet features;
  for (const Source& source : kSources) {
    if (is_listed(source)) features.link(source.structure);
  }
  vkGetPhysicalDeviceFeatures2(adapter.handle(), &features.core);

  Capabilities found = Capabilities::all();
  for (const Source& source : kSources) {
    if (!is_listed(source) || (source.flag && !features.at<VkBool32>(source.flag))) {
      found.remove(source.capability);
    }
  }
  if (!found.any(custom_border_color)) found.remove(border_color_swizzle);
  if (adapter.timestamp_bits() == 0) found.remove(timestamps);
  if (adapter.has(Quirk::indirect_indices_start_at_zero)) found.remove(indirect_indices);
  // Nothing else bounds the indices that an indirect draw fetches.
  if (!found.any(strict_robustness)) found.remove(indirect_indices);
  if (adapter.has(Quirk::dispatches_skip_decoding)) found.remove({astc, etc2, s3tc});
  for (const VkFormat format :
       {VK_FORMAT_R32G32B32_SFLOAT, VK_FORMAT_R32G32B32_SINT, VK_FORMAT_R32G32B32_UINT}) {
    if (!(adapter.format_properties(format).bufferFeatures & VK_FORMAT_FEATURE_UNIFORM_TEXEL_BUFFER_BIT))
      found.remove(rgb32_texel_buffers);
  }
  if (adapter.limits().maxBoundDescriptorSets < kSetCount) found.remove(tessellation_stages);
  if (adapter.limits().maxViewports < kMaxViewports) found.remove(viewport_arrays);
  const auto& feedback = adapter.feedback_limits();
  if (feedback.maxTransformFeedbackBuffers < kMaxFeedbackBuffers || !feedback.transformFeedbackQueries ||
      !feedback.transformFeedbackDraw)
    found.remove(transform_feedback);
  if (feedback.maxTransformFeedbackStreams < kMaxVertexStreams) found.remove(vertex_streams);
  if (found.any(pipeline_libraries) &&
      (settings().debug.no_libraries || !adapter.has_costly_pipelines() || !links_quickly(adapter)))
    found.remove(pipeline_libraries);
  if (!suits_compute_draws(adapter, found)) found.remove(compute_draws);
  if (settings().debug.minimal) found.remove(kHaveFallbacks);
  if (!found.any(transform_feedback)) found.remove({generated_queries, ordered_capture, vertex_streams});
  return found;
}

}  // namespace

Adapter::Adapter(VkPhysicalDevice handle, uint32_t queue_family, uint32_t timestamp_bits)
    : handle_(handle),
      queue_family_(queue_family),
      timestamp_bits_(timestamp_bits),
      quirks_(find_quirks(handle)),
      subgroups_(find_subgroups(handle)) {
  vkGetPhysicalDeviceProperties(handle, &properties_);
  uint32_t count = 0;
  check(vkEnumerateDeviceExtensionProperties(handle, nullptr, &count, nullptr), "list device extensions");
  extensions_.resize(count);
  check(vkEnumerateDeviceExtensionProperties(handle, nullptr, &count, extensions_.data()),
        "list device extensions");
  if (has_extension(VK_EXT_TRANSFORM_FEEDBACK_EXTENSION_NAME)) {
    VkPhysicalDeviceProperties2 all{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &feedback_limits_};
    vkGetPhysicalDeviceProperties2(handle, &all);
  }
  capabilities_ = find_capabilities(*this);
}

bool Adapter::has_costly_pipelines() const {
  return !has(Quirk::compiles_as_it_runs) || settings().debug.discrete;
}

bool Adapter::has_extension(std::string_view name) const {
  return std::any_of(extensions_.begin(), extensions_.end(),
                     [&](const VkExtensionProperties& extension) { return name == extension.extensionName; });
}

VkFormatProperties Adapter::format_properties(VkFormat format) const {
  VkFormatProperties properties{};
  if (format != VK_FORMAT_UNDEFINED) vkGetPhysicalDeviceFormatProperties(handle_, format, &properties);
  return properties;
}

VkDevice Adapter::create_device() const {
  // Vulkan 1.3 guarantees these.
  FeatureSet features;
  features.link(offsetof(FeatureSet, v12));
  features.link(offsetof(FeatureSet, v13));
  features.core.features.robustBufferAccess = true;
  features.v12.hostQueryReset = true;
  features.v12.timelineSemaphore = true;
  features.v12.uniformBufferStandardLayout = true;
  features.v13.dynamicRendering = true;
  features.v13.maintenance4 = true;
  features.v13.robustImageAccess = true;
  features.v13.shaderDemoteToHelperInvocation = true;
  features.v13.shaderZeroInitializeWorkgroupMemory = true;
  features.v13.synchronization2 = true;

  std::vector<const char*> extensions;
  for (const Source& source : kSources) {
    if (!has(source.capability)) continue;
    features.link(source.structure);
    if (source.flag) features.at<VkBool32>(source.flag) = true;
    const auto is_same = [&](std::string_view name) { return name == source.extension; };
    if (source.extension && std::none_of(extensions.begin(), extensions.end(), is_same)) {
      extensions.push_back(source.extension);
    }
  }

  const float priority = 1;
  const VkDeviceQueueCreateInfo queue{.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                      .queueFamilyIndex = queue_family(),
                                      .queueCount = 1,
                                      .pQueuePriorities = &priority};
  const VkDeviceCreateInfo info{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                .pNext = &features.core,
                                .queueCreateInfoCount = 1,
                                .pQueueCreateInfos = &queue,
                                .enabledExtensionCount = static_cast<uint32_t>(extensions.size()),
                                .ppEnabledExtensionNames = extensions.data()};
  VkDevice device{};
  const SignalsBlocked blocked;
  check(vkCreateDevice(handle(), &info, nullptr, &device), "open the Vulkan device");
  dispatch_to(device);
  if (has(Quirk::must_be_destroyed_before_exit)) lists_live_objects = true;
  return device;
}

}  // namespace paneless::gpu
