// All of the fixed-function state that shapes a program. What has no effect is left at zero, and nothing is
// padded, so that states which draw alike have the same bytes.
#pragma once

#include <cstring>

#include "gl/fixed/state.h"

namespace paneless::gl {

class Context;

// What a draw is made of. Rectangles are those of OES_draw_texture.
enum class Figure : uint8_t { points, lines, triangles, rectangles };

// The unit whose texture is a copy of the colour buffer, for a logic op that the device cannot do.
constexpr uint32_t kBackdropUnit = kMaxFixedUnits;

// What passes between the stages. Either stage can be written from this and its own key alone.
struct VaryingKey {
  // Points and lines that are not `plain` get their outline from the fragment stage.
  enum class Outline : uint8_t { plain, sprite, round, smooth };

  Figure figure{};
  Outline outline{};
  bool flat = false;
  bool back_colors = false;
  bool secondary_color = false;
  bool fog_distance = false;
  uint8_t clip_planes = 0;
  uint8_t tex_coords = 0;
};

// Its masks have a bit for each light.
struct LightingKey {
  bool enabled = false;
  bool local_viewer = false;
  uint8_t lights = 0;
  uint8_t positional = 0;
  uint8_t spots = 0;
  std::array<uint8_t, 2> tracked{};  // Material::tracked of each face.
};

struct VertexKey {
  uint16_t arrays = 0;  // The other attributes are uniforms, so that draws which differ in them can merge.
  bool normalize = false;
  LightingKey lighting;
  std::array<std::array<TexGenMode, 4>, kMaxFixedUnits> generators{};
};

// Every mode is put as a pair of combiners, whose sources name their unit.
struct UnitKey {
  TextureType type{};
  Combiner rgb{{}, {}, {}, 0};
  Combiner alpha{{}, {}, {}, 0};
};

struct FragmentKey {
  uint8_t sampled_units = 0;
  uint8_t combining_units = 0;
  uint8_t sprite_units = 0;
  std::array<UnitKey, kMaxFixedUnits> units;
  FogMode fog{};
  bool alpha_to_one = false;
  bool alpha_makes_coverage = false;
  gpu::CompareOp alpha_compare = gpu::CompareOp::always;
  gpu::LogicOp logic_op = gpu::LogicOp::copy;
};

struct FixedKey {
  VaryingKey varyings;
  VertexKey vertex;
  FragmentKey fragment;

  bool operator==(const FixedKey& other) const { return std::memcmp(this, &other, sizeof other) == 0; }
};

// The type of texture that a unit has switched on, of several the one that takes precedence.
std::optional<TextureType> enabled_type(const FixedUnit& unit);

// `target` is what the draw renders to.
FixedKey key_of(Context& gl, Figure figure, const gpu::RenderTarget& target);

}  // namespace paneless::gl
