#include "shader/language/extensions.h"

namespace paneless::shader {
namespace {

using enum Extension;

// Of the names that bring a thing, messages suggest the first.
constexpr LanguageExtension kExtensions[] = {
    // OpenGL ES
    {"GL_EXT_blend_func_extended", {100}, {}, blend_func_extended},
    {"GL_EXT_clip_cull_distance", {300}, {}, clip_cull_distance},
    {"GL_EXT_conservative_depth", {300}, {}, conservative_depth},
    {"GL_EXT_draw_buffers", {100}, {}, draw_buffers},
    {"GL_EXT_draw_instanced", {100}, {}, draw_instanced_ext},
    {"GL_EXT_frag_depth", {100, 100}, {}, frag_depth},
    {"GL_EXT_shader_implicit_conversions", {310}, {}, implicit_conversions},
    {"GL_EXT_shader_non_constant_global_initializers", {100}, {}, computed_globals},
    {"GL_EXT_shader_texture_lod", {100, 100}, {}, texture_lod_ext},
    {"GL_EXT_shadow_samplers", {100, 100}, {}, shadow_samplers},
    {"GL_NV_image_formats", {310}, {}, image_formats},
    {"GL_NV_shader_noperspective_interpolation", {300}, {}, noperspective},
    {"GL_OES_EGL_image_external", {100}, {330, 330}, external_images},  // The driver writes ES 1.1 in 3.30.
    {"GL_OES_EGL_image_external_essl3", {300}, {}, external_images},
    {"GL_OES_sample_variables", {300}, {}, sample_variables},
    {"GL_OES_shader_image_atomic", {310}, {}, image_atomic},
    {"GL_OES_shader_multisample_interpolation", {300}, {}, multisample_interpolation},
    {"GL_OES_standard_derivatives", {100}, {}, standard_derivatives},
    {"GL_OES_texture_3D", {100, 100}, {}, texture_3d},
    {"GL_OES_texture_storage_multisample_2d_array", {310}, {}, multisample_array},
    {"GL_EXT_shader_io_blocks", {310}, {}, io_blocks},
    {"GL_OES_shader_io_blocks", {310}, {}, io_blocks},
    {"GL_EXT_geometry_shader", {310}, {}, {geometry, io_blocks}},
    {"GL_OES_geometry_shader", {310}, {}, {geometry, io_blocks}},
    {"GL_EXT_geometry_point_size", {310}, {}, {geometry_point_size, geometry, io_blocks}},
    {"GL_OES_geometry_point_size", {310}, {}, {geometry_point_size, geometry, io_blocks}},
    {"GL_EXT_gpu_shader5", {310}, {}, gpu_shader5},
    {"GL_OES_gpu_shader5", {310}, {}, gpu_shader5},
    {"GL_EXT_primitive_bounding_box", {310}, {}, bounding_box_ext},
    {"GL_OES_primitive_bounding_box", {310}, {}, bounding_box_oes},
    {"GL_EXT_tessellation_shader", {310}, {}, {tessellation, io_blocks}},
    {"GL_OES_tessellation_shader", {310}, {}, {tessellation, io_blocks}},
    {"GL_EXT_tessellation_point_size", {310}, {}, {tessellation_point_size, tessellation, io_blocks}},
    {"GL_OES_tessellation_point_size", {310}, {}, {tessellation_point_size, tessellation, io_blocks}},
    {"GL_EXT_texture_buffer", {310}, {}, texture_buffer},
    {"GL_OES_texture_buffer", {310}, {}, texture_buffer},
    {"GL_EXT_texture_cube_map_array", {310}, {}, cube_map_array},
    {"GL_OES_texture_cube_map_array", {310}, {}, cube_map_array},
    {"GL_ANDROID_extension_pack_es31a",
     {310},
     {},
     {blend_advanced, sample_variables, image_atomic, multisample_interpolation, multisample_array, geometry,
      gpu_shader5, bounding_box_ext, io_blocks, tessellation, texture_buffer, cube_map_array}},

    // Both
    {"GL_EXT_shader_integer_mix", {300}, {130}, integer_mix},
    {"GL_EXT_texture_shadow_lod", {300}, {130}, shadow_lod},
    {"GL_KHR_blend_equation_advanced", {300}, {140}, blend_advanced},
    {"GL_KHR_shader_subgroup_basic", {310}, {140}, subgroup_basic},
    {"GL_KHR_shader_subgroup_arithmetic", {310}, {140}, {subgroup_arithmetic, subgroup_basic}},
    {"GL_KHR_shader_subgroup_ballot", {310}, {140}, {subgroup_ballot, subgroup_basic}},
    {"GL_KHR_shader_subgroup_clustered", {310}, {140}, {subgroup_clustered, subgroup_basic}},
    {"GL_KHR_shader_subgroup_quad", {310}, {140}, {subgroup_quad, subgroup_basic}},
    {"GL_KHR_shader_subgroup_shuffle", {310}, {140}, {subgroup_shuffle, subgroup_basic}},
    {"GL_KHR_shader_subgroup_shuffle_relative", {310}, {140}, {subgroup_shuffle_relative, subgroup_basic}},
    {"GL_KHR_shader_subgroup_vote", {310}, {140}, {subgroup_vote, subgroup_basic}},
    {"GL_MESA_shader_integer_functions", {300}, {130}, integer_functions},

    // OpenGL
    {"GL_ARB_ES3_1_compatibility", {}, {110}, es31_compatibility},
    {"GL_ARB_ES3_2_compatibility", {}, {110}, es32_compatibility},
    {"GL_ARB_arrays_of_arrays", {}, {110}, arrays_of_arrays},
    {"GL_ARB_compatibility", {}, {110}, {}},
    {"GL_ARB_compute_shader", {}, {110}, compute},
    {"GL_ARB_conservative_depth", {}, {110}, conservative_depth},
    {"GL_ARB_cull_distance", {}, {130}, clip_cull_distance},
    {"GL_ARB_derivative_control", {}, {110}, derivative_control},
    {"GL_ARB_draw_buffers", {}, {110}, {}},
    {"GL_ARB_draw_instanced", {}, {110}, draw_instanced_arb},
    {"GL_ARB_enhanced_layouts", {}, {130}, enhanced_layouts},
    {"GL_ARB_explicit_attrib_location", {}, {110}, explicit_attrib_location},
    {"GL_ARB_explicit_uniform_location", {}, {110}, explicit_uniform_location},
    {"GL_ARB_fragment_coord_conventions", {}, {110}, frag_coord_conventions},
    {"GL_ARB_fragment_layer_viewport", {}, {110}, fragment_layer_viewport},
    {"GL_ARB_gpu_shader5",
     {},
     {130},
     {gpu_shader5_arb, gpu_shader5, multisample_interpolation, bit_encoding, texture_gather}},
    {"GL_ARB_gpu_shader_fp64", {}, {130}, fp64},
    {"GL_ARB_gpu_shader_int64", {}, {130}, int64},
    {"GL_ARB_sample_shading", {}, {110}, sample_shading},
    {"GL_ARB_separate_shader_objects", {}, {110}, separate_shader_objects},
    {"GL_ARB_shader_atomic_counter_ops", {}, {130}, atomic_counter_ops},
    {"GL_ARB_shader_atomic_counters", {}, {110}, atomic_counters},
    {"GL_ARB_shader_ballot", {}, {130}, ballot},
    {"GL_ARB_shader_bit_encoding", {}, {110}, bit_encoding},
    {"GL_ARB_shader_draw_parameters", {}, {130}, draw_parameters},
    {"GL_ARB_shader_group_vote", {}, {110}, group_vote},
    {"GL_ARB_shader_image_load_store", {}, {130}, image_load_store},
    {"GL_ARB_shader_image_size", {}, {110}, image_size},
    {"GL_ARB_shader_precision", {}, {110}, {}},
    {"GL_ARB_shader_stencil_export", {}, {110}, stencil_export},
    {"GL_ARB_shader_storage_buffer_object", {}, {110}, storage_blocks},
    {"GL_ARB_shader_subroutine", {}, {130}, subroutines},
    {"GL_ARB_shader_texture_image_samples", {}, {110}, image_samples},
    {"GL_ARB_shader_texture_lod", {}, {110}, texture_lod_arb},
    {"GL_ARB_shader_viewport_layer_array", {}, {110}, viewport_layer_array},
    {"GL_ARB_shading_language_420pack", {}, {110}, pack_420},
    {"GL_ARB_shading_language_packing", {}, {110}, packing},
    {"GL_ARB_tessellation_shader", {}, {110}, tessellation},
    {"GL_ARB_texture_cube_map_array", {}, {110}, cube_map_array},
    {"GL_ARB_texture_gather", {}, {110}, texture_gather},
    {"GL_ARB_texture_multisample", {}, {110}, texture_multisample},
    {"GL_ARB_texture_query_levels", {}, {110}, texture_query_levels},
    {"GL_ARB_texture_query_lod", {}, {110}, texture_query_lod},
    {"GL_ARB_texture_rectangle", {}, {110}, texture_rectangle},
    {"GL_ARB_uniform_buffer_object", {}, {110}, uniform_blocks},
    {"GL_ARB_vertex_attrib_64bit", {}, {130}, attributes_64bit},
    {"GL_ARB_viewport_array", {}, {110}, viewport_array},
    {"GL_EXT_gpu_shader4", {}, {110}, gpu_shader4},
    {"GL_EXT_texture_array", {}, {110}, texture_array},
    {"GL_NV_shader_atomic_float", {}, {110}, atomic_floats},
    {"GL_AMD_conservative_depth", {}, {110}, conservative_depth},
    {"GL_AMD_shader_trinary_minmax", {}, {110}, trinary_minmax},
    {"GL_AMD_vertex_shader_layer", {}, {110}, vertex_layer},
    {"GL_AMD_vertex_shader_viewport_index", {}, {110}, vertex_viewport},
};
static_assert(std::size(kExtensions) <= kAllExtensions.size() * 32);

}  // namespace

std::span<const LanguageExtension> language_extensions() {
  return kExtensions;
}

bool LanguageExtension::is_offered(const Environment& environment) const {
  const size_t row = this - kExtensions;
  return (environment.extensions[row / 32] >> row % 32 & 1) != 0;
}

void Environment::offer(std::string_view extension) {
  for (size_t row = 0; row < std::size(kExtensions); ++row) {
    if (kExtensions[row].name == extension) extensions[row / 32] |= 1U << row % 32;
  }
}

}  // namespace paneless::shader
