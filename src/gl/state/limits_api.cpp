// The implementation-dependent values: ES 3.2 §21 and GL 4.6 §23.
#include "gl/api/api_table.h"
#include "gpu/adapter/video_memory.h"

namespace paneless::gl {
namespace {

const gpu::Limits& device_limits(Context& gl) {
  return gl.device().adapter().limits();
}

GLint64 video_kibibytes(Context& gl, uint64_t gpu::VideoMemory::*amount) {
  return static_cast<GLint64>(gpu::video_memory(gl.device().adapter()).*amount >> 10);
}

const gpu::Subgroups& subgroups(const Context& gl) {
  return gl.device().adapter().subgroups();
}

GLbitfield subgroup_stages(const Context& gl) {
  constexpr GLbitfield kBits[kStageCount] = {GL_VERTEX_SHADER_BIT,          GL_TESS_CONTROL_SHADER_BIT,
                                             GL_TESS_EVALUATION_SHADER_BIT, GL_GEOMETRY_SHADER_BIT,
                                             GL_FRAGMENT_SHADER_BIT,        GL_COMPUTE_SHADER_BIT};
  GLbitfield bits = 0;
  for (const uint32_t stage : SetBits(subgroups(gl).stages)) bits |= kBits[stage];
  return bits;
}

// Any number will do. Desktop programs work out sizes in bytes from it, in 32 bits.
GLint advised_elements(const Context& gl) {
  return gl.has(desktop) ? 1 << 24 : INT32_MAX;
}

GLint64 combined_uniform_components(Context& gl, Stage stage) {
  const StageLimits& limits = gl.limits.of(stage);
  return GLint64{limits.uniform_blocks} * gl.limits.uniform_block_size / 4 +
         GLint64{limits.uniform_vectors} * 4;
}

#define LIMIT(name, features, member) GL_STATE(name, features, gl.limits.member)
#define OF_DEVICE(name, features, member) GL_STATE(name, features, device_limits(gl).member)
#define STAGE_LIMITS(STAGE, stage, since, stores)                                               \
  LIMIT(GL_MAX_##STAGE##_ATOMIC_COUNTERS, stores, of(stage).atomic_counters),                   \
      LIMIT(GL_MAX_##STAGE##_ATOMIC_COUNTER_BUFFERS, stores, of(stage).atomic_counter_buffers), \
      LIMIT(GL_MAX_##STAGE##_IMAGE_UNIFORMS, stores, of(stage).image_uniforms),                 \
      LIMIT(GL_MAX_##STAGE##_SHADER_STORAGE_BLOCKS, stores, of(stage).storage_blocks),          \
      LIMIT(GL_MAX_##STAGE##_UNIFORM_BLOCKS, since, of(stage).uniform_blocks),                  \
      LIMIT(GL_MAX_##STAGE##_UNIFORM_COMPONENTS, since, of(stage).uniform_vectors * 4),         \
      GL_STATE(GL_MAX_COMBINED_##STAGE##_UNIFORM_COMPONENTS, since, combined_uniform_components(gl, stage))
#define MIDDLE_STAGE_LIMITS(STAGE, stage, since)                                     \
  STAGE_LIMITS(STAGE, stage, since, since),                                          \
      LIMIT(GL_MAX_##STAGE##_INPUT_COMPONENTS, since, of(stage).input_components),   \
      LIMIT(GL_MAX_##STAGE##_OUTPUT_COMPONENTS, since, of(stage).output_components), \
      LIMIT(GL_MAX_##STAGE##_TEXTURE_IMAGE_UNITS, since, of(stage).texture_units)

constexpr Features kInterpolation = OES_shader_multisample_interpolation | ARB_gpu_shader5;
constexpr Features kCullDistances = EXT_clip_cull_distance | ARB_cull_distance;

constexpr StateQuery kQueries[] = {
    STAGE_LIMITS(VERTEX, Stage::vertex, es30, es31),
    MIDDLE_STAGE_LIMITS(TESS_CONTROL, Stage::tess_control, tessellation_shaders),
    MIDDLE_STAGE_LIMITS(TESS_EVALUATION, Stage::tess_evaluation, tessellation_shaders),
    MIDDLE_STAGE_LIMITS(GEOMETRY, Stage::geometry, geometry_shaders),
    STAGE_LIMITS(FRAGMENT, Stage::fragment, es30, es31),
    STAGE_LIMITS(COMPUTE, Stage::compute, es31, es31),

    GL_STATE(GL_GPU_MEMORY_INFO_DEDICATED_VIDMEM_NVX, NVX_gpu_memory_info,
             video_kibibytes(gl, &gpu::VideoMemory::size)),
    GL_STATE(GL_GPU_MEMORY_INFO_TOTAL_AVAILABLE_MEMORY_NVX, NVX_gpu_memory_info,
             video_kibibytes(gl, &gpu::VideoMemory::size)),
    GL_STATE(GL_GPU_MEMORY_INFO_CURRENT_AVAILABLE_VIDMEM_NVX, NVX_gpu_memory_info,
             video_kibibytes(gl, &gpu::VideoMemory::available)),
    // Vulkan does not tell of evictions.
    GL_STATE(GL_GPU_MEMORY_INFO_EVICTION_COUNT_NVX, NVX_gpu_memory_info, 0),
    GL_STATE(GL_GPU_MEMORY_INFO_EVICTED_MEMORY_NVX, NVX_gpu_memory_info, 0),

    LIMIT(GL_ALIASED_LINE_WIDTH_RANGE, any_api, line_width),
    LIMIT(GL_ALIASED_POINT_SIZE_RANGE, any_api, point_size),
    LIMIT(GL_MAX_3D_TEXTURE_SIZE, es30 | OES_texture_3D, texture_3d_size),
    LIMIT(GL_MAX_ARRAY_TEXTURE_LAYERS, es30, array_texture_layers),
    LIMIT(GL_MAX_ATOMIC_COUNTER_BUFFER_BINDINGS, es31, atomic_counter_buffer_bindings),
    LIMIT(GL_MAX_ATOMIC_COUNTER_BUFFER_SIZE, es31, atomic_counter_buffer_size),
    LIMIT(GL_MAX_CLIP_DISTANCES, EXT_clip_cull_distance | desktop, clip_distances),
    LIMIT(GL_MAX_COLOR_ATTACHMENTS, es30, draw_buffers),
    LIMIT(GL_MAX_COLOR_TEXTURE_SAMPLES, es31 | desktop, samples),
    LIMIT(GL_MAX_COMBINED_ATOMIC_COUNTERS, es31, combined.atomic_counters),
    LIMIT(GL_MAX_COMBINED_ATOMIC_COUNTER_BUFFERS, es31, combined.atomic_counter_buffers),
    LIMIT(GL_MAX_COMBINED_CLIP_AND_CULL_DISTANCES, kCullDistances, clip_distances),
    LIMIT(GL_MAX_COMBINED_IMAGE_UNIFORMS, es31, combined.image_uniforms),
    LIMIT(GL_MAX_COMBINED_SHADER_OUTPUT_RESOURCES, es31, combined_shader_output_resources),
    LIMIT(GL_MAX_COMBINED_SHADER_STORAGE_BLOCKS, es31, combined.storage_blocks),
    LIMIT(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS, es20, combined.texture_units),
    LIMIT(GL_MAX_COMBINED_UNIFORM_BLOCKS, es30, combined.uniform_blocks),
    LIMIT(GL_MAX_COMPUTE_SHARED_MEMORY_SIZE, es31, shared_memory_size),
    LIMIT(GL_MAX_COMPUTE_TEXTURE_IMAGE_UNITS, es31, of(Stage::compute).texture_units),
    LIMIT(GL_MAX_COMPUTE_WORK_GROUP_INVOCATIONS, es31, work_group_invocations),
    LIMIT(GL_MAX_CUBE_MAP_TEXTURE_SIZE, es20 | OES_texture_cube_map, cube_map_texture_size),
    LIMIT(GL_MAX_CULL_DISTANCES, kCullDistances, clip_distances),
    LIMIT(GL_MAX_DEPTH_TEXTURE_SAMPLES, es31 | desktop, samples),
    LIMIT(GL_MAX_DRAW_BUFFERS, es30, draw_buffers),
    LIMIT(GL_MAX_DUAL_SOURCE_DRAW_BUFFERS, dual_source_blending, dual_source_draw_buffers),
    LIMIT(GL_MAX_FRAGMENT_INPUT_COMPONENTS, es30, of(Stage::fragment).input_components),
    LIMIT(GL_MAX_FRAGMENT_UNIFORM_VECTORS, es20, of(Stage::fragment).uniform_vectors),
    LIMIT(GL_MAX_FRAMEBUFFER_HEIGHT, es31, renderbuffer_size),
    LIMIT(GL_MAX_FRAMEBUFFER_LAYERS, geometry_shaders, framebuffer_layers),
    LIMIT(GL_MAX_FRAMEBUFFER_SAMPLES, es31, samples),
    LIMIT(GL_MAX_FRAMEBUFFER_WIDTH, es31, renderbuffer_size),
    LIMIT(GL_MAX_GEOMETRY_OUTPUT_VERTICES, geometry_shaders, geometry_output_vertices),
    LIMIT(GL_MAX_GEOMETRY_SHADER_INVOCATIONS, OES_geometry_shader | ARB_gpu_shader5,
          geometry_shader_invocations),
    LIMIT(GL_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS, geometry_shaders, geometry_total_output_components),
    LIMIT(GL_MAX_IMAGE_SAMPLES, ARB_shader_image_load_store, image_samples),
    LIMIT(GL_MAX_IMAGE_UNITS, es31, image_units),
    LIMIT(GL_MAX_PATCH_VERTICES, tessellation_shaders, patch_vertices),
    LIMIT(GL_MAX_PROGRAM_TEXEL_OFFSET, es30, texel_offset[1]),
    LIMIT(GL_MAX_PROGRAM_TEXTURE_GATHER_OFFSET, es31, gather_offset[1]),
    LIMIT(GL_MAX_RECTANGLE_TEXTURE_SIZE, desktop, texture_size),
    LIMIT(GL_MAX_RENDERBUFFER_SIZE, es20 | OES_framebuffer_object, renderbuffer_size),
    LIMIT(GL_MAX_SAMPLES, es30, samples),
    LIMIT(GL_MAX_SHADER_STORAGE_BLOCK_SIZE, es31, storage_block_size),
    LIMIT(GL_MAX_SHADER_STORAGE_BUFFER_BINDINGS, es31, storage_buffer_bindings),
    LIMIT(GL_MAX_SUBROUTINES, ARB_shader_subroutine, subroutines),
    LIMIT(GL_MAX_SUBROUTINE_UNIFORM_LOCATIONS, ARB_shader_subroutine, subroutine_uniform_locations),
    LIMIT(GL_MAX_TESS_CONTROL_TOTAL_OUTPUT_COMPONENTS, tessellation_shaders,
          tess_control_total_output_components),
    LIMIT(GL_MAX_TESS_GEN_LEVEL, tessellation_shaders, tess_gen_level),
    LIMIT(GL_MAX_TESS_PATCH_COMPONENTS, tessellation_shaders, tess_patch_components),
    LIMIT(GL_MAX_TEXTURE_BUFFER_SIZE, texture_buffers, texture_buffer_size),
    LIMIT(GL_MAX_TEXTURE_IMAGE_UNITS, es20, of(Stage::fragment).texture_units),
    LIMIT(GL_MAX_TEXTURE_LOD_BIAS, es30, texture_lod_bias),
    LIMIT(GL_MAX_TEXTURE_MAX_ANISOTROPY_EXT, EXT_texture_filter_anisotropic, texture_anisotropy),
    LIMIT(GL_MAX_TEXTURE_SIZE, any_api, texture_size),
    LIMIT(GL_MAX_TRANSFORM_FEEDBACK_INTERLEAVED_COMPONENTS, es30, feedback_interleaved_components),
    LIMIT(GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS, es30, feedback_separate_attribs),
    LIMIT(GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_COMPONENTS, es30, feedback_separate_components),
    LIMIT(GL_MAX_UNIFORM_BLOCK_SIZE, es30, uniform_block_size),
    LIMIT(GL_MAX_UNIFORM_BUFFER_BINDINGS, es30, uniform_buffer_bindings),
    LIMIT(GL_MAX_UNIFORM_LOCATIONS, es31, uniform_locations),
    LIMIT(GL_MAX_VARYING_COMPONENTS, es30, varying_vectors * 4),
    LIMIT(GL_MAX_VARYING_VECTORS, es20, varying_vectors),
    LIMIT(GL_MAX_VERTEX_ATTRIBS, es20, vertex_attribs),
    LIMIT(GL_MAX_VERTEX_ATTRIB_BINDINGS, es31, vertex_attribs),
    LIMIT(GL_MAX_VERTEX_ATTRIB_RELATIVE_OFFSET, es31, vertex_attrib_relative_offset),
    LIMIT(GL_MAX_VERTEX_ATTRIB_STRIDE, es31, vertex_attrib_stride),
    LIMIT(GL_MAX_VERTEX_OUTPUT_COMPONENTS, es30, of(Stage::vertex).output_components),
    LIMIT(GL_MAX_VERTEX_STREAMS, ARB_transform_feedback3, vertex_streams),
    LIMIT(GL_MAX_VERTEX_TEXTURE_IMAGE_UNITS, es20, of(Stage::vertex).texture_units),
    LIMIT(GL_MAX_VERTEX_UNIFORM_VECTORS, es20, of(Stage::vertex).uniform_vectors),
    GL_STATE(GL_SUBGROUP_SIZE_KHR, KHR_shader_subgroup, subgroups(gl).size),
    GL_STATE(GL_SUBGROUP_SUPPORTED_STAGES_KHR, KHR_shader_subgroup, subgroup_stages(gl)),
    GL_STATE(GL_SUBGROUP_SUPPORTED_FEATURES_KHR, KHR_shader_subgroup, subgroups(gl).operations),
    GL_STATE(GL_SUBGROUP_QUAD_ALL_STAGES_KHR, KHR_shader_subgroup, subgroups(gl).has_quads_in_all_stages),
    LIMIT(GL_MAX_VIEWPORTS, ARB_viewport_array, viewports),
    LIMIT(GL_MIN_PROGRAM_TEXEL_OFFSET, es30, texel_offset[0]),
    LIMIT(GL_MIN_PROGRAM_TEXTURE_GATHER_OFFSET, es31, gather_offset[0]),
    LIMIT(GL_MULTISAMPLE_LINE_WIDTH_RANGE, es32, line_width),
    LIMIT(GL_POINT_SIZE_RANGE, desktop, point_size),
    LIMIT(GL_SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT, es31, storage_buffer_offset_alignment),
    LIMIT(GL_SMOOTH_LINE_WIDTH_RANGE, desktop, line_width),
    LIMIT(GL_SMOOTH_LINE_WIDTH_RANGE, es11, smooth_line_width),
    LIMIT(GL_SMOOTH_POINT_SIZE_RANGE, es11, smooth_point_size),
    LIMIT(GL_TEXTURE_BUFFER_OFFSET_ALIGNMENT, texture_buffers, texture_buffer_offset_alignment),
    LIMIT(GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT, es30, uniform_buffer_offset_alignment),
    LIMIT(GL_VIEWPORT_BOUNDS_RANGE, ARB_viewport_array, viewport_bounds),
    GL_STATE(GL_MAX_ELEMENTS_INDICES, es30, advised_elements(gl)),
    GL_STATE(GL_MAX_ELEMENTS_VERTICES, es30, advised_elements(gl)),
    OF_DEVICE(GL_MAX_ELEMENT_INDEX, es30, maxDrawIndexedIndexValue),
    GL_STATE(GL_MAX_INTEGER_SAMPLES, es31 | desktop, gl.limits.integer_samples),
    GL_STATE(GL_MAX_SAMPLE_MASK_WORDS, es31 | desktop, 1),
    GL_STATE(GL_MAX_VIEWPORT_DIMS, any_api,
             std::array{gl.limits.renderbuffer_size, gl.limits.renderbuffer_size}),
    OF_DEVICE(GL_SUBPIXEL_BITS, any_api, subPixelPrecisionBits),
    OF_DEVICE(GL_FRAGMENT_INTERPOLATION_OFFSET_BITS, kInterpolation, subPixelInterpolationOffsetBits),
    OF_DEVICE(GL_MAX_FRAGMENT_INTERPOLATION_OFFSET, kInterpolation, maxInterpolationOffset),
    OF_DEVICE(GL_MIN_FRAGMENT_INTERPOLATION_OFFSET, kInterpolation, minInterpolationOffset),
    OF_DEVICE(GL_MULTISAMPLE_LINE_WIDTH_GRANULARITY, es32, lineWidthGranularity),
    OF_DEVICE(GL_POINT_SIZE_GRANULARITY, desktop, pointSizeGranularity),
    OF_DEVICE(GL_SMOOTH_LINE_WIDTH_GRANULARITY, desktop, lineWidthGranularity),
    OF_DEVICE(GL_VIEWPORT_SUBPIXEL_BITS, ARB_viewport_array, viewportSubPixelBits),
    GL_STATE(GL_LAYER_PROVOKING_VERTEX, geometry_shaders, GL_UNDEFINED_VERTEX),
    GL_STATE(GL_MAX_PROGRAM_TEXTURE_GATHER_COMPONENTS_ARB, ARB_texture_gather, 4),
    GL_STATE(GL_MAX_TRANSFORM_FEEDBACK_BUFFERS, ARB_transform_feedback3, kMaxFeedbackBuffers),
    GL_STATE(GL_MIN_MAP_BUFFER_ALIGNMENT, ARB_map_buffer_alignment, gpu::kMapAlignment),
    GL_STATE(GL_PRIMITIVE_RESTART_FOR_PATCHES_SUPPORTED, tessellation_shaders, false),
    GL_STATE(GL_VIEWPORT_INDEX_PROVOKING_VERTEX, ARB_viewport_array, GL_UNDEFINED_VERTEX),
};

#undef MIDDLE_STAGE_LIMITS
#undef STAGE_LIMITS
#undef OF_DEVICE
#undef LIMIT

constexpr IndexedQuery kIndexedQueries[] = {
    GL_INDEXED_STATE(GL_MAX_COMPUTE_WORK_GROUP_COUNT, es31, 3, gl.limits.work_group_count[index]),
    GL_INDEXED_STATE(GL_MAX_COMPUTE_WORK_GROUP_SIZE, es31, 3, gl.limits.work_group_size[index]),
};

}  // namespace

const ApiTable kLimitsApi{{}, kQueries, kIndexedQueries};

}  // namespace paneless::gl
