// What vulkaninfo reports of an H100 80GB HBM3 with NVIDIA's driver 580.178.04.
#pragma once

#include <vulkan/vulkan_core.h>

#include <string_view>

namespace paneless::test::h100 {

constexpr char kName[] = "NVIDIA H100 80GB HBM3";
constexpr uint32_t kVendor = 0x10de;
constexpr uint32_t kChip = 0x2330;

constexpr VkPhysicalDeviceMemoryProperties kMemory = {
    .memoryTypeCount = 5,
    .memoryTypes = {{0, 1},
                    {VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, 0},
                    {VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT, 1},
                    {VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT |
                         VK_MEMORY_PROPERTY_HOST_CACHED_BIT,
                     1},
                    {VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT | VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT |
                         VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
                     0}},
    .memoryHeapCount = 2,
    .memoryHeaps = {{85520809984, VK_MEMORY_HEAP_DEVICE_LOCAL_BIT}, {101346290688, 0}},
};

// It has every other feature of Vulkan 1.0.
constexpr VkBool32 VkPhysicalDeviceFeatures::*kLackingFeatures[] = {
    &VkPhysicalDeviceFeatures::textureCompressionETC2, &VkPhysicalDeviceFeatures::textureCompressionASTC_LDR};

constexpr VkPhysicalDeviceLimits kLimits = {
    .maxImageDimension1D = 32768,
    .maxImageDimension2D = 32768,
    .maxImageDimension3D = 16384,
    .maxImageDimensionCube = 32768,
    .maxImageArrayLayers = 2048,
    .maxTexelBufferElements = 134217728,
    .maxUniformBufferRange = 65536,
    .maxStorageBufferRange = UINT32_MAX,
    .maxPushConstantsSize = 256,
    .maxMemoryAllocationCount = UINT32_MAX,
    .maxSamplerAllocationCount = 4000,
    .bufferImageGranularity = 1024,
    .sparseAddressSpaceSize = 1099511627776,
    .maxBoundDescriptorSets = 32,
    .maxPerStageDescriptorSamplers = 1048576,
    .maxPerStageDescriptorUniformBuffers = 1048576,
    .maxPerStageDescriptorStorageBuffers = 1048576,
    .maxPerStageDescriptorSampledImages = 1048576,
    .maxPerStageDescriptorStorageImages = 1048576,
    .maxPerStageDescriptorInputAttachments = 1048576,
    .maxPerStageResources = UINT32_MAX,
    .maxDescriptorSetSamplers = 1048576,
    .maxDescriptorSetUniformBuffers = 1048576,
    .maxDescriptorSetUniformBuffersDynamic = 15,
    .maxDescriptorSetStorageBuffers = 1048576,
    .maxDescriptorSetStorageBuffersDynamic = 16,
    .maxDescriptorSetSampledImages = 1048576,
    .maxDescriptorSetStorageImages = 1048576,
    .maxDescriptorSetInputAttachments = 1048576,
    .maxVertexInputAttributes = 32,
    .maxVertexInputBindings = 32,
    .maxVertexInputAttributeOffset = 2047,
    .maxVertexInputBindingStride = 2048,
    .maxVertexOutputComponents = 128,
    .maxTessellationGenerationLevel = 64,
    .maxTessellationPatchSize = 32,
    .maxTessellationControlPerVertexInputComponents = 128,
    .maxTessellationControlPerVertexOutputComponents = 128,
    .maxTessellationControlPerPatchOutputComponents = 120,
    .maxTessellationControlTotalOutputComponents = 4216,
    .maxTessellationEvaluationInputComponents = 128,
    .maxTessellationEvaluationOutputComponents = 128,
    .maxGeometryShaderInvocations = 32,
    .maxGeometryInputComponents = 128,
    .maxGeometryOutputComponents = 128,
    .maxGeometryOutputVertices = 1024,
    .maxGeometryTotalOutputComponents = 1024,
    .maxFragmentInputComponents = 128,
    .maxFragmentOutputAttachments = 8,
    .maxFragmentDualSrcAttachments = 1,
    .maxFragmentCombinedOutputResources = UINT32_MAX,
    .maxComputeSharedMemorySize = 49152,
    .maxComputeWorkGroupCount = {2147483647, 65535, 65535},
    .maxComputeWorkGroupInvocations = 1024,
    .maxComputeWorkGroupSize = {1024, 1024, 64},
    .subPixelPrecisionBits = 8,
    .subTexelPrecisionBits = 8,
    .mipmapPrecisionBits = 8,
    .maxDrawIndexedIndexValue = UINT32_MAX,
    .maxDrawIndirectCount = UINT32_MAX,
    .maxSamplerLodBias = 15,
    .maxSamplerAnisotropy = 16,
    .maxViewports = 16,
    .maxViewportDimensions = {32768, 32768},
    .viewportBoundsRange = {-65536, 65536},
    .viewportSubPixelBits = 8,
    .minMemoryMapAlignment = 64,
    .minTexelBufferOffsetAlignment = 16,
    .minUniformBufferOffsetAlignment = 64,
    .minStorageBufferOffsetAlignment = 16,
    .minTexelOffset = -8,
    .maxTexelOffset = 7,
    .minTexelGatherOffset = -32,
    .maxTexelGatherOffset = 31,
    .minInterpolationOffset = -0.5F,
    .maxInterpolationOffset = 0.4375F,
    .subPixelInterpolationOffsetBits = 4,
    .maxFramebufferWidth = 32768,
    .maxFramebufferHeight = 32768,
    .maxFramebufferLayers = 2048,
    .framebufferColorSampleCounts = 1 | 2 | 4 | 8,
    .framebufferDepthSampleCounts = 1 | 2 | 4 | 8,
    .framebufferStencilSampleCounts = 1 | 2 | 4 | 8 | 16,
    .framebufferNoAttachmentsSampleCounts = 1 | 2 | 4 | 8 | 16,
    .maxColorAttachments = 8,
    .sampledImageColorSampleCounts = 1 | 2 | 4 | 8,
    .sampledImageIntegerSampleCounts = 1 | 2 | 4 | 8,
    .sampledImageDepthSampleCounts = 1 | 2 | 4 | 8,
    .sampledImageStencilSampleCounts = 1 | 2 | 4 | 8 | 16,
    .storageImageSampleCounts = 1 | 2 | 4 | 8,
    .maxSampleMaskWords = 1,
    .timestampComputeAndGraphics = VK_TRUE,
    .timestampPeriod = 1,
    .maxClipDistances = 8,
    .maxCullDistances = 8,
    .maxCombinedClipAndCullDistances = 8,
    .discreteQueuePriorities = 2,
    .pointSizeRange = {1, 2047.94F},
    .lineWidthRange = {1, 64},
    .pointSizeGranularity = 0.0625F,
    .lineWidthGranularity = 0.0625F,
    .strictLines = VK_TRUE,
    .standardSampleLocations = VK_TRUE,
    .optimalBufferCopyOffsetAlignment = 1,
    .optimalBufferCopyRowPitchAlignment = 1,
    .nonCoherentAtomSize = 64,
};

// Each has a space on either side.
constexpr std::string_view kExtensions =
    " VK_AMD_buffer_marker VK_EXT_4444_formats VK_EXT_attachment_feedback_loop_dynamic_state"
    " VK_EXT_attachment_feedback_loop_layout VK_EXT_blend_operation_advanced VK_EXT_border_color_swizzle"
    " VK_EXT_buffer_device_address VK_EXT_calibrated_timestamps VK_EXT_color_write_enable"
    " VK_EXT_conditional_rendering VK_EXT_conservative_rasterization VK_EXT_custom_border_color"
    " VK_EXT_depth_bias_control VK_EXT_depth_clamp_control VK_EXT_depth_clamp_zero_one"
    " VK_EXT_depth_clip_control VK_EXT_depth_clip_enable VK_EXT_depth_range_unrestricted"
    " VK_EXT_descriptor_buffer VK_EXT_descriptor_indexing VK_EXT_device_address_binding_report"
    " VK_EXT_device_fault VK_EXT_device_generated_commands VK_EXT_discard_rectangles"
    " VK_EXT_display_control VK_EXT_dynamic_rendering_unused_attachments VK_EXT_extended_dynamic_state"
    " VK_EXT_extended_dynamic_state2 VK_EXT_extended_dynamic_state3 VK_EXT_external_memory_host"
    " VK_EXT_fragment_shader_interlock VK_EXT_global_priority VK_EXT_global_priority_query"
    " VK_EXT_graphics_pipeline_library VK_EXT_host_image_copy VK_EXT_host_query_reset"
    " VK_EXT_image_2d_view_of_3d VK_EXT_image_drm_format_modifier VK_EXT_image_robustness"
    " VK_EXT_image_sliced_view_of_3d VK_EXT_image_view_min_lod VK_EXT_index_type_uint8"
    " VK_EXT_inline_uniform_block VK_EXT_legacy_vertex_attributes VK_EXT_line_rasterization"
    " VK_EXT_load_store_op_none VK_EXT_map_memory_placed VK_EXT_memory_budget VK_EXT_memory_priority"
    " VK_EXT_mesh_shader VK_EXT_multi_draw VK_EXT_mutable_descriptor_type VK_EXT_nested_command_buffer"
    " VK_EXT_non_seamless_cube_map VK_EXT_pageable_device_local_memory VK_EXT_pci_bus_info"
    " VK_EXT_physical_device_drm VK_EXT_pipeline_creation_cache_control VK_EXT_pipeline_creation_feedback"
    " VK_EXT_pipeline_library_group_handles VK_EXT_pipeline_robustness VK_EXT_post_depth_coverage"
    " VK_EXT_present_mode_fifo_latest_ready VK_EXT_primitive_topology_list_restart"
    " VK_EXT_primitives_generated_query VK_EXT_private_data VK_EXT_provoking_vertex"
    " VK_EXT_queue_family_foreign VK_EXT_robustness2 VK_EXT_sample_locations VK_EXT_sampler_filter_minmax"
    " VK_EXT_scalar_block_layout VK_EXT_separate_stencil_usage VK_EXT_shader_atomic_float"
    " VK_EXT_shader_demote_to_helper_invocation VK_EXT_shader_image_atomic_int64"
    " VK_EXT_shader_module_identifier VK_EXT_shader_object VK_EXT_shader_replicated_composites"
    " VK_EXT_shader_subgroup_ballot VK_EXT_shader_subgroup_vote VK_EXT_shader_viewport_index_layer"
    " VK_EXT_subgroup_size_control VK_EXT_swapchain_maintenance1 VK_EXT_texel_buffer_alignment"
    " VK_EXT_tooling_info VK_EXT_transform_feedback VK_EXT_vertex_attribute_divisor"
    " VK_EXT_vertex_attribute_robustness VK_EXT_vertex_input_dynamic_state VK_EXT_ycbcr_2plane_444_formats"
    " VK_EXT_ycbcr_image_arrays VK_GOOGLE_hlsl_functionality1 VK_GOOGLE_user_type VK_KHR_16bit_storage"
    " VK_KHR_8bit_storage VK_KHR_acceleration_structure VK_KHR_bind_memory2 VK_KHR_buffer_device_address"
    " VK_KHR_calibrated_timestamps VK_KHR_compute_shader_derivatives VK_KHR_cooperative_matrix"
    " VK_KHR_copy_commands2 VK_KHR_create_renderpass2 VK_KHR_dedicated_allocation"
    " VK_KHR_deferred_host_operations VK_KHR_depth_clamp_zero_one VK_KHR_depth_stencil_resolve"
    " VK_KHR_descriptor_update_template VK_KHR_device_group VK_KHR_draw_indirect_count"
    " VK_KHR_driver_properties VK_KHR_dynamic_rendering VK_KHR_dynamic_rendering_local_read"
    " VK_KHR_external_fence VK_KHR_external_fence_fd VK_KHR_external_memory VK_KHR_external_memory_fd"
    " VK_KHR_external_semaphore VK_KHR_external_semaphore_fd VK_KHR_format_feature_flags2"
    " VK_KHR_fragment_shader_barycentric VK_KHR_fragment_shading_rate VK_KHR_get_memory_requirements2"
    " VK_KHR_global_priority VK_KHR_image_format_list VK_KHR_imageless_framebuffer"
    " VK_KHR_incremental_present VK_KHR_index_type_uint8 VK_KHR_line_rasterization"
    " VK_KHR_load_store_op_none VK_KHR_maintenance1 VK_KHR_maintenance2 VK_KHR_maintenance3"
    " VK_KHR_maintenance4 VK_KHR_maintenance5 VK_KHR_maintenance6 VK_KHR_maintenance7 VK_KHR_maintenance8"
    " VK_KHR_map_memory2 VK_KHR_multiview VK_KHR_pipeline_binary VK_KHR_pipeline_executable_properties"
    " VK_KHR_pipeline_library VK_KHR_present_id VK_KHR_present_wait VK_KHR_push_descriptor"
    " VK_KHR_ray_tracing_maintenance1 VK_KHR_ray_tracing_pipeline VK_KHR_relaxed_block_layout"
    " VK_KHR_sampler_mirror_clamp_to_edge VK_KHR_sampler_ycbcr_conversion"
    " VK_KHR_separate_depth_stencil_layouts VK_KHR_shader_atomic_int64 VK_KHR_shader_bfloat16"
    " VK_KHR_shader_clock VK_KHR_shader_draw_parameters VK_KHR_shader_expect_assume"
    " VK_KHR_shader_float16_int8 VK_KHR_shader_float_controls VK_KHR_shader_float_controls2"
    " VK_KHR_shader_integer_dot_product VK_KHR_shader_maximal_reconvergence"
    " VK_KHR_shader_non_semantic_info VK_KHR_shader_quad_control"
    " VK_KHR_shader_relaxed_extended_instruction VK_KHR_shader_subgroup_extended_types"
    " VK_KHR_shader_subgroup_rotate VK_KHR_shader_subgroup_uniform_control_flow"
    " VK_KHR_shader_terminate_invocation VK_KHR_shared_presentable_image VK_KHR_spirv_1_4"
    " VK_KHR_storage_buffer_storage_class VK_KHR_swapchain VK_KHR_swapchain_mutable_format"
    " VK_KHR_synchronization2 VK_KHR_timeline_semaphore VK_KHR_uniform_buffer_standard_layout"
    " VK_KHR_variable_pointers VK_KHR_vertex_attribute_divisor VK_KHR_video_decode_h264"
    " VK_KHR_video_decode_h265 VK_KHR_video_decode_queue VK_KHR_video_maintenance1"
    " VK_KHR_video_maintenance2 VK_KHR_video_queue VK_KHR_vulkan_memory_model"
    " VK_KHR_workgroup_memory_explicit_layout VK_KHR_zero_initialize_workgroup_memory VK_NVX_binary_import"
    " VK_NVX_image_view_handle VK_NVX_multiview_per_view_attributes VK_NV_clip_space_w_scaling"
    " VK_NV_compute_shader_derivatives VK_NV_cooperative_matrix VK_NV_cooperative_matrix2"
    " VK_NV_cooperative_vector VK_NV_copy_memory_indirect VK_NV_corner_sampled_image"
    " VK_NV_coverage_reduction_mode VK_NV_dedicated_allocation VK_NV_dedicated_allocation_image_aliasing"
    " VK_NV_descriptor_pool_overallocation VK_NV_device_diagnostic_checkpoints"
    " VK_NV_device_diagnostics_config VK_NV_device_generated_commands"
    " VK_NV_device_generated_commands_compute VK_NV_disk_cache_utils VK_NV_extended_sparse_address_space"
    " VK_NV_fill_rectangle VK_NV_fragment_coverage_to_color VK_NV_fragment_shader_barycentric"
    " VK_NV_fragment_shading_rate_enums VK_NV_framebuffer_mixed_samples VK_NV_geometry_shader_passthrough"
    " VK_NV_inherited_viewport_scissor VK_NV_internal_nvpresent VK_NV_linear_color_attachment"
    " VK_NV_low_latency VK_NV_low_latency2 VK_NV_memory_decompression VK_NV_mesh_shader VK_NV_optical_flow"
    " VK_NV_present_barrier VK_NV_present_metering VK_NV_raw_access_chains VK_NV_ray_tracing"
    " VK_NV_ray_tracing_invocation_reorder VK_NV_representative_fragment_test"
    " VK_NV_sample_mask_override_coverage VK_NV_scissor_exclusive VK_NV_shader_atomic_float16_vector"
    " VK_NV_shader_image_footprint VK_NV_shader_sm_builtins VK_NV_shader_subgroup_partitioned"
    " VK_NV_shading_rate_image VK_NV_viewport_array2 VK_NV_viewport_swizzle ";

}  // namespace paneless::test::h100
