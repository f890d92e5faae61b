// The state of the fixed-function stages: ES 1.1 tables 6.3 to 6.15, with room for that of GL 2.1.
#pragma once

#include <memory>
#include <vector>

#include "base/flags.h"
#include "gl/fixed/matrix.h"
#include "gl/texture/bindings.h"

namespace paneless::gl {

class Context;
class FixedEngine;

constexpr uint32_t kMaxLights = 8;
constexpr uint32_t kMaxClipPlanes = 6;
constexpr uint32_t kMaxFixedUnits = 8;
constexpr uint32_t kMaxStackDepth = 32;

// The conventional attributes. Each has the array kFirstConventionalArray + its number, and the engine's
// programs read it at the location of its number.
constexpr uint32_t kPositionAttribute = 0;
constexpr uint32_t kColorIndexAttribute = 1;
constexpr uint32_t kNormalAttribute = 2;
constexpr uint32_t kColorAttribute = 3;
constexpr uint32_t kSecondaryColorAttribute = 4;
constexpr uint32_t kFogCoordAttribute = 5;
constexpr uint32_t kPointSizeAttribute = 6;
constexpr uint32_t kEdgeFlagAttribute = 7;
constexpr uint32_t kFirstTexCoordAttribute = 8;

// Never empty.
struct MatrixStack {
  Matrix& top() { return matrices.back(); }
  const Matrix& top() const { return matrices.back(); }

  std::vector<Matrix> matrices{1};
};

enum class MatrixMode : uint8_t { modelview, projection, texture };

struct ClipPlane {
  bool enabled = false;
  Vec4 equation{};  // In eye coordinates.
};

// Its position and direction are in eye coordinates.
struct Light {
  static constexpr float kNoCutoff = 180;

  bool enabled = false;
  Vec4 ambient{0, 0, 0, 1};
  Vec4 diffuse{0, 0, 0, 1};
  Vec4 specular{0, 0, 0, 1};
  Vec4 position{0, 0, 1, 0};
  Vec3 spot_direction{0, 0, -1};
  float spot_exponent = 0;
  float spot_cutoff = kNoCutoff;
  Vec3 attenuation{1, 0, 0};  // Constant, linear and quadratic.
};

enum class MaterialColor : uint8_t { ambient, diffuse, specular, emission };

struct Material {
  Vec4& operator[](MaterialColor which) { return colors[static_cast<size_t>(which)]; }
  const Vec4& operator[](MaterialColor which) const { return colors[static_cast<size_t>(which)]; }

  std::array<Vec4, 4> colors{{{0.2F, 0.2F, 0.2F, 1}, {0.8F, 0.8F, 0.8F, 1}, {0, 0, 0, 1}, {0, 0, 0, 1}}};
  float shininess = 0;
  // Bit i: colors[i] follows the vertex's colour while GL_COLOR_MATERIAL is on.
  uint8_t tracked = 0b0011;
};

struct Lighting {
  bool enabled = false;
  bool color_material = false;
  bool two_sided = false;
  bool local_viewer = false;
  bool separate_specular = false;
  Vec4 ambient{0.2F, 0.2F, 0.2F, 1};
  std::array<Light, kMaxLights> lights;
  std::array<Material, 2> materials;  // Front and back.
};

struct Points {
  bool smooth = false;
  bool sprites = false;
  float min_size = 0;
  float max_size = 1;
  Vec3 attenuation{1, 0, 0};
};

enum class FogMode : uint8_t { none, linear, exp, exp2 };

struct Fog {
  bool enabled = false;
  FogMode mode = FogMode::exp;
  float density = 1;
  float start = 0;
  float end = 1;
  Vec4 color{};
};

enum class TexGenMode : uint8_t { none, object_linear, eye_linear, sphere_map, normal_map, reflection_map };

// Of one coordinate.
struct TexGen {
  bool enabled = false;
  TexGenMode mode = TexGenMode::reflection_map;
  Vec4 object_plane{};
  Vec4 eye_plane{};
};

// ES 1.1 tables 3.17 to 3.19, for either the colour or the alpha.
struct Combiner {
  enum class Function : uint8_t {
    replace,
    modulate,
    add,
    add_signed,
    interpolate,
    subtract,
    dot3_rgb,
    dot3_rgba
  };
  // A value from `unit0` on names the texture of a unit (OES_texture_env_crossbar).
  enum class Source : uint8_t { texture, constant, primary_color, previous, unit0 };
  enum class Operand : uint8_t { color, one_minus_color, alpha, one_minus_alpha };

  size_t argument_count() const {
    return function == Function::replace ? 1 : function == Function::interpolate ? 3 : 2;
  }

  Function function = Function::modulate;
  std::array<Source, 3> sources{Source::texture, Source::previous, Source::constant};
  std::array<Operand, 3> operands{Operand::alpha, Operand::alpha, Operand::alpha};
  uint8_t scale = 1;
};

struct Environment {
  enum class Mode : uint8_t { replace, modulate, decal, blend, add, combine };

  Mode mode = Mode::modulate;
  Vec4 color{};
  Combiner rgb{.operands = {Combiner::Operand::color, Combiner::Operand::color, Combiner::Operand::alpha}};
  Combiner alpha;
  bool coord_replace = false;
};

struct FixedUnit {
  bool& is_on(TextureType type) { return enabled[static_cast<size_t>(type)]; }

  std::array<bool, kTextureTypeCount> enabled{};
  MatrixStack matrices;
  std::array<TexGen, 4> generators;
  Environment environment;
};

struct FixedState {
  explicit FixedState(const Limits& limits);

  // With the current colour in the places that follow it.
  Material material(size_t face) const;
  // Makes the current colour stay in those places, for when they stop following it.
  void keep_tracked_colors();

  // What an attribute reads while its array is disabled.
  std::array<Vec4, kMaxVertexAttributes> current;
  uint32_t client_active_unit = 0;

  MatrixMode matrix_mode = MatrixMode::modelview;
  MatrixStack modelview;
  MatrixStack projection;
  bool normalize = false;
  bool rescale_normal = false;
  std::array<ClipPlane, kMaxClipPlanes> clip_planes;
  Lighting lighting;
  bool flat_shading = false;

  Points points;
  std::array<FixedUnit, kMaxFixedUnits> units;
  Fog fog;
  bool alpha_test = false;
  gpu::CompareOp alpha_compare = gpu::CompareOp::always;
  float alpha_reference = 0;

  std::shared_ptr<FixedEngine> engine;  // Made by the first draw.
};

// The one that glActiveTexture has selected.
FixedUnit& active_unit(Context& gl);

}  // namespace paneless::gl
