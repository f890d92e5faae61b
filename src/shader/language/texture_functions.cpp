// The functions of samplers and images (GLSL ES 3.10 §8.9, §8.12). A row names the shapes that a function
// takes, and its parameters follow from the shape.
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

constexpr Shapes kMipmapped{flat, volume, cube, array};
constexpr Shapes kWithOffsets{flat, volume, array};
constexpr Shapes kProjective{flat, volume};
constexpr Shapes kLayers{flat, cube, array};

constexpr Availability k100 = kAlways.until(100);
constexpr Availability k100Vertex = k100.in(Stage::vertex);
constexpr Availability k300 = since(300, 130);
constexpr Availability kVolumes = with(Extension::texture_3d);
constexpr Availability kLodExtension = with(Extension::texture_lod_ext);
constexpr Availability kImages = since(310, 420);
constexpr Availability kImageAtomics = since(320, 420).or_with(Extension::image_atomic);

constexpr Row image_atomic(std::string_view name, Op op, Flags<Scalar> scalars = {int32, uint32}) {
  return {name, kImageAtomics, image(op), kMipmapped, {}, scalars};
}

constexpr Row kRows[] = {
    // GLSL ES 1.00 §8.7, and its extensions
    {"texture2D", k100, sample(kBias), flat},
    {"texture2D", k100, sample(0), external},
    {"texture2DProj", k100, sample(kProj | kBias), flat},
    {"texture2DProj", k100, sample(kProj), external},
    {"textureCube", k100, sample(kBias), cube},
    {"texture2DLod", k100Vertex, sample(kLod), flat},
    {"texture2DProjLod", k100Vertex, sample(kProj | kLod), flat},
    {"textureCubeLod", k100Vertex, sample(kLod), cube},
    {"texture3D", kVolumes, sample(kBias), volume},
    {"texture3DProj", kVolumes, sample(kProj | kBias), volume},
    {"texture3DLod", kVolumes.in(Stage::vertex), sample(kLod), volume},
    {"texture3DProjLod", kVolumes.in(Stage::vertex), sample(kProj | kLod), volume},
    {"texture2DLodEXT", kLodExtension, sample(kLod), flat},
    {"texture2DProjLodEXT", kLodExtension, sample(kProj | kLod), flat},
    {"textureCubeLodEXT", kLodExtension, sample(kLod), cube},
    {"texture2DGradEXT", kLodExtension, sample(kGrad), flat},
    {"texture2DProjGradEXT", kLodExtension, sample(kProj | kGrad), flat},
    {"textureCubeGradEXT", kLodExtension, sample(kGrad), cube},

    // §8.9
    {"textureSize", k300, {Form::texture, OpImageQuerySizeLod}, kMipmapped | external, kLayers},
    {"textureSize", k300, {Form::texture, OpImageQuerySize}, multisample},
    {"texture", k300, sample(kBias), kMipmapped | external, {flat, cube}},
    {"texture", k300, sample(0), {}, array},
    {"textureProj", k300, sample(kProj | kBias), kProjective | external, flat},
    {"textureLod", k300, sample(kLod), kMipmapped, flat},
    {"textureOffset", k300, sample(kOffset | kBias), kWithOffsets, flat},
    {"textureProjOffset", k300, sample(kProj | kOffset | kBias), kProjective, flat},
    {"textureLodOffset", k300, sample(kLod | kOffset), kWithOffsets, flat},
    {"textureProjLod", k300, sample(kProj | kLod), kProjective, flat},
    {"textureProjLodOffset", k300, sample(kProj | kLod | kOffset), kProjective, flat},
    {"textureGrad", k300, sample(kGrad), kMipmapped, kLayers},
    {"textureGradOffset", k300, sample(kGrad | kOffset), kWithOffsets, {flat, array}},
    {"textureProjGrad", k300, sample(kProj | kGrad), kProjective, flat},
    {"textureProjGradOffset", k300, sample(kProj | kGrad | kOffset), kProjective, flat},
    {"texelFetch", k300, fetch(kLod), kWithOffsets | Shapes{multisample, external}},
    {"texelFetchOffset", k300, fetch(kLod | kOffset), kWithOffsets},
    {"textureGather", since(310, 400), gather(lookup_component), kLayers},
    {"textureGather", since(310, 400), gather(0), {}, kLayers},
    {"textureGatherOffset", since(310, 400), gather(kOffset | lookup_component), {flat, array}},
    {"textureGatherOffset", since(310, 400), gather(kOffset), {}, {flat, array}},

    // §8.12
    {"imageSize", since(310, 430), image(OpImageQuerySize), kMipmapped},
    {"imageLoad", kImages, image(OpImageRead), kMipmapped},
    {"imageStore", kImages, image(OpImageWrite), kMipmapped},
    image_atomic("imageAtomicAdd", OpAtomicIAdd),
    image_atomic("imageAtomicMin", OpAtomicSMin, int32),
    image_atomic("imageAtomicMin", OpAtomicUMin, uint32),
    image_atomic("imageAtomicMax", OpAtomicSMax, int32),
    image_atomic("imageAtomicMax", OpAtomicUMax, uint32),
    image_atomic("imageAtomicAnd", OpAtomicAnd),
    image_atomic("imageAtomicOr", OpAtomicOr),
    image_atomic("imageAtomicXor", OpAtomicXor),
    image_atomic("imageAtomicExchange", OpAtomicExchange, {int32, uint32, float32}),
    image_atomic("imageAtomicCompSwap", OpAtomicCompareExchange),
};
constexpr NameIndex kIndex(kRows);

