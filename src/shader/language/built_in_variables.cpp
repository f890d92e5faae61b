#include "shader/language/built_in_variables.h"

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

constexpr Availability k100 = kAlways.until(100);
constexpr Availability k300 = since(300, 130);
constexpr Availability k310 = since(310, 430);
constexpr Availability kClipDistances = since(kNever, 130).or_with(Extension::clip_cull_distance);

constexpr BuiltInVariable kVariables[] = {
    {"gl_DepthRange", kAlways, uniform, {.base = Base::structure, .structure = &kDepthRange}},

    {"gl_VertexID", k300.in(vertex), input, kInt, high, BuiltInVertexId},
    {"gl_InstanceID", since(300, 140).in(vertex), input, kInt, high, BuiltInInstanceId},
    {"gl_Position", kAlways.in(vertex), output, kVec4, high, BuiltInPosition},
    {"gl_PointSize", kAlways.in(vertex), output, kFloat, high, BuiltInPointSize},
    {"gl_ClipDistance", kClipDistances.in(vertex), output, kFloat, high, BuiltInClipDistance,
     &Environment::clip_distances},

    // GLSL ES 1.00 asks only for mediump, which cannot tell the pixels of a large target apart.
    {"gl_FragCoord", kAlways.in(fragment), input, kVec4, high, BuiltInFragCoord},
    {"gl_FrontFacing", kAlways.in(fragment), input, kBool, {}, BuiltInFrontFacing},
    {"gl_PointCoord", kAlways.in(fragment), input, kVec2, medium, BuiltInPointCoord},
    {"gl_HelperInvocation", since(310, 450).in(fragment), input, kBool, {}, BuiltInHelperInvocation},
    {"gl_FragColor", k100.in(fragment), output, kVec4, medium},
    {"gl_FragData", k100.in(fragment), output, kVec4, medium, BuiltInMax, &Environment::draw_buffers},
    {"gl_FragDepth", since(300, 110).in(fragment), output, kFloat, high, BuiltInFragDepth},
    {"gl_FragDepthEXT", with(Extension::frag_depth).in(fragment), output, kFloat, high, BuiltInFragDepth},

    {"gl_NumWorkGroups", k310.in(compute), input, kUvec3, high, BuiltInNumWorkgroups},
    {"gl_WorkGroupSize", k310.in(compute), constant, kUvec3, high, BuiltInWorkgroupSize},
    {"gl_WorkGroupID", k310.in(compute), input, kUvec3, high, BuiltInWorkgroupId},
    {"gl_LocalInvocationID", k310.in(compute), input, kUvec3, high, BuiltInLocalInvocationId},
    {"gl_GlobalInvocationID", k310.in(compute), input, kUvec3, high, BuiltInGlobalInvocationId},
    {"gl_LocalInvocationIndex", k310.in(compute), input, kUint, high, BuiltInLocalInvocationIndex},
};
constexpr NameIndex kVariableIndex(kVariables);

constexpr const ResourceCounts& counts(const Environment& environment, Stage stage) {
  return environment.per_stage[static_cast<size_t>(stage)];
}

#define LIMIT(expression) [](const Environment& e) { return BuiltInConstant::Value{expression}; }

