// The state of the fixed-function stages: ES 1.1 tables 6.3 to 6.15, and GL 2.1 tables 6.9 to 6.21. It is
// grouped as glPushAttrib copies it.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "base/flags.h"
#include "gl/fixed/matrix.h"
#include "gl/texture/bindings.h"
#include "gpu/memory/block.h"

namespace paneless::gl {

class Context;
class FixedEngine;
class LinkedProgram;

constexpr uint32_t kMaxLights = 8;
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
// By its name in GLSL.
uint32_t conventional_attribute(std::string_view name);

// Never empty.
struct MatrixStack {
  Matrix& top() { return matrices.back(); }
  const Matrix& top() const { return matrices.back(); }

  std::vector<Matrix> matrices{1};
};

enum class MatrixMode : uint8_t { modelview, projection, texture };

struct Transform {
  MatrixMode matrix_mode = MatrixMode::modelview;
  bool normalize = false;
  bool rescale_normal = false;
  std::array<Vec4, kMaxClipDistances>
      clip_planes{};  // In eye coordinates. They share the distances' switches.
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
  Vec3 color_indices{0, 1, 1};  // Only stored.
};

// Where the material differs between the vertices of a draw, each of its parts can have an array: the colours
// of the front, those of the back, and the two shininesses. They are generic ones, as no fixed stage reads
// those.
constexpr uint32_t kFirstMaterialArray = 1;
constexpr uint32_t kShininessPart = 8;

struct Lighting {
  // Bit i: colour i of the face's material follows the vertex's colour.
  uint8_t tracked(size_t face) const {
    return color_material && (static_cast<unsigned>(tracked_faces) >> face & 1) ? tracked_colors : 0;
  }

  bool enabled = false;
  bool flat_shading = false;
  GLenum clamp_vertex_color = GL_TRUE;
  bool color_material = false;
  gpu::CullMode tracked_faces = gpu::CullMode::both;
  uint8_t tracked_colors = 0b0011;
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
  std::array<bool, kMaxFixedUnits> coord_replace{};
  float min_size = 0;
  float max_size = 1;
  Vec3 attenuation{1, 0, 0};
};

struct LineStipple {
  bool enabled = false;
  GLint factor = 1;
  GLushort pattern = 0xffff;
};

enum class FogMode : uint8_t { none, linear, exp, exp2 };

struct Fog {
  bool enabled = false;
  FogMode mode = FogMode::exp;
  float density = 1;
  float start = 0;
  float end = 1;
  Vec4 color{};
  float index = 0;  // Only stored.
  bool reads_coordinate = false;
  bool color_sum = false;
};

struct AlphaTest {
  bool enabled = false;
  gpu::CompareOp compare = gpu::CompareOp::always;
  float reference = 0;
};

enum class TexGenMode : uint8_t { none, object_linear, eye_linear, normal_map, reflection_map, sphere_map };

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
    dot3_rgba,
    // Those of EXT_texture_env_dot3.
    unscaled_dot3_rgb,
    unscaled_dot3_rgba,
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
  float lod_bias = 0;
};

struct FixedUnit {
  static FixedUnit initial(const FeatureSet& features);
  bool& is_on(TextureType type) { return enabled[static_cast<size_t>(type)]; }

  std::array<bool, kTextureTypeCount> enabled{};
  std::array<TexGen, 4> generators;
  Environment environment;
};

// The geometry stage of legacy/outlines, and what the other stages need to know of it.
struct OutlineStage {
  LinkedProgram* program = nullptr;
  gpu::BufferRange records;
  bool takes_lines = false;  // Or else polygons.
  bool makes_points = false;
  bool smooths_edges = false;
  bool stipples_lines = false;
};

// What the fixed fragment stage takes from a picture, for glDrawPixels.
enum class PictureInput : uint8_t { none, colors, depths };

// How the driver's own draws depart from the state. Mark Dirty::program after a change.
struct Detour {
  // Replaces all stages before the rasterizer.
  LinkedProgram* stand_in = nullptr;
  PictureInput picture{};  // It is in kPictureUnit, and lies where the stand-in's `place` says.
  // Transform feedback gets a shader::ReportedVertex for each vertex, and there is no fragment stage.
  bool reports_vertices = false;
  uint16_t material_arrays = 0;  // A bit for each part that has one.
  OutlineStage outline_stage;
};

struct FixedState {
  FixedState(const Limits& limits, const FeatureSet& features);

  // With the current colour in the places that follow it.
  Material material(size_t face) const;
  // Makes the current colour stay in those places, for when they stop following it.
  void keep_tracked_colors();

  // What an attribute reads while its array is disabled.
  std::array<Vec4, kMaxVertexAttributes> current;
  uint32_t client_active_unit = 0;

  MatrixStack modelview;
  MatrixStack projection;
  std::array<MatrixStack, kMaxFixedUnits> texture_matrices;
  Transform transform;
  Lighting lighting;
  bool two_sided_shaders = false;

  Points points;
  LineStipple line_stipple;
  bool stipples_polygons = false;
  std::array<uint32_t, 32> polygon_stipple;  // The bottom row is the first, and the left pixel is bit 0.

  std::vector<FixedUnit>
      units;  // One for each image unit. Those after kMaxFixedUnits only bias shaders' lookups.
  Fog fog;
  AlphaTest alpha_test;
  GLenum clamp_fragment_color = GL_FIXED_ONLY;

  Detour detour;
  std::shared_ptr<FixedEngine> engine;  // Made by the first draw.
};

// The one that glActiveTexture has selected.
FixedUnit& active_unit(Context& gl);
// False, with the error, if that is one of those that only shaders have.
bool check_active_unit(Context& gl);

}  // namespace paneless::gl
