// All of the fixed-function state that shapes a program. What has no effect is left at zero, and nothing is
// padded, so that states which draw alike have the same bytes.
#pragma once

#include <cstring>

#include "gl/fixed/state.h"
#include "gl/program/executable.h"

namespace paneless::gl {

class Context;

// What a draw is made of. Rectangles are those of OES_draw_texture.
enum class Figure : uint8_t { points, lines, triangles, rectangles };

constexpr Figure figure_of(PrimitiveKind kind) {
  if (kind == PrimitiveKind::points) return Figure::points;
  return kind == PrimitiveKind::lines || kind == PrimitiveKind::lines_adjacency ? Figure::lines
                                                                                : Figure::triangles;
}

// The unit whose texture is a copy of the colour buffer, for a logic op that the device cannot do.
constexpr uint32_t kBackdropUnit = kMaxFixedUnits;
constexpr uint32_t kPictureUnit = kBackdropUnit + 1;  // See Detour.

// What passes between the stages. Either stage can be written from this and its own key alone.
struct VaryingKey {
  // Points and lines that are `round` or `smooth` get their outline from the fragment stage.
  enum class Outline : uint8_t { plain, sprite, round, smooth };
  // A depth has a sign, as only then is it linear.
  enum class FogInput : uint8_t { none, depth, distance, coordinate };

  bool is_paired() const { return has_vertex_stage && has_fragment_stage; }

  bool has_vertex_stage = false;  // Or else that is a shader, as is the next.
  bool has_fragment_stage = false;
  Figure figure{};
  Outline outline{};
  bool back_colors = false;
  bool secondary_color = false;
  FogInput fog{};
  uint8_t clip_planes = 0;  // Those that discard fragments, on a device with no clip distances.
  uint8_t tex_coords = 0;
};

// Its masks have a bit for each light.
struct LightingKey {
  bool enabled = false;
  bool local_viewer = false;
  bool separate_specular = false;
  bool two_sided = false;
  uint8_t lights = 0;
  uint8_t positional = 0;
  uint8_t spots = 0;
  std::array<uint8_t, 2> tracked{};  // Lighting::tracked() of each face.
};

struct VertexKey {
  uint16_t arrays = 0;  // The other attributes are uniforms, so that draws which differ in them can merge.
  bool normalize = false;
  bool clips = false;
  LightingKey lighting;
  bool sizes_points = false;
  uint16_t material_arrays = 0;  // Those of the Detour that it reads.
  std::array<std::array<TexGenMode, 4>, kMaxFixedUnits> generators{};
};

struct Lookup {
  TextureType type{};
  bool compares = false;
  shader::DepthMode depth_mode{};
};

// Every mode is put as a pair of combiners, whose sources name their unit.
struct UnitKey {
  Lookup lookup;
  Combiner rgb{{}, {}, {}, 0};
  Combiner alpha{{}, {}, {}, 0};
};

struct FragmentKey {
  PictureInput picture{};
  uint8_t sampled_units = 0;
  uint8_t combining_units = 0;
  std::array<UnitKey, kMaxFixedUnits> units;
  FogMode fog{};
  bool keeps_colors = false;  // Otherwise they are clamped.
  bool alpha_to_one = false;
  gpu::CompareOp alpha_compare = gpu::CompareOp::always;
  gpu::LogicOp logic_op = gpu::LogicOp::copy;
};

struct FixedKey {
  VertexKey vertex;
  VaryingKey varyings;
  FragmentKey fragment;
  uint8_t padding = 0;

  bool operator==(const FixedKey& other) const { return std::memcmp(this, &other, sizeof other) == 0; }
};

template <class Items, class Predicate = std::identity>
uint8_t mask_of(const Items& items, Predicate holds = {}) {
  uint8_t mask = 0;
  for (size_t i = 0; i < items.size(); ++i) mask |= static_cast<bool>(holds(items[i])) << i;
  return mask;
}

// The type of texture that a unit has switched on, of several the one that takes precedence.
std::optional<TextureType> enabled_type(const FixedUnit& unit);

// Whether any of the draw is rasterized as points.
bool makes_points(const Context& gl, Figure figure);

// From the base format of a depth texture.
shader::DepthMode depth_mode_of(GLenum format);

// Whether the texture units are as the key says.
bool has_texturing_of(Context& gl, const FragmentKey& key);
// Of the stages that `shaders` lacks. `target` is what the draw renders to.
FixedKey key_of(Context& gl, const Shading& shaders, Figure figure, const gpu::RenderTarget& target);

}  // namespace paneless::gl