constexpr BuiltInConstant kConstants[] = {
    {"gl_MaxVertexAttribs", kAlways, LIMIT(e.vertex_attributes)},
    {"gl_MaxVertexUniformVectors", since(100, 410), LIMIT(e.uniform_vectors)},
    {"gl_MaxFragmentUniformVectors", since(100, 410), LIMIT(e.uniform_vectors)},
    {"gl_MaxVaryingVectors", since(100, 410).until(100), LIMIT(e.varying_vectors)},
    {"gl_MaxVertexOutputVectors", since(300, kNever), LIMIT(e.vertex_output_vectors)},
    {"gl_MaxFragmentInputVectors", since(300, kNever), LIMIT(e.varying_vectors)},
    {"gl_MaxVertexTextureImageUnits", kAlways, LIMIT(counts(e, vertex).textures)},
    {"gl_MaxTextureImageUnits", kAlways, LIMIT(counts(e, fragment).textures)},
    {"gl_MaxCombinedTextureImageUnits", kAlways, LIMIT(e.combined.textures)},
    {"gl_MaxDrawBuffers", kAlways, LIMIT(e.draw_buffers)},
    {"gl_MaxClipDistances", kClipDistances, LIMIT(e.clip_distances)},
    {"gl_MinProgramTexelOffset", k300, LIMIT(static_cast<uint32_t>(e.min_texel_offset))},
    {"gl_MaxProgramTexelOffset", k300, LIMIT(static_cast<uint32_t>(e.max_texel_offset))},
    {"gl_MaxImageUnits", k310, LIMIT(e.image_units)},
    {"gl_MaxVertexImageUniforms", k310, LIMIT(counts(e, vertex).images)},
    {"gl_MaxFragmentImageUniforms", k310, LIMIT(counts(e, fragment).images)},
    {"gl_MaxComputeImageUniforms", k310, LIMIT(counts(e, compute).images)},
    {"gl_MaxCombinedImageUniforms", k310, LIMIT(e.combined.images)},
    {"gl_MaxCombinedShaderOutputResources", k310, LIMIT(e.combined_outputs)},
    {"gl_MaxComputeWorkGroupCount", k310, LIMIT(e.work_group_count), 3},
    {"gl_MaxComputeWorkGroupSize", k310, LIMIT(e.work_group_size), 3},
    {"gl_MaxComputeUniformComponents", k310, LIMIT(e.uniform_vectors * 4)},
    {"gl_MaxComputeTextureImageUnits", k310, LIMIT(counts(e, compute).textures)},
    {"gl_MaxVertexAtomicCounters", k310, LIMIT(counts(e, vertex).counters)},
    {"gl_MaxFragmentAtomicCounters", k310, LIMIT(counts(e, fragment).counters)},
    {"gl_MaxComputeAtomicCounters", k310, LIMIT(counts(e, compute).counters)},
    {"gl_MaxCombinedAtomicCounters", k310, LIMIT(e.combined.counters)},
    {"gl_MaxVertexAtomicCounterBuffers", k310, LIMIT(counts(e, vertex).counter_buffers)},
    {"gl_MaxFragmentAtomicCounterBuffers", k310, LIMIT(counts(e, fragment).counter_buffers)},
    {"gl_MaxComputeAtomicCounterBuffers", k310, LIMIT(counts(e, compute).counter_buffers)},
    {"gl_MaxCombinedAtomicCounterBuffers", k310, LIMIT(e.combined.counter_buffers)},
    {"gl_MaxAtomicCounterBindings", k310, LIMIT(e.counter_buffer_bindings)},
    {"gl_MaxAtomicCounterBufferSize", k310, LIMIT(e.counter_buffer_size)},
};
constexpr NameIndex kConstantIndex(kConstants);

#undef LIMIT

}  // namespace

std::span<const BuiltInVariable> find_built_in_variable(std::string_view name) {
  return kVariableIndex.find(name);
}

std::span<const BuiltInConstant> find_built_in_constant(std::string_view name) {
  return kConstantIndex.find(name);
}

const Structure* find_built_in_structure(std::string_view name) {
  return name == kDepthRange.name ? &kDepthRange : nullptr;
}

MaybePrecision initial_precision(Stage stage, const Type& type) {
  constexpr Flags<TextureShape> kLowShapes{TextureShape::flat, TextureShape::cube, TextureShape::external};
  if (type.base == Base::atomic_counter || (type.base == Base::basic && stage != fragment)) return high;
  if (type.base == Base::basic && type.scalar != Scalar::float32) return medium;
  if (type.base == Base::sampler && type.scalar == Scalar::float32 && !type.shadow &&
      kLowShapes.any(type.shape))
    return low;
  return std::nullopt;
}

}  // namespace paneless::shader::glsl
