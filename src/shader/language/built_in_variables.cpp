#include "shader/language/built_in_variables.h"

#include <algorithm>

#include "shader/language/compatibility.h"
#include "shader/language/name_index.h"

namespace paneless::shader::glsl {
namespace {

using namespace spv;
using enum Precision;
using enum Stage;
using enum Storage;

constexpr Type kVec2 = basic(Scalar::float32, 2);
constexpr Type kVec4 = basic(Scalar::float32, 4);
constexpr Type kUvec3 = basic(Scalar::uint32, 3);

constexpr Member kDepthRangeMembers[] = {
    {"near", kFloat, high}, {"far", kFloat, high}, {"diff", kFloat, high}};
constexpr uint32_t kDepthRangeByName[] = {2, 1, 0};
constexpr Structure kDepthRange{.name = "gl_DepthRangeParameters",
                                .members = kDepthRangeMembers,
                                .by_name = kDepthRangeByName,
                                .scalars = Scalar::float32,
                                .components = 3,
                                .nested_members = 3,
                                .depth = 1};

constexpr ArraySize kOpen;
constexpr ArraySize kOne{1};
constexpr ArraySize kTwo{2};
constexpr ArraySize kFour{4};

constexpr Type array(Type element, const ArraySize& size) {
  element.array = &size;
  return element;
}

constexpr Flags<Stage> kBeforeFragments = kVertexStages | tess_control;
constexpr Availability kClipping = desktop_since(130).or_with(Extension::clip_cull_distance);
constexpr Availability kCulling = desktop_since(450).or_with(Extension::clip_cull_distance);
constexpr Availability kDraws = desktop_since(460).in(vertex);
constexpr Availability kControl = part::tessellation.in(tess_control);
constexpr Availability kEvaluation = part::tessellation.in(tess_evaluation);
constexpr Availability kGeometry = part::geometry.in(geometry);
constexpr Availability kEarlyLayers = with(Extension::viewport_layer_array).in({vertex, tess_evaluation});
constexpr Availability kLateLayers =
    desktop_since(430).or_with(Extension::fragment_layer_viewport).in(fragment);
constexpr Availability kSamples =
    since(320, 400).or_with({Extension::sample_variables, Extension::sample_shading}).in(fragment);
constexpr Availability kSecondColor = with(Extension::blend_func_extended).in(fragment);
constexpr Availability kCompute = part::compute.in(compute);

constexpr Availability kSubgroups = with(Extension::subgroup_basic);
constexpr Availability kMasks = with(Extension::subgroup_ballot);
constexpr Availability kBallots = with(Extension::ballot);
constexpr Type kUvec4 = basic(Scalar::uint32, 4);
constexpr Type kUint64 = basic(Scalar::uint64);

// The members of gl_in and gl_out are the rows that are outputs in their stage.
constexpr BuiltInVariable kVariables[] = {
    {"gl_DepthRange", kAlways, uniform, {.base = Base::structure, .structure = &kDepthRange}},
    {"gl_NumSamples", kSamples, uniform, kInt, low},

    {"gl_VertexID", part::gpu_shader4.in(vertex), input, kInt, high, BuiltInVertexId},
    {"gl_InstanceID",
     since(300, 140).or_with({Extension::draw_instanced_arb, Extension::gpu_shader4}).in(vertex), input, kInt,
     high, BuiltInInstanceId},
    {"gl_BaseVertex", kDraws, input, kInt, high, BuiltInBaseVertex},
    {"gl_BaseInstance", kDraws, input, kInt, high, BuiltInBaseInstance},
    {"gl_DrawID", kDraws, input, kInt, high, BuiltInDrawIndex},

    {"gl_Position", kAlways.in(kBeforeFragments), output, kVec4, high, BuiltInPosition},
    {"gl_PointSize", kAlways.in(vertex), output, kFloat, high, BuiltInPointSize},
    {"gl_PointSize", kOnDesktop.or_with(Extension::tessellation_point_size).in(kTessellationStages), output,
     kFloat, high, BuiltInPointSize},
    {"gl_PointSize", kOnDesktop.or_with(Extension::geometry_point_size).in(geometry), output, kFloat, high,
     BuiltInPointSize},
    {"gl_ClipDistance",
     kClipping.in(kBeforeFragments),
     output,
     array(kFloat, kOpen),
     high,
     BuiltInClipDistance,
     {},
     &Environment::clip_distances},
    {"gl_ClipDistance",
     kClipping.in(fragment),
     input,
     array(kFloat, kOpen),
     high,
     BuiltInClipDistance,
     {},
     &Environment::clip_distances},
    {"gl_CullDistance",
     kCulling.in(kBeforeFragments),
     output,
     array(kFloat, kOpen),
     high,
     BuiltInCullDistance,
     {},
     &Environment::cull_distances},
    {"gl_CullDistance",
     kCulling.in(fragment),
     input,
     array(kFloat, kOpen),
     high,
     BuiltInCullDistance,
     {},
     &Environment::cull_distances},

    {"gl_PatchVerticesIn", part::tessellation.in(kTessellationStages), input, kInt, high,
     BuiltInPatchVertices},
    {"gl_TessCoord", kEvaluation, input, basic(Scalar::float32, 3), high, BuiltInTessCoord},
    {"gl_TessLevelOuter", kControl, output, array(kFloat, kFour), high, BuiltInTessLevelOuter,
     Qualifier::patch},
    {"gl_TessLevelOuter", kEvaluation, input, array(kFloat, kFour), high, BuiltInTessLevelOuter,
     Qualifier::patch},
    {"gl_TessLevelInner", kControl, output, array(kFloat, kTwo), high, BuiltInTessLevelInner,
     Qualifier::patch},
    {"gl_TessLevelInner", kEvaluation, input, array(kFloat, kTwo), high, BuiltInTessLevelInner,
     Qualifier::patch},
    {"gl_BoundingBox", since(320, kNever).or_with(Extension::es32_compatibility).in(tess_control), output,
     array(kVec4, kTwo), high, BuiltInMax, Qualifier::patch},
    {"gl_InvocationID", kControl, input, kInt, high, BuiltInInvocationId},
    {"gl_InvocationID",
     since(320, 400).or_with({Extension::geometry, Extension::gpu_shader5_arb}).in(geometry), input, kInt,
     high, BuiltInInvocationId},
    {"gl_PrimitiveIDIn", kGeometry, input, kInt, high, BuiltInPrimitiveId},
    {"gl_PrimitiveID", part::tessellation.in(kTessellationStages), input, kInt, high, BuiltInPrimitiveId},
    {"gl_PrimitiveID", kGeometry, output, kInt, high, BuiltInPrimitiveId},
    {"gl_PrimitiveID", part::geometry.or_with(Extension::gpu_shader4).in(fragment), input, kInt, high,
     BuiltInPrimitiveId},
    {"gl_Layer", kGeometry, output, kInt, high, BuiltInLayer},
    {"gl_Layer", kEarlyLayers, output, kInt, high, BuiltInLayer},
    {"gl_Layer", with(Extension::vertex_layer).in(vertex), output, kInt, high, BuiltInLayer},
    {"gl_Layer",
     since(320, 430).or_with({Extension::geometry, Extension::fragment_layer_viewport}).in(fragment), input,
     kInt, high, BuiltInLayer},
    {"gl_ViewportIndex", desktop_since(410).or_with(Extension::viewport_array).in(geometry), output, kInt,
     high, BuiltInViewportIndex},
    {"gl_ViewportIndex", kEarlyLayers, output, kInt, high, BuiltInViewportIndex},
    {"gl_ViewportIndex", with(Extension::vertex_viewport).in(vertex), output, kInt, high,
     BuiltInViewportIndex},
    {"gl_ViewportIndex", kLateLayers, input, kInt, high, BuiltInViewportIndex},

    // GLSL ES 1.00 asks only for mediump, which cannot tell the pixels of a large target apart.
    {"gl_FragCoord", kAlways.in(fragment), input, kVec4, high, BuiltInFragCoord},
    {"gl_FrontFacing", kAlways.in(fragment), input, kBool, {}, BuiltInFrontFacing},
    {"gl_PointCoord", kAlways.in(fragment), input, kVec2, medium, BuiltInPointCoord},
    {"gl_HelperInvocation",
     since(310, 450).or_with(Extension::es31_compatibility).in(fragment),
     input,
     kBool,
     {},
     BuiltInHelperInvocation},
    {"gl_SampleID", kSamples, input, kInt, low, BuiltInSampleId},
    {"gl_SamplePosition", kSamples, input, kVec2, medium, BuiltInSamplePosition},
    {"gl_SampleMaskIn",
     since(320, 400).or_with({Extension::sample_variables, Extension::gpu_shader5_arb}).in(fragment), input,
     array(kInt, kOne), high, BuiltInSampleMask},
    {"gl_SampleMask", kSamples, output, array(kInt, kOne), high, BuiltInSampleMask},
    {"gl_FragColor", kLegacy.in(fragment), output, kVec4, medium},
    {"gl_FragData", kLegacy.in(fragment), output, kVec4, medium, BuiltInMax, {}, &Environment::draw_buffers},
    {"gl_SecondaryFragColorEXT", kSecondColor, output, kVec4, medium},
    {"gl_SecondaryFragDataEXT",
     kSecondColor,
     output,
     kVec4,
     medium,
     BuiltInMax,
     {},
     &Environment::dual_source_draw_buffers},
    {"gl_FragDepth", since(300, 110).in(fragment), output, kFloat, high, BuiltInFragDepth},

    {"gl_FragStencilRefARB", with(Extension::stencil_export).in(fragment), output, kInt, high,
     BuiltInFragStencilRefEXT},

    {"gl_NumWorkGroups", kCompute, input, kUvec3, high, BuiltInNumWorkgroups},
    {"gl_WorkGroupSize", kCompute, constant, kUvec3, high, BuiltInWorkgroupSize},
    {"gl_WorkGroupID", kCompute, input, kUvec3, high, BuiltInWorkgroupId},
    {"gl_LocalInvocationID", kCompute, input, kUvec3, high, BuiltInLocalInvocationId},
    {"gl_GlobalInvocationID", kCompute, input, kUvec3, high, BuiltInGlobalInvocationId},
    {"gl_LocalInvocationIndex", kCompute, input, kUint, high, BuiltInLocalInvocationIndex},

    {"gl_NumSubgroups", kSubgroups.in(compute), input, kUint, high, BuiltInNumSubgroups},
    {"gl_SubgroupID", kSubgroups.in(compute), input, kUint, high, BuiltInSubgroupId},
    {"gl_SubgroupSize", kSubgroups, input, kUint, medium, BuiltInSubgroupSize},
    {"gl_SubgroupInvocationID", kSubgroups, input, kUint, medium, BuiltInSubgroupLocalInvocationId},
    {"gl_SubgroupEqMask", kMasks, input, kUvec4, high, BuiltInSubgroupEqMask},
    {"gl_SubgroupGeMask", kMasks, input, kUvec4, high, BuiltInSubgroupGeMask},
    {"gl_SubgroupGtMask", kMasks, input, kUvec4, high, BuiltInSubgroupGtMask},
    {"gl_SubgroupLeMask", kMasks, input, kUvec4, high, BuiltInSubgroupLeMask},
    {"gl_SubgroupLtMask", kMasks, input, kUvec4, high, BuiltInSubgroupLtMask},
    // An entry point works these out.
    {"gl_SubGroupSizeARB", kBallots, uniform, kUint, high},
    {"gl_SubGroupInvocationARB", kBallots, uniform, kUint, high},
    {"gl_SubGroupEqMaskARB", kBallots, uniform, kUint64, high},
    {"gl_SubGroupGeMaskARB", kBallots, uniform, kUint64, high},
    {"gl_SubGroupGtMaskARB", kBallots, uniform, kUint64, high},
    {"gl_SubGroupLeMaskARB", kBallots, uniform, kUint64, high},
    {"gl_SubGroupLtMaskARB", kBallots, uniform, kUint64, high},
};
constexpr NameIndex kVariableIndex(kVariables);

constexpr BuiltInAlias kAliases[] = {
    {"gl_InstanceIDARB", with(Extension::draw_instanced_arb).in(vertex), "gl_InstanceID"},
    {"gl_InstanceIDEXT", with(Extension::draw_instanced_ext).in(vertex), "gl_InstanceID"},
    {"gl_BaseVertexARB", with(Extension::draw_parameters).in(vertex), "gl_BaseVertex"},
    {"gl_BaseInstanceARB", with(Extension::draw_parameters).in(vertex), "gl_BaseInstance"},
    {"gl_DrawIDARB", with(Extension::draw_parameters).in(vertex), "gl_DrawID"},
    {"gl_BoundingBoxARB", with(Extension::es32_compatibility).in(tess_control), "gl_BoundingBox"},
    {"gl_BoundingBoxEXT", with(Extension::bounding_box_ext).in(tess_control), "gl_BoundingBox"},
    {"gl_BoundingBoxOES", with(Extension::bounding_box_oes).in(tess_control), "gl_BoundingBox"},
    {"gl_FragDepthEXT", with(Extension::frag_depth).in(fragment), "gl_FragDepth"},
};
constexpr NameIndex kAliasIndex(kAliases);

}  // namespace

std::span<const BuiltInVariable> find_built_in_variable(std::string_view name) {
  const std::span<const BuiltInVariable> rows = kVariableIndex.find(name);
  return rows.empty() ? find_compatibility_variable(name) : rows;
}

std::span<const BuiltInAlias> find_built_in_alias(std::string_view name) {
  return kAliasIndex.find(name);
}

const Structure* find_built_in_structure(const Language& language, std::string_view name) {
  if (name == kDepthRange.name) return &kDepthRange;
  return language.has(kCompatibility) ? find_compatibility_structure(name) : nullptr;
}

MaybePrecision initial_precision(const Language& language, const Type& type) {
  constexpr Flags<TextureShape> kLowShapes{TextureShape::flat, TextureShape::cube, TextureShape::external};
  if (type.base == Base::atomic_counter || (type.base == Base::basic && language.stage != fragment))
    return high;
  if (type.base == Base::basic && type.scalar != Scalar::float32) return medium;
  if (type.base == Base::sampler && type.scalar == Scalar::float32 &&
      (!type.shadow || language.enabled.any(Extension::shadow_samplers)) && kLowShapes.any(type.shape))
    return low;
  return std::nullopt;
}

}  // namespace paneless::shader::glsl
