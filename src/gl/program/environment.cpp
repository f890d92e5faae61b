// What the compiler and the linker need to know of a context.
#include <algorithm>

#include "gl/context/context.h"
#include "gl/program/objects.h"
#include "gpu/record/device.h"

namespace paneless::gl {
namespace {

shader::ResourceCounts counts_of(const StageLimits& limits) {
  const auto count = [](GLint limit) { return static_cast<uint32_t>(limit); };
  return {count(limits.texture_units),  count(limits.image_uniforms),         count(limits.uniform_blocks),
          count(limits.storage_blocks), count(limits.atomic_counter_buffers), count(limits.atomic_counters)};
}

void set_languages(const Context& gl, shader::Environment& environment) {
  environment.max_version = gl.has(es32) ? 320 : gl.has(es31) ? 310 : gl.has(es30) ? 300 : 100;
  if (gl.has(desktop)) {
    const Version version = version_of(gl.features());
    environment.max_desktop_version = gl.has(gl33) ? version.major * 100 + version.minor * 10 : 150;
    environment.has_compatibility = gl.has(compat);
  }
  for (const std::string_view name : extension_names(gl.features())) environment.offer(name);
  if (gl.has(desktop)) {
    // Its shaders in GLSL ES have the extensions of that language.
    for (const std::string_view name : extension_names(features_of(gl.device().adapter(), Api::es2)))
      environment.offer(name);
  }
}

void set_resources(const Limits& limits, shader::Environment& environment) {
  environment.uniform_vectors = limits.of(Stage::vertex).uniform_vectors;
  environment.uniform_locations = limits.uniform_locations;
  std::ranges::transform(limits.stages, environment.per_stage.begin(), counts_of);
  environment.combined = counts_of(limits.combined);
  environment.combined_outputs = std::max(limits.combined_shader_output_resources, limits.draw_buffers);
  environment.subroutines = limits.subroutines;
  environment.subroutine_locations = limits.subroutine_uniform_locations;

  environment.image_units = limits.image_units;
  environment.image_samples = limits.image_samples;
  environment.uniform_buffer_bindings = limits.uniform_buffer_bindings;
  environment.storage_buffer_bindings = limits.storage_buffer_bindings;
  environment.counter_buffer_bindings = limits.atomic_counter_buffer_bindings;
  environment.uniform_block_size = limits.uniform_block_size;
  environment.storage_block_size = limits.storage_block_size;
  environment.counter_buffer_size = limits.atomic_counter_buffer_size;

  environment.min_texel_offset = limits.texel_offset[0];
  environment.max_texel_offset = limits.texel_offset[1];
  environment.min_gather_offset = limits.gather_offset[0];
  environment.max_gather_offset = limits.gather_offset[1];
}

void set_stages(const Limits& limits, shader::Environment& environment) {
  environment.vertex_attributes = limits.vertex_attribs;
  environment.varying_vectors = limits.varying_vectors;
  environment.vertex_output_vectors = limits.of(Stage::vertex).output_components / 4;
  std::ranges::transform(limits.stages, environment.input_components.begin(), &StageLimits::input_components);
  std::ranges::transform(limits.stages, environment.output_components.begin(),
                         &StageLimits::output_components);
  environment.clip_distances = environment.cull_distances = environment.combined_distances =
      limits.clip_distances;
  environment.feedback_interleaved_components = limits.feedback_interleaved_components;
  environment.feedback_separate_components = limits.feedback_separate_components;

  environment.patch_vertices = limits.patch_vertices;
  environment.patch_components = limits.tess_patch_components;
  environment.tess_level = limits.tess_gen_level;
  environment.tess_control_total_components = limits.tess_control_total_output_components;
  environment.geometry_vertices = limits.geometry_output_vertices;
  environment.geometry_total_components = limits.geometry_total_output_components;
  environment.geometry_invocations = limits.geometry_shader_invocations;
  environment.vertex_streams = limits.vertex_streams;

  environment.viewports = limits.viewports;
  environment.samples = limits.samples;
  environment.draw_buffers = limits.draw_buffers;
  environment.dual_source_draw_buffers = limits.dual_source_draw_buffers;

  std::ranges::copy(limits.work_group_count, environment.work_group_count.begin());
  std::ranges::copy(limits.work_group_size, environment.work_group_size.begin());
  environment.work_group_invocations = limits.work_group_invocations;
  environment.shared_memory_size = limits.shared_memory_size;
}

}  // namespace

const shader::Environment& shader_environment(Context& gl) {
  if (gl.programs.environment) return *gl.programs.environment;
  shader::Environment environment;
  set_languages(gl, environment);
  set_resources(gl.limits, environment);
  set_stages(gl.limits, environment);
  const gpu::Adapter& adapter = gl.device().adapter();
  environment.device_captures = adapter.has(gpu::Capability::transform_feedback);
  environment.indexes_image_arrays = adapter.has(gpu::Capability::array_dynamic_indexing);
  environment.has_base_instance = gl.has(ARB_base_instance);
  environment.hides_uniforms = adapter.has(gpu::Quirk::searches_uniform_arithmetic);
  const gpu::Subgroups& subgroups = adapter.subgroups();
  environment.subgroup_stages = subgroups.operations & gpu::Subgroups::vote ? subgroups.stages : 0;
  environment.subgroup_size = subgroups.size;
  environment.subgroup_operations = subgroups.operations;
  // In the order of their bits.
  static constexpr const char* kSubgroupExtensions[] = {
      "basic", "vote", "arithmetic", "ballot", "shuffle", "shuffle_relative", "clustered", "quad"};
  for (const uint32_t bit : SetBits(gl.has(KHR_shader_subgroup) ? subgroups.operations : 0))
    environment.offer(std::string("GL_KHR_shader_subgroup_") + kSubgroupExtensions[bit]);
  return *(gl.programs.environment = std::make_shared<shader::Environment>(environment));
}

}  // namespace paneless::gl
