// GLSL 4.60 §7.3
#include "shader/language/built_in_variables.h"
#include "shader/language/compatibility.h"
#include "shader/language/name_index.h"

namespace paneless::shader::glsl {
namespace {

using enum Stage;

constexpr Availability kOffsets = since(300, 130);
constexpr Availability kCulling = desktop_since(450).or_with(Extension::clip_cull_distance);
constexpr Availability kDesktopImages = desktop_since(420).or_with(Extension::image_load_store);

template <class Limit>
constexpr const Limit& of(Stage stage, const std::array<Limit, kStageCount>& limits) {
  return limits[static_cast<size_t>(stage)];
}

// clang-format off
#define LIMIT(expression) [](const Environment& e) { return BuiltInConstant::Value{expression}; }
#define RESOURCES(name, stage, with_images, with_counters)                                \
  {"gl_Max" name "ImageUniforms", with_images, LIMIT(of(stage, e.per_stage).images)},     \
  {"gl_Max" name "AtomicCounters", with_counters, LIMIT(of(stage, e.per_stage).counters)}, \
  {"gl_Max" name "AtomicCounterBuffers", with_counters, LIMIT(of(stage, e.per_stage).counter_buffers)}
#define VARYING_STAGE(name, stage, extension, availability)                               \
  {"gl_Max" name "InputComponents", availability, LIMIT(of(stage, e.input_components))},   \
  {"gl_Max" name "OutputComponents", availability, LIMIT(of(stage, e.output_components))}, \
  {"gl_Max" name "TextureImageUnits", availability, LIMIT(of(stage, e.per_stage).textures)}, \
  {"gl_Max" name "UniformComponents", availability, LIMIT(e.uniform_vectors * 4)},        \
  RESOURCES(name, stage, since(320, 420).or_with({extension, Extension::image_load_store}), \
            since(320, 420).or_with({extension, Extension::atomic_counters}))
// clang-format on

constexpr BuiltInConstant kConstants[] = {
    {"gl_MaxVertexAttribs", kAlways, LIMIT(e.vertex_attributes)},
    {"gl_MaxVertexUniformVectors", since(100, 410), LIMIT(e.uniform_vectors)},
    {"gl_MaxFragmentUniformVectors", since(100, 410), LIMIT(e.uniform_vectors)},
    {"gl_MaxVaryingVectors", since(100, 410).until(100), LIMIT(e.varying_vectors)},
    {"gl_MaxVertexOutputVectors", since(300, kNever), LIMIT(e.vertex_output_vectors)},
    {"gl_MaxFragmentInputVectors", since(300, kNever), LIMIT(e.varying_vectors)},
    {"gl_MaxVaryingFloats", kOnDesktop.until(kNever, 410).deprecated(), LIMIT(e.varying_vectors * 4)},
    {"gl_MaxVaryingComponents", desktop_since(130), LIMIT(e.varying_vectors * 4)},
    {"gl_MaxVertexUniformComponents", kOnDesktop, LIMIT(e.uniform_vectors * 4)},
    {"gl_MaxFragmentUniformComponents", kOnDesktop, LIMIT(e.uniform_vectors * 4)},
    {"gl_MaxVertexOutputComponents", desktop_since(150), LIMIT(of(vertex, e.output_components))},
    {"gl_MaxFragmentInputComponents", desktop_since(150), LIMIT(of(fragment, e.input_components))},
    {"gl_MaxVertexTextureImageUnits", kAlways, LIMIT(of(vertex, e.per_stage).textures)},
    {"gl_MaxTextureImageUnits", kAlways, LIMIT(of(fragment, e.per_stage).textures)},
    {"gl_MaxCombinedTextureImageUnits", kAlways, LIMIT(e.combined.textures)},
    {"gl_MaxLights", kCompatibility, [](const Environment&) { return BuiltInConstant::Value{kMaxLights}; }},
    {"gl_MaxClipPlanes", kCompatibility, LIMIT(e.clip_distances)},
    {"gl_MaxTextureUnits", kCompatibility, LIMIT(e.texture_coords)},
    {"gl_MaxTextureCoords", kCompatibility, LIMIT(e.texture_coords)},
    {"gl_MaxDrawBuffers", kAlways, LIMIT(e.draw_buffers)},
    {"gl_MaxDualSourceDrawBuffersEXT", with(Extension::blend_func_extended),
     LIMIT(e.dual_source_draw_buffers)},
    {"gl_MaxClipDistances", desktop_since(130).or_with(Extension::clip_cull_distance),
     LIMIT(e.clip_distances)},
    {"gl_MaxCullDistances", kCulling, LIMIT(e.cull_distances)},
    {"gl_MaxCombinedClipAndCullDistances", kCulling, LIMIT(e.combined_distances)},
    {"gl_MinProgramTexelOffset", kOffsets, LIMIT(static_cast<uint32_t>(e.min_texel_offset))},
    {"gl_MaxProgramTexelOffset", kOffsets, LIMIT(static_cast<uint32_t>(e.max_texel_offset))},
    {"gl_MaxViewports", desktop_since(410).or_with(Extension::viewport_array), LIMIT(e.viewports)},
    {"gl_MaxSamples", since(320, 450).or_with({Extension::sample_variables, Extension::es31_compatibility}),
     LIMIT(e.samples)},
    {"gl_MaxTransformFeedbackBuffers", part::enhanced_layouts, LIMIT(e.feedback_buffers)},
    {"gl_MaxTransformFeedbackInterleavedComponents", part::enhanced_layouts,
     LIMIT(e.feedback_interleaved_components)},

    {"gl_MaxImageUnits", part::images, LIMIT(e.image_units)},
    {"gl_MaxImageSamples", kDesktopImages, LIMIT(e.image_samples)},
    {"gl_MaxCombinedImageUnitsAndFragmentOutputs", kDesktopImages, LIMIT(e.combined_outputs)},
    {"gl_MaxCombinedShaderOutputResources", since(310, 430).or_with(Extension::es31_compatibility),
     LIMIT(e.combined_outputs)},
    {"gl_MaxCombinedImageUniforms", part::images, LIMIT(e.combined.images)},
    {"gl_MaxCombinedAtomicCounters", part::atomic_counters, LIMIT(e.combined.counters)},
    {"gl_MaxCombinedAtomicCounterBuffers", part::atomic_counters, LIMIT(e.combined.counter_buffers)},
    {"gl_MaxAtomicCounterBindings", part::atomic_counters, LIMIT(e.counter_buffer_bindings)},
    {"gl_MaxAtomicCounterBufferSize", part::atomic_counters, LIMIT(e.counter_buffer_size)},
    RESOURCES("Vertex", vertex, part::images, part::atomic_counters),
    RESOURCES("Fragment", fragment, part::images, part::atomic_counters),

    {"gl_MaxComputeWorkGroupCount", part::compute, LIMIT(e.work_group_count), 3},
    {"gl_MaxComputeWorkGroupSize", part::compute, LIMIT(e.work_group_size), 3},
    {"gl_MaxComputeUniformComponents", part::compute, LIMIT(e.uniform_vectors * 4)},
    {"gl_MaxComputeTextureImageUnits", part::compute, LIMIT(of(compute, e.per_stage).textures)},
    RESOURCES("Compute", compute, part::compute, part::compute),

    VARYING_STAGE("Geometry", geometry, Extension::geometry, part::geometry),
    {"gl_MaxGeometryOutputVertices", part::geometry, LIMIT(e.geometry_vertices)},
    {"gl_MaxGeometryTotalOutputComponents", part::geometry, LIMIT(e.geometry_total_components)},
    {"gl_MaxGeometryVaryingComponents", desktop_since(150), LIMIT(of(geometry, e.output_components))},
    {"gl_MaxVertexStreams", part::gpu_shader5_arb, LIMIT(e.vertex_streams)},

    VARYING_STAGE("TessControl", tess_control, Extension::tessellation, part::tessellation),
    VARYING_STAGE("TessEvaluation", tess_evaluation, Extension::tessellation, part::tessellation),
    {"gl_MaxTessControlTotalOutputComponents", part::tessellation, LIMIT(e.tess_control_total_components)},
    {"gl_MaxTessPatchComponents", part::tessellation, LIMIT(e.patch_components)},
    {"gl_MaxPatchVertices", part::tessellation, LIMIT(e.patch_vertices)},
    {"gl_MaxTessGenLevel", part::tessellation, LIMIT(e.tess_level)},
};
constexpr NameIndex kIndex(kConstants);

#undef LIMIT
#undef RESOURCES
#undef VARYING_STAGE

}  // namespace

std::span<const BuiltInConstant> find_built_in_constant(std::string_view name) {
  return kIndex.find(name);
}

}  // namespace paneless::shader::glsl