Overload start(const Row& row, const Type& subject, const Type& result, bool always_highp = false) {
  Overload overload{row.availability, row.operation, result, always_highp};
  overload.add(subject);
  return overload;
}

Overload size_query(const Row& row, const Type& subject) {
  Overload overload = start(row, subject, basic(int32, traits_of(subject.shape).size_components), true);
  if (row.operation.op == OpImageQuerySizeLod) overload.add(kInt);
  return overload;
}

Overload image_access(const Row& row, const Type& subject) {
  const Op op = row.operation.op;
  const bool is_atomic = op != OpImageRead && op != OpImageWrite;
  const Type texel = basic(subject.scalar, is_atomic ? 1 : 4);
  Overload overload = start(row, subject, op == OpImageWrite ? Type() : texel, is_atomic);
  overload.add(basic(int32, traits_of(subject.shape).coordinates()));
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

  Overload overload = start(row, sampler, basic(sampler.scalar, sampler.shadow && !gathers ? 1 : 4));
  overload.add(basic(address, coordinates));
  if (sampler.shadow && gathers) overload.add(kFloat);
  if (lookup & lookup_level) overload.add(basic(address));
  if (lookup & lookup_gradients) {
    overload.add(basic(float32, directions));
    overload.add(basic(float32, directions));
  }
  if (lookup & lookup_offset) overload.add(basic(int32, directions));
  overloads.push_back(overload);

  if (!(lookup & (lookup_bias | lookup_component))) return;
  if (lookup & lookup_bias) overload.availability = overload.availability.in(Stage::fragment);
  overload.add(gathers ? kInt : kFloat);
  overloads.push_back(overload);
}

void add_for(const Row& row, const Type& subject, std::vector<Overload>& overloads) {
  const Op op = row.operation.op;
  if (op == OpImageQuerySize || op == OpImageQuerySizeLod)
    return overloads.push_back(size_query(row, subject));
  if (subject.base == Base::image) return overloads.push_back(image_access(row, subject));

  // The coordinates end with the value to compare, and then the divisor, which may also be the fourth.
  const bool projective = (row.operation.detail & lookup_projective) != 0;
  const uint32_t coordinates = traits_of(subject.shape).coordinates() +
                               (subject.shadow && op != OpImageGather ? 1 : 0) + (projective ? 1 : 0);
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
