// The GL extensions that change the shading language.
#pragma once

#include <initializer_list>
#include <span>

#include "base/flags.h"
#include "shader/environment.h"

namespace paneless::shader {

// What `#extension` can turn on. Several names can bring one of these, and one name several.
enum class Extension : uint8_t {
  arrays_of_arrays,
  atomic_counter_ops,
  atomic_counters,
  atomic_floats,
  attributes_64bit,
  ballot,
  bit_encoding,
  blend_advanced,
  blend_func_extended,
  bounding_box_ext,
  bounding_box_oes,
  clip_cull_distance,
  compute,
  computed_globals,
  conservative_depth,
  cube_map_array,
  derivative_control,
  draw_buffers,
  draw_instanced_arb,
  draw_instanced_ext,
  draw_parameters,
  enhanced_layouts,
  es31_compatibility,
  es32_compatibility,
  explicit_attrib_location,
  explicit_uniform_location,
  external_images,
  fp64,
  frag_coord_conventions,
  frag_depth,
  fragment_layer_viewport,
  geometry,
  geometry_point_size,
  gpu_shader4,
  gpu_shader5,
  gpu_shader5_arb,
  group_vote,
  image_atomic,
  image_formats,
  image_load_store,
  image_samples,
  image_size,
  implicit_conversions,
  int64,
  integer_functions,
  integer_mix,
  io_blocks,
  multisample_array,
  multisample_interpolation,
  noperspective,
  pack_420,
  packing,
  sample_shading,
  sample_variables,
  separate_shader_objects,
  shadow_lod,
  shadow_samplers,
  standard_derivatives,
  stencil_export,
  storage_blocks,
  subgroup_arithmetic,
  subgroup_ballot,
  subgroup_basic,
  subgroup_clustered,
  subgroup_quad,
  subgroup_shuffle,
  subgroup_shuffle_relative,
  subgroup_vote,
  subroutines,
  tessellation,
  tessellation_point_size,
  texture_3d,
  texture_array,
  texture_buffer,
  texture_gather,
  texture_lod_arb,
  texture_lod_ext,
  texture_multisample,
  texture_query_levels,
  texture_query_lod,
  texture_rectangle,
  trinary_minmax,
  uniform_blocks,
  vertex_layer,
  vertex_viewport,
  viewport_array,
  viewport_layer_array,
};

using Extensions = Flags<Extension, 2>;

constexpr uint16_t kNever = 1000;

struct VersionRange {
  uint16_t first = kNever;
  uint16_t last = kNever;

  constexpr bool contains(uint32_t number) const { return number >= first && number <= last; }
};

struct LanguageExtension {
  std::string_view name;
  VersionRange es;
  VersionRange desktop;
  Extensions brings;

  bool is_offered(const Environment& environment) const;
};

std::span<const LanguageExtension> language_extensions();

}  // namespace paneless::shader
