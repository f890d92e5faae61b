// The functions of samplers and images (GLSL ES 3.10 §8.9, §8.12). A row names the shapes that a function
// takes, and its parameters follow from the shape.
#include <algorithm>

#include "shader/language/built_in_functions.h"
#include "shader/language/name_index.h"

namespace paneless::shader::glsl {
namespace {

using namespace spv;
using enum Scalar;
using enum TextureShape;
using Form = Operation::Form;
using Shapes = Flags<TextureShape>;

struct Row {
  std::string_view name;
  Availability availability;
  Operation operation;
  Shapes shapes;
  Shapes shadow_shapes;
  Flags<Scalar> scalars{float32, int32, uint32};
};

constexpr Operation sample(uint32_t lookup) {
  return {Form::texture, OpImageSampleImplicitLod, lookup};
}

constexpr Operation fetch(uint32_t lookup) {
  return {Form::texture, OpImageFetch, lookup};
}

constexpr Operation gather(uint32_t lookup) {
  return {Form::texture, OpImageGather, lookup};
}

constexpr Operation image(Op op) {
  return {Form::image, op};
}

constexpr uint32_t kProj = lookup_projective;
constexpr uint32_t kLod = lookup_level;
constexpr uint32_t kGrad = lookup_gradients;
constexpr uint32_t kOffset = lookup_offset;
constexpr uint32_t kBias = lookup_bias;

constexpr uint32_t kVector = lookup_vector;
constexpr uint32_t kComponent = lookup_component;

// A shape needs no availability here: a shader that lacks it cannot name its types.
constexpr Shapes kMipmapped{line, flat, volume, cube, line_array, array, cube_array};
constexpr Shapes kMultisampled{multisample, multisample_array};
constexpr Shapes kOneLevel = kMultisampled | Shapes{rectangle, buffer};
constexpr Shapes kWithOffsets{line, flat, volume, line_array, array};
constexpr Shapes kProjective{line, flat, volume};
constexpr Shapes kLowShadows{line, flat, line_array};  // Those that take a bias or a level, and an offset.
constexpr Shapes kGathered{flat, cube, array, cube_array};

constexpr Availability k300 = since(300, 130);
constexpr Availability kOld =
    kOnDesktop.until(kNever, kLegacy.desktop.last).deprecated().or_with(Extension::gpu_shader4);
// Shaders that came from GLSL ES 1.00 keep its lookups in any version.
constexpr Availability kPorted = kLegacy.deprecated(true).or_with(Extension::gpu_shader4);
constexpr Availability kShader4 = with(Extension::gpu_shader4);
constexpr Availability kShadowLod = with(Extension::shadow_lod);
constexpr Availability kVolumes = kOld.or_with(Extension::texture_3d);
constexpr Availability kArrays = kShader4.or_with(Extension::texture_array);
constexpr Availability kLodExtension = with(Extension::texture_lod_ext);
constexpr Availability kArbLod = with(Extension::texture_lod_arb);
constexpr Availability kLateLod = desktop_since(130)
                                      .until(kNever, kLegacy.desktop.last)
                                      .or_with({Extension::texture_lod_arb, Extension::gpu_shader4})
                                      .in(~Flags(Stage::vertex));
constexpr Availability kGather = since(310, 400).or_with(Extension::texture_gather);
constexpr Availability kFullGather = since(310, 400).or_with(Extension::gpu_shader5_arb);
constexpr Availability kSamples = desktop_since(450).or_with(Extension::image_samples);
constexpr Availability kImageAtomics =
    since(320, 420).or_with({Extension::image_atomic, Extension::image_load_store});
constexpr Availability kFloatExchange = since(320, 450).or_with(
    {Extension::image_atomic, Extension::es31_compatibility, Extension::atomic_floats});

constexpr Operation query(Op op) {
  return {Form::texture, op};
}

constexpr Row image_atomic(std::string_view name, Op op, Flags<Scalar> scalars = {int32, uint32}) {
  return {name, kImageAtomics, image(op), Shapes::all(), {}, scalars};
}

// clang-format off
#define WITH_LEVEL(name, availability, lookup, ...)                                                \
  {name "Lod", availability.in(Stage::vertex), sample(lookup | kLod), __VA_ARGS__},                \
  {name "Lod", kLateLod.deprecated(availability.is_tolerated), sample(lookup | kLod), __VA_ARGS__}, \
  {name "GradARB", kArbLod, sample(lookup | kGrad), __VA_ARGS__}
// The forms that EXT_gpu_shader4 adds to a lookup: for a shape with no explicit level, and for the others.
#define WITH_OFFSET(name, lookup, bias, ...)                                  \
  {name "Offset", kShader4, sample(lookup | kOffset | bias), __VA_ARGS__},    \
  {name "Grad", kShader4, sample(lookup | kGrad), __VA_ARGS__},               \
  {name "GradOffset", kShader4, sample(lookup | kGrad | kOffset), __VA_ARGS__}
#define WITH_LEVEL_OFFSET(name, lookup, ...)                                  \
  WITH_OFFSET(name, lookup, kBias, __VA_ARGS__),                              \
  {name "LodOffset", kShader4, sample(lookup | kLod | kOffset), __VA_ARGS__}
#define FETCHES(suffix, lookup, size, shape)                                  \
  {"texelFetch" suffix, kShader4, fetch(lookup), shape},                      \
  {"texelFetch" suffix "Offset", kShader4, fetch(lookup | kOffset), shape},   \
  {"textureSize" suffix, kShader4, query(size), shape}
// clang-format on

constexpr Row kRows[] = {
    // GLSL ES 1.00 §8.7, GLSL 1.20 §8.7, and their extensions
    {"texture1D", kOld, sample(kBias), line},
    WITH_LEVEL("texture1D", kOld, 0, line),
    {"texture1DProj", kOld, sample(kProj | kBias), line},
    WITH_LEVEL("texture1DProj", kOld, kProj, line),
    {"texture2D", kPorted, sample(kBias), flat},
    {"texture2D", kPorted, sample(0), external},
    WITH_LEVEL("texture2D", kPorted, 0, flat),
    {"texture2DProj", kPorted, sample(kProj | kBias), flat},
    {"texture2DProj", kPorted, sample(kProj), external},
    WITH_LEVEL("texture2DProj", kPorted, kProj, flat),
    {"texture3D", kVolumes, sample(kBias), volume},
    WITH_LEVEL("texture3D", kVolumes, 0, volume),
    {"texture3DProj", kVolumes, sample(kProj | kBias), volume},
    WITH_LEVEL("texture3DProj", kVolumes, kProj, volume),
    {"textureCube", kPorted, sample(kBias), cube},
    WITH_LEVEL("textureCube", kPorted, 0, cube),
    {"shadow1D", kOld, sample(kVector | kBias), {}, line},
    WITH_LEVEL("shadow1D", kOld, kVector, {}, line),
    {"shadow1DProj", kOld, sample(kProj | kVector | kBias), {}, line},
    WITH_LEVEL("shadow1DProj", kOld, kProj | kVector, {}, line),
    {"shadow2D", kOld, sample(kVector | kBias), {}, flat},
    WITH_LEVEL("shadow2D", kOld, kVector, {}, flat),
    {"shadow2DProj", kOld, sample(kProj | kVector | kBias), {}, flat},
    WITH_LEVEL("shadow2DProj", kOld, kProj | kVector, {}, flat),
    {"texture2DRect", kOnDesktop, sample(0), rectangle},
    {"texture2DRectGradARB", kArbLod, sample(kGrad), rectangle},
    {"texture2DRectProj", kOnDesktop, sample(kProj), rectangle},
    {"texture2DRectProjGradARB", kArbLod, sample(kProj | kGrad), rectangle},
    {"shadow2DRect", kOnDesktop, sample(kVector), {}, rectangle},
    {"shadow2DRectGradARB", kArbLod, sample(kVector | kGrad), {}, rectangle},
    {"shadow2DRectProj", kOnDesktop, sample(kProj | kVector), {}, rectangle},
    {"shadow2DRectProjGradARB", kArbLod, sample(kProj | kVector | kGrad), {}, rectangle},
    {"texture1DArray", kArrays, sample(kBias), line_array},
    {"texture1DArrayLod", kArrays, sample(kLod), line_array},
    {"texture2DArray", kArrays, sample(kBias), array},
    {"texture2DArrayLod", kArrays, sample(kLod), array},
    {"shadow1DArray", kArrays, sample(kVector | kBias), {}, line_array},
    {"shadow1DArrayLod", kArrays, sample(kVector | kLod), {}, line_array},
    {"shadow2DArray", kArrays, sample(kVector), {}, array},
    {"shadow2DEXT", with(Extension::shadow_samplers), sample(0), {}, flat},
    {"shadow2DProjEXT", with(Extension::shadow_samplers), sample(kProj), {}, flat},
    {"texture2DLodEXT", kLodExtension, sample(kLod), flat},
    {"texture2DProjLodEXT", kLodExtension, sample(kProj | kLod), flat},
    {"textureCubeLodEXT", kLodExtension, sample(kLod), cube},
    {"texture2DGradEXT", kLodExtension, sample(kGrad), flat},
    {"texture2DProjGradEXT", kLodExtension, sample(kProj | kGrad), flat},
    {"textureCubeGradEXT", kLodExtension, sample(kGrad), cube},

    // EXT_gpu_shader4
    WITH_LEVEL_OFFSET("texture1D", 0, line),
    WITH_LEVEL_OFFSET("texture1DProj", kProj, line),
    WITH_LEVEL_OFFSET("texture1DArray", 0, line_array),
    WITH_LEVEL_OFFSET("texture2D", 0, flat),
    WITH_LEVEL_OFFSET("texture2DProj", kProj, flat),
    WITH_LEVEL_OFFSET("texture2DArray", 0, array),
    WITH_LEVEL_OFFSET("texture3D", 0, volume),
    WITH_LEVEL_OFFSET("texture3DProj", kProj, volume),
    WITH_OFFSET("texture2DRect", 0, 0, rectangle),
    WITH_OFFSET("texture2DRectProj", kProj, 0, rectangle),
    {"textureCubeGrad", kShader4, sample(kGrad), cube},
    WITH_LEVEL_OFFSET("shadow1D", kVector, {}, line),
    WITH_LEVEL_OFFSET("shadow1DProj", kProj | kVector, {}, line),
    WITH_LEVEL_OFFSET("shadow1DArray", kVector, {}, line_array),
    WITH_LEVEL_OFFSET("shadow2D", kVector, {}, flat),
    WITH_LEVEL_OFFSET("shadow2DProj", kProj | kVector, {}, flat),
    WITH_OFFSET("shadow2DArray", kVector, 0, {}, array),
    WITH_OFFSET("shadow2DRect", kVector, 0, {}, rectangle),
    WITH_OFFSET("shadow2DRectProj", kProj | kVector, 0, {}, rectangle),
    {"shadowCube", kShader4, sample(kVector), {}, cube},
    {"shadowCubeGrad", kShader4, sample(kVector | kGrad), {}, cube},
    FETCHES("1D", kLod, OpImageQuerySizeLod, line),
    FETCHES("1DArray", kLod, OpImageQuerySizeLod, line_array),
    FETCHES("2D", kLod, OpImageQuerySizeLod, flat),
    FETCHES("2DArray", kLod, OpImageQuerySizeLod, array),
    FETCHES("2DRect", 0, OpImageQuerySize, rectangle),
    FETCHES("3D", kLod, OpImageQuerySizeLod, volume),
    {"texelFetchBuffer", kShader4, fetch(0), buffer},
    {"textureSizeBuffer", kShader4, query(OpImageQuerySize), buffer},
    {"textureSizeCube", kShader4, query(OpImageQuerySizeLod), cube},

    // §8.9
    {"textureSize", k300, query(OpImageQuerySizeLod), kMipmapped | external, kMipmapped},
    {"textureSize", k300, query(OpImageQuerySize), kOneLevel, rectangle},
    {"textureQueryLod", desktop_since(400).or_with(Extension::texture_query_lod).in(Stage::fragment),
     query(OpImageQueryLod), kMipmapped, kMipmapped},
    {"textureQueryLOD", with(Extension::texture_query_lod).in(Stage::fragment), query(OpImageQueryLod),
     kMipmapped, kMipmapped},
    {"textureQueryLevels", desktop_since(430).or_with(Extension::texture_query_levels),
     query(OpImageQueryLevels), kMipmapped, kMipmapped},
    {"textureSamples", kSamples, query(OpImageQuerySamples), kMultisampled},
    {"texture", k300.or_with(Extension::cube_map_array), sample(kBias), kMipmapped | external,
     kLowShadows | cube},
    {"texture",
     k300.or_with(Extension::cube_map_array),
     sample(0),
     rectangle,
     {array, cube_array, rectangle}},
    {"texture", kShadowLod, sample(kBias), {}, {array, cube_array}},
    {"textureProj", k300, sample(kProj | kBias), kProjective | external, {line, flat}},
    {"textureProj", k300, sample(kProj), rectangle, rectangle},
    {"textureLod", k300.or_with(Extension::cube_map_array), sample(kLod), kMipmapped, kLowShadows},
    {"textureLod", kShadowLod, sample(kLod), {}, {cube, array, cube_array}},
    {"textureOffset", k300, sample(kOffset | kBias), kWithOffsets, kLowShadows},
    {"textureOffset", k300, sample(kOffset), rectangle, rectangle},
    {"textureOffset", desktop_since(130), sample(kOffset), {}, array},
    {"textureOffset", kShadowLod, sample(kOffset | kBias), {}, array},
    {"textureProjOffset", k300, sample(kProj | kOffset | kBias), kProjective, {line, flat}},
    {"textureProjOffset", k300, sample(kProj | kOffset), rectangle, rectangle},
    {"textureLodOffset", k300, sample(kLod | kOffset), kWithOffsets, kLowShadows},
    {"textureLodOffset", kShadowLod, sample(kLod | kOffset), {}, array},
    {"textureProjLod", k300, sample(kProj | kLod), kProjective, {line, flat}},
    {"textureProjLodOffset", k300, sample(kProj | kLod | kOffset), kProjective, {line, flat}},
    {"textureGrad", k300, sample(kGrad), kMipmapped | rectangle,
     kLowShadows | Shapes{cube, array, rectangle}},
    {"textureGradOffset", k300, sample(kGrad | kOffset), kWithOffsets | rectangle,
     kLowShadows | Shapes{array, rectangle}},
    {"textureProjGrad", k300, sample(kProj | kGrad), kProjective | rectangle, {line, flat, rectangle}},
    {"textureProjGradOffset",
     k300,
     sample(kProj | kGrad | kOffset),
     kProjective | rectangle,
     {line, flat, rectangle}},
    {"texelFetch", k300, fetch(kLod), kWithOffsets | kMultisampled | external},
    {"texelFetch", k300, fetch(0), {rectangle, buffer}},
    {"texelFetchOffset", k300, fetch(kLod | kOffset), kWithOffsets},
    {"texelFetchOffset", k300, fetch(kOffset), rectangle},
    {"textureGather", kGather, gather(kComponent), kGathered},
    {"textureGather", kFullGather, gather(kComponent), rectangle},
    {"textureGather", kFullGather, gather(0), {}, kGathered | rectangle},
    {"textureGatherOffset", kGather, gather(kOffset | kComponent), {flat, array}},
    {"textureGatherOffset", kFullGather, gather(kOffset | kComponent), rectangle},
    {"textureGatherOffset", kFullGather, gather(kOffset), {}, {flat, array, rectangle}},
    {"textureGatherOffsets",
     part::gpu_shader5,
     gather(lookup_offsets | kComponent),
     {flat, array, rectangle}},
    {"textureGatherOffsets", part::gpu_shader5, gather(lookup_offsets), {}, {flat, array, rectangle}},

    // §8.12
    {"imageSize", since(310, 430).or_with(Extension::image_size), image(OpImageQuerySize), Shapes::all()},
    {"imageSamples", kSamples, image(OpImageQuerySamples), kMultisampled},
    {"imageLoad", part::images, image(OpImageRead), Shapes::all()},
    {"imageStore", part::images, image(OpImageWrite), Shapes::all()},
    image_atomic("imageAtomicAdd", OpAtomicIAdd),
    {"imageAtomicAdd", with(Extension::atomic_floats), image(OpAtomicFAddEXT), Shapes::all(), {}, float32},
    image_atomic("imageAtomicMin", OpAtomicSMin, int32),
    image_atomic("imageAtomicMin", OpAtomicUMin, uint32),
    image_atomic("imageAtomicMax", OpAtomicSMax, int32),
    image_atomic("imageAtomicMax", OpAtomicUMax, uint32),
    image_atomic("imageAtomicAnd", OpAtomicAnd),
    image_atomic("imageAtomicOr", OpAtomicOr),
    image_atomic("imageAtomicXor", OpAtomicXor),
    image_atomic("imageAtomicExchange", OpAtomicExchange),
    {"imageAtomicExchange", kFloatExchange, image(OpAtomicExchange), Shapes::all(), {}, float32},
    image_atomic("imageAtomicCompSwap", OpAtomicCompareExchange),
};
constexpr NameIndex kIndex(kRows);

#undef FETCHES
#undef WITH_LEVEL_OFFSET
#undef WITH_OFFSET
#undef WITH_LEVEL

constexpr ArraySize kFourOffsets{4};

Overload start(const Row& row, const Type& subject, const Type& result, bool always_highp = false) {
  Overload overload{row.availability, row.operation, result, always_highp};
  overload.add(subject);
  return overload;
}

Overload query_of(const Row& row, const Type& subject) {
  const Op op = row.operation.op;
  const ShapeTraits& traits = traits_of(subject.shape);
  const bool of_size = op == OpImageQuerySize || op == OpImageQuerySizeLod;
  const Type result =
      op == OpImageQueryLod ? basic(float32, 2) : basic(int32, of_size ? traits.size_components : 1);
  Overload overload = start(row, subject, result, true);
  if (op == OpImageQuerySizeLod) overload.add(kInt);
  if (op == OpImageQueryLod) overload.add(basic(float32, traits.directions));
  return overload;
}

Overload image_access(const Row& row, const Type& subject) {
  const Op op = row.operation.op;
  const bool is_atomic = op != OpImageRead && op != OpImageWrite;
  const Type texel = basic(subject.scalar, is_atomic ? 1 : 4);
  Overload overload = start(row, subject, op == OpImageWrite ? Type() : texel, is_atomic);
  // An array of cubes counts its faces as layers.
  overload.add(basic(int32, std::min(traits_of(subject.shape).coordinates(), 3U)));
  if (traits_of(subject.shape).multisampled) overload.add(kInt);
  if (op == OpAtomicCompareExchange) overload.add(texel);
  if (op != OpImageRead) overload.add(texel);
  return overload;
}

void add_lookups(const Row& row, const Type& sampler, uint32_t coordinates,
                 std::vector<Overload>& overloads) {
  const uint32_t lookup = row.operation.detail;
  const bool gathers = row.operation.op == OpImageGather;
  const Scalar address = row.operation.op == OpImageFetch ? int32 : float32;
  const uint32_t directions = traits_of(sampler.shape).directions;

  const bool gives_scalar = sampler.shadow && !gathers && !(lookup & lookup_vector);
  Overload overload = start(row, sampler, basic(sampler.scalar, gives_scalar ? 1 : 4));
  overload.add(basic(address, std::min(coordinates, 4U)));
  if (sampler.shadow && (gathers || coordinates > 4)) overload.add(kFloat);
  if (lookup & lookup_level) overload.add(basic(address));
  if (lookup & lookup_gradients) {
    overload.add(basic(float32, directions));
    overload.add(basic(float32, directions));
  }
  if (lookup & lookup_offset) overload.add(basic(int32, directions));
  if (lookup & lookup_offsets)
    overload.add({.base = Base::basic, .scalar = int32, .rows = 2, .array = &kFourOffsets});
  overloads.push_back(overload);

  if (!(lookup & (lookup_bias | lookup_component))) return;
  if (lookup & lookup_bias) overload.availability = overload.availability.in(Stage::fragment);
  if (gathers && !(lookup & lookup_offsets)) overload.availability = kFullGather;
  overload.add(gathers ? kInt : kFloat);
  overloads.push_back(overload);
}

void add_for(const Row& row, const Type& subject, std::vector<Overload>& overloads) {
  const Op op = row.operation.op;
  if (row.operation.is_query()) return overloads.push_back(query_of(row, subject));
  if (subject.base == Base::image) return overloads.push_back(image_access(row, subject));

  // The coordinates end with the value to compare, and then the divisor, which may also be the fourth.
  const bool projective = (row.operation.detail & lookup_projective) != 0;
  uint32_t coordinates = traits_of(subject.shape).coordinates();
  if (subject.shadow && op != OpImageGather) coordinates = std::max(coordinates, 2U) + 1;
  if (projective) ++coordinates;
  add_lookups(row, subject, coordinates, overloads);
  if (projective && coordinates < 4) add_lookups(row, subject, 4, overloads);
}

Base base_of(const Row& row) {
  return row.operation.form == Form::image ? Base::image : Base::sampler;
}

bool takes(const Row& row, const Type& subject) {
  return subject.base == base_of(row) && !subject.array && row.scalars.any(subject.scalar) &&
         (subject.shadow ? row.shadow_shapes : row.shapes).any(subject.shape);
}

}  // namespace

void add_texture_overloads(std::string_view name, std::span<const Type> arguments,
                           std::vector<Overload>& overloads) {
  const std::span<const Row> rows = kIndex.find(name);
  const size_t count_before = overloads.size();
  for (const Row& row : rows) {
    if (!arguments.empty() && takes(row, arguments[0])) add_for(row, arguments[0], overloads);
  }
  if (overloads.size() != count_before) return;

  // No row takes the argument. An example of each shape shows what would do.
  for (const Row& row : rows) {
    const Scalar scalar = row.scalars.any(float32) ? float32 : row.scalars.any(int32) ? int32 : uint32;
    for (const bool shadow : {false, true}) {
      for (const TextureShape shape : {flat, volume, cube, array}) {
        const Type subject{.base = base_of(row), .scalar = scalar, .shape = shape, .shadow = shadow};
        if (takes(row, subject)) add_for(row, subject, overloads);
      }
    }
  }
}

}  // namespace paneless::shader::glsl
