#pragma once

#include <array>
#include <cstddef>

#include "base/shader_abi.h"
#include "gl/context/features.h"
#include "gl/gl.h"

namespace paneless::gl {

// The most that any device is given. They size the arrays of bindings.
constexpr GLint kMaxTextureUnits = 192;
constexpr GLint kMaxImageUnits = 32;
constexpr GLint kMaxUniformBufferBindings = 84;
constexpr GLint kMaxStorageBufferBindings = 96;

struct StageLimits {
  GLint uniform_vectors = 0;
  GLint uniform_blocks = 0;
  GLint texture_units = 0;
  GLint storage_blocks = 0;
  GLint image_uniforms = 0;
  GLint atomic_counter_buffers = 0;
  GLint atomic_counters = 0;
  GLint input_components = 0;
  GLint output_components = 0;
};

// The implementation-dependent values of ES 3.2 §21 and GL 4.6 §23 that validation needs. Each is the
// GL_MAX_ value of that name, unless it says otherwise.
struct Limits {
  Limits(const gpu::Adapter& adapter, const FeatureSet& features);

  const StageLimits& of(Stage stage) const { return stages[static_cast<size_t>(stage)]; }

  std::array<StageLimits, kStageCount> stages;
  StageLimits combined;  // Its texture_units is the number of units. Its uniform_vectors is unused.
  GLint combined_shader_output_resources = 0;
  GLint uniform_locations = 0;
  GLint varying_vectors = 0;
  GLint geometry_output_vertices = 0;
  GLint geometry_total_output_components = 0;
  GLint geometry_shader_invocations = 0;
  GLint vertex_streams = 0;
  GLint patch_vertices = 0;
  GLint tess_gen_level = 0;
  GLint tess_patch_components = 0;
  GLint tess_control_total_output_components = 0;
  GLint clip_distances = 0;  // Also of cull distances, and of the two together.
  GLint viewports = 0;
  GLint dual_source_draw_buffers = 0;
  GLint subroutines = 256;
  GLint subroutine_uniform_locations = 1024;
  GLint vertex_attribs = 0;
  GLint vertex_attrib_stride = 0;
  GLint vertex_attrib_relative_offset = 0;
  GLint fixed_texture_units = 0;  // GL_MAX_TEXTURE_UNITS
  GLint draw_buffers = 0;         // Also the number of colour attachments.

  GLint texture_size = 0;  // Also of a rectangle.
  GLint texture_3d_size = 0;
  GLint cube_map_texture_size = 0;
  GLint array_texture_layers = 0;
  GLint renderbuffer_size = 0;  // Also the largest viewport, and framebuffer without attachments.
  GLint samples = 0;
  GLint integer_samples = 0;
  GLint image_samples = 0;
  GLint framebuffer_layers = 0;
  GLint texture_buffer_size = 0;
  GLint texture_buffer_offset_alignment = 0;
  GLint image_units = 0;
  GLfloat texture_lod_bias = 0;
  GLfloat texture_anisotropy = 0;
  std::array<GLint, 2> texel_offset{};  // The least and the greatest.
  std::array<GLint, 2> gather_offset{};
  std::array<GLfloat, 2> viewport_bounds{};
  std::array<GLfloat, 2> point_size{};
  std::array<GLfloat, 2> line_width{};
  std::array<GLfloat, 2> smooth_point_size{};
  std::array<GLfloat, 2> smooth_line_width{};

  GLint uniform_buffer_bindings = 0;
  GLint uniform_block_size = 0;
  GLint uniform_buffer_offset_alignment = 0;
  GLint storage_buffer_bindings = 0;
  GLint storage_block_size = 0;
  GLint storage_buffer_offset_alignment = 0;
  GLint atomic_counter_buffer_bindings = 0;
  GLint atomic_counter_buffer_size = 0;
  uint64_t feedback_buffer_size = 0;  // GL has no name for it.
  GLint feedback_interleaved_components = 0;
  GLint feedback_separate_attribs = 0;
  GLint feedback_separate_components = 0;

  std::array<GLint, 3> work_group_count{};
  std::array<GLint, 3> work_group_size{};
  GLint work_group_invocations = 0;
  GLint shared_memory_size = 0;
};

}  // namespace paneless::gl
