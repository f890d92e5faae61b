#include "shader/language/compatibility.h"

#include <algorithm>
#include <numeric>

#include "shader/language/name_index.h"

namespace paneless::shader::glsl {
namespace {

constexpr Type kVec3 = basic(Scalar::float32, 3);
constexpr Type kVec4 = basic(Scalar::float32, 4);
constexpr Type kMat4 = basic(Scalar::float32, 4, 4);

// There are as many lights as planes, and as units.
static_assert(kMaxLights == kMaxClipDistances && kMaxLights == Environment().texture_coords);
constexpr ArraySize kEight{kMaxLights};
constexpr ArraySize kOpen;

constexpr Type array(Type element, const ArraySize& size = kEight) {
  element.array = &size;
  return element;
}

// A structure of floats, with the lists that it points to.
template <size_t count>
struct Record {
  constexpr Record(std::string_view name, const Member (&list)[count]) {
    std::ranges::copy(list, members.begin());
    std::iota(by_name.begin(), by_name.end(), 0);
    std::ranges::sort(by_name, {}, [&](uint32_t position) { return members[position].name; });
    structure = {.name = name,
                 .members = members,
                 .by_name = by_name,
                 .scalars = Scalar::float32,
                 .nested_members = count,
                 .depth = 1};
    for (Member& member : members) {
      member.precision = Precision::high;
      structure.components += member.type.rows;
    }
  }

  constexpr operator Type() const { return {.base = Base::structure, .structure = &structure}; }

  std::array<Member, count> members{};
  std::array<uint32_t, count> by_name{};
  Structure structure;
};

// clang-format off
constexpr Record kPoint("gl_PointParameters", {
    {"size", kFloat}, {"sizeMin", kFloat}, {"sizeMax", kFloat}, {"fadeThresholdSize", kFloat},
    {"distanceConstantAttenuation", kFloat}, {"distanceLinearAttenuation", kFloat},
    {"distanceQuadraticAttenuation", kFloat}});
constexpr Record kMaterial("gl_MaterialParameters", {
    {"emission", kVec4}, {"ambient", kVec4}, {"diffuse", kVec4}, {"specular", kVec4}, {"shininess", kFloat}});
constexpr Record kLight("gl_LightSourceParameters", {
    {"ambient", kVec4}, {"diffuse", kVec4}, {"specular", kVec4}, {"position", kVec4}, {"halfVector", kVec4},
    {"spotDirection", kVec3}, {"spotExponent", kFloat}, {"spotCutoff", kFloat}, {"spotCosCutoff", kFloat},
    {"constantAttenuation", kFloat}, {"linearAttenuation", kFloat}, {"quadraticAttenuation", kFloat}});
constexpr Record kModel("gl_LightModelParameters", {{"ambient", kVec4}});
constexpr Record kModelProduct("gl_LightModelProducts", {{"sceneColor", kVec4}});
constexpr Record kProduct("gl_LightProducts", {{"ambient", kVec4}, {"diffuse", kVec4}, {"specular", kVec4}});
constexpr Record kFog("gl_FogParameters", {
    {"color", kVec4}, {"density", kFloat}, {"start", kFloat}, {"end", kFloat}, {"scale", kFloat}});
// clang-format on

constexpr const Structure* kStructures[] = {&kPoint.structure, &kMaterial.structure,     &kLight.structure,
                                            &kModel.structure, &kModelProduct.structure, &kProduct.structure,
                                            &kFog.structure};

constexpr BuiltInVariable row(std::string_view name, Flags<Stage> stages, Storage storage, Type type) {
  return {.name = name,
          .availability = kCompatibility.in(stages),
          .storage = storage,
          .type = type,
          .precision = type.structure ? MaybePrecision() : Precision::high,
          .length = type.array == &kOpen ? &Environment::texture_coords : nullptr};
}

constexpr BuiltInVariable attribute(std::string_view name, Type type = kVec4) {
  return row(name, Stage::vertex, Storage::input, type);
}

constexpr BuiltInVariable output(std::string_view name, Type type = kVec4) {
  return row(name, kVertexStages | Stage::tess_control, Storage::output, type);
}

constexpr BuiltInVariable fragment_input(std::string_view name, Type type = kVec4) {
  return row(name, Stage::fragment, Storage::input, type);
}

constexpr BuiltInVariable uniform(std::string_view name, Type type) {
  return row(name, ~Flags(Stage::compute), Storage::uniform, type);
}

#define MATRICES(name, type)                                                           \
  uniform(name, type), uniform(name "Inverse", type), uniform(name "Transpose", type), \
      uniform(name "InverseTranspose", type)
#define PLANES(name)                                                                                 \
  uniform(name "S", array(kVec4)), uniform(name "T", array(kVec4)), uniform(name "R", array(kVec4)), \
      uniform(name "Q", array(kVec4))

constexpr BuiltInVariable kVariables[] = {
    attribute("gl_Vertex"),
    attribute("gl_Normal", kVec3),
    attribute("gl_FogCoord", kFloat),
    attribute("gl_MultiTexCoord0"),
    attribute("gl_MultiTexCoord1"),
    attribute("gl_MultiTexCoord2"),
    attribute("gl_MultiTexCoord3"),
    attribute("gl_MultiTexCoord4"),
    attribute("gl_MultiTexCoord5"),
    attribute("gl_MultiTexCoord6"),
    attribute("gl_MultiTexCoord7"),
    attribute("gl_Color"),
    fragment_input("gl_Color"),
    attribute("gl_SecondaryColor"),
    fragment_input("gl_SecondaryColor"),

    output("gl_ClipVertex"),
    output("gl_FrontColor"),
    output("gl_BackColor"),
    output("gl_FrontSecondaryColor"),
    output("gl_BackSecondaryColor"),
    output("gl_TexCoord", array(kVec4, kOpen)),
    fragment_input("gl_TexCoord", array(kVec4, kOpen)),
    output("gl_FogFragCoord", kFloat),
    fragment_input("gl_FogFragCoord", kFloat),

    MATRICES("gl_ModelViewMatrix", kMat4),
    MATRICES("gl_ProjectionMatrix", kMat4),
    MATRICES("gl_ModelViewProjectionMatrix", kMat4),
    MATRICES("gl_TextureMatrix", array(kMat4)),
    uniform("gl_NormalMatrix", basic(Scalar::float32, 3, 3)),
    uniform("gl_NormalScale", kFloat),
    uniform("gl_ClipPlane", array(kVec4)),
    uniform("gl_Point", kPoint),
    uniform("gl_FrontMaterial", kMaterial),
    uniform("gl_BackMaterial", kMaterial),
    uniform("gl_LightSource", array(kLight)),
    uniform("gl_LightModel", kModel),
    uniform("gl_FrontLightModelProduct", kModelProduct),
    uniform("gl_BackLightModelProduct", kModelProduct),
    uniform("gl_FrontLightProduct", array(kProduct)),
    uniform("gl_BackLightProduct", array(kProduct)),
    uniform("gl_TextureEnvColor", array(kVec4)),
    PLANES("gl_EyePlane"),
    PLANES("gl_ObjectPlane"),
    uniform("gl_Fog", kFog),
};
constexpr NameIndex kIndex(kVariables);

#undef PLANES
#undef MATRICES

}  // namespace

std::span<const BuiltInVariable> find_compatibility_variable(std::string_view name) {
  return kIndex.find(name);
}

const Structure* find_compatibility_structure(std::string_view name) {
  const auto* found = std::ranges::find(kStructures, name, &Structure::name);
  return found != std::end(kStructures) ? *found : nullptr;
}

}  // namespace paneless::shader::glsl
