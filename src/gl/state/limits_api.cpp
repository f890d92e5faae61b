// The implementation-dependent values: ES 3.1 tables 20.39 to 20.47.
#include "gl/chapter.h"

namespace paneless::gl {
namespace {

const gpu::Limits& device_limits(Context& gl) {
  return gl.device().adapter().limits();
}

GLint64 combined_uniform_components(Context& gl, Stage stage) {
  const StageLimits& limits = gl.limits.of(stage);
  return GLint64{limits.uniform_blocks} * gl.limits.uniform_block_size / 4 +
         GLint64{limits.uniform_vectors} * 4;
}

#define LIMIT(name, features, member) GL_STATE(name, features, gl.limits.member)
#define STAGE_LIMITS(STAGE, stage, since)                                                     \
  LIMIT(GL_MAX_##STAGE##_ATOMIC_COUNTERS, es31, of(stage).atomic_counters),                   \
      LIMIT(GL_MAX_##STAGE##_ATOMIC_COUNTER_BUFFERS, es31, of(stage).atomic_counter_buffers), \
      LIMIT(GL_MAX_##STAGE##_IMAGE_UNIFORMS, es31, of(stage).image_uniforms),                 \
      LIMIT(GL_MAX_##STAGE##_SHADER_STORAGE_BLOCKS, es31, of(stage).storage_blocks),          \
      LIMIT(GL_MAX_##STAGE##_UNIFORM_BLOCKS, since, of(stage).uniform_blocks),                \
      LIMIT(GL_MAX_##STAGE##_UNIFORM_COMPONENTS, since, of(stage).uniform_vectors * 4),       \
      GL_STATE(GL_MAX_COMBINED_##STAGE##_UNIFORM_COMPONENTS, since, combined_uniform_components(gl, stage))

constexpr StateQuery kQueries[] = {
    STAGE_LIMITS(VERTEX, Stage::vertex, es30),
    STAGE_LIMITS(FRAGMENT, Stage::fragment, es30),
    STAGE_LIMITS(COMPUTE, Stage::compute, es31),
    LIMIT(GL_ALIASED_LINE_WIDTH_RANGE, any_api, line_width),
    LIMIT(GL_ALIASED_POINT_SIZE_RANGE, any_api, point_size),
    LIMIT(GL_MAX_3D_TEXTURE_SIZE, es30 | OES_texture_3D, texture_3d_size),
    LIMIT(GL_MAX_ARRAY_TEXTURE_LAYERS, es30, array_texture_layers),
    LIMIT(GL_MAX_ATOMIC_COUNTER_BUFFER_BINDINGS, es31, atomic_counter_buffer_bindings),
    LIMIT(GL_MAX_ATOMIC_COUNTER_BUFFER_SIZE, es31, atomic_counter_buffer_size),
    LIMIT(GL_MAX_COLOR_ATTACHMENTS, es30, draw_buffers),
    LIMIT(GL_MAX_COLOR_TEXTURE_SAMPLES, es31, samples),
    LIMIT(GL_MAX_COMBINED_ATOMIC_COUNTERS, es31, combined.atomic_counters),
    LIMIT(GL_MAX_COMBINED_ATOMIC_COUNTER_BUFFERS, es31, combined.atomic_counter_buffers),
    LIMIT(GL_MAX_COMBINED_IMAGE_UNIFORMS, es31, combined.image_uniforms),
    LIMIT(GL_MAX_COMBINED_SHADER_OUTPUT_RESOURCES, es31, combined_shader_output_resources),
    LIMIT(GL_MAX_COMBINED_SHADER_STORAGE_BLOCKS, es31, combined.storage_blocks),
    LIMIT(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS, es20, combined.texture_units),
    LIMIT(GL_MAX_COMBINED_UNIFORM_BLOCKS, es30, combined.uniform_blocks),
    LIMIT(GL_MAX_COMPUTE_SHARED_MEMORY_SIZE, es31, shared_memory_size),
    LIMIT(GL_MAX_COMPUTE_TEXTURE_IMAGE_UNITS, es31, of(Stage::compute).texture_units),
    LIMIT(GL_MAX_COMPUTE_WORK_GROUP_INVOCATIONS, es31, work_group_invocations),
    LIMIT(GL_MAX_CUBE_MAP_TEXTURE_SIZE, es20 | OES_texture_cube_map, cube_map_texture_size),
    LIMIT(GL_MAX_DEPTH_TEXTURE_SAMPLES, es31, samples),
    LIMIT(GL_MAX_DRAW_BUFFERS, es30, draw_buffers),
    LIMIT(GL_MAX_FRAGMENT_INPUT_COMPONENTS, es30, varying_vectors * 4),
    LIMIT(GL_MAX_FRAGMENT_UNIFORM_VECTORS, es20, of(Stage::fragment).uniform_vectors),
    LIMIT(GL_MAX_FRAMEBUFFER_HEIGHT, es31, renderbuffer_size),
    LIMIT(GL_MAX_FRAMEBUFFER_SAMPLES, es31, samples),
    LIMIT(GL_MAX_FRAMEBUFFER_WIDTH, es31, renderbuffer_size),
    LIMIT(GL_MAX_IMAGE_UNITS, es31, image_units),
    LIMIT(GL_MAX_PROGRAM_TEXEL_OFFSET, es30, texel_offset[1]),
    LIMIT(GL_MAX_PROGRAM_TEXTURE_GATHER_OFFSET, es31, gather_offset[1]),
    LIMIT(GL_MAX_RENDERBUFFER_SIZE, es20 | OES_framebuffer_object, renderbuffer_size),
    LIMIT(GL_MAX_SAMPLES, es30, samples),
    LIMIT(GL_MAX_SHADER_STORAGE_BLOCK_SIZE, es31, storage_block_size),
    LIMIT(GL_MAX_SHADER_STORAGE_BUFFER_BINDINGS, es31, storage_buffer_bindings),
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
    LIMIT(GL_MAX_VERTEX_OUTPUT_COMPONENTS, es30, varying_vectors * 4 + 4),
    LIMIT(GL_MAX_VERTEX_TEXTURE_IMAGE_UNITS, es20, of(Stage::vertex).texture_units),
    LIMIT(GL_MAX_VERTEX_UNIFORM_VECTORS, es20, of(Stage::vertex).uniform_vectors),
    LIMIT(GL_MIN_PROGRAM_TEXEL_OFFSET, es30, texel_offset[0]),
    LIMIT(GL_MIN_PROGRAM_TEXTURE_GATHER_OFFSET, es31, gather_offset[0]),
    LIMIT(GL_SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT, es31, storage_buffer_offset_alignment),
    LIMIT(GL_SMOOTH_LINE_WIDTH_RANGE, es11, smooth_line_width),
    LIMIT(GL_SMOOTH_POINT_SIZE_RANGE, es11, smooth_point_size),
    LIMIT(GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT, es30, uniform_buffer_offset_alignment),
    GL_STATE(GL_MAX_ELEMENTS_INDICES, es30, INT32_MAX),
    GL_STATE(GL_MAX_ELEMENTS_VERTICES, es30, INT32_MAX),
    GL_STATE(GL_MAX_ELEMENT_INDEX, es30, device_limits(gl).maxDrawIndexedIndexValue),
    GL_STATE(GL_MAX_INTEGER_SAMPLES, es31, gl.limits.integer_samples),
    GL_STATE(GL_MAX_SAMPLE_MASK_WORDS, es31, 1),
    GL_STATE(GL_MAX_VIEWPORT_DIMS, any_api,
             std::array{gl.limits.renderbuffer_size, gl.limits.renderbuffer_size}),
    GL_STATE(GL_SUBPIXEL_BITS, any_api, device_limits(gl).subPixelPrecisionBits),
};

#undef STAGE_LIMITS
#undef LIMIT

constexpr IndexedQuery kIndexedQueries[] = {
    GL_INDEXED_STATE(GL_MAX_COMPUTE_WORK_GROUP_COUNT, es31, 3, gl.limits.work_group_count[index]),
    GL_INDEXED_STATE(GL_MAX_COMPUTE_WORK_GROUP_SIZE, es31, 3, gl.limits.work_group_size[index]),
};

}  // namespace

const Chapter kLimitsChapter{{}, kQueries, kIndexedQueries};

}  // namespace paneless::gl
