#include "gl/fixed/state.h"

#include "gl/context/context.h"

namespace paneless::gl {

uint32_t conventional_attribute(std::string_view name) {
  constexpr std::pair<std::string_view, uint32_t> kNames[] = {{"gl_Vertex", kPositionAttribute},
                                                              {"gl_Normal", kNormalAttribute},
                                                              {"gl_Color", kColorAttribute},
                                                              {"gl_SecondaryColor", kSecondaryColorAttribute},
                                                              {"gl_FogCoord", kFogCoordAttribute}};
  for (const auto& [known, attribute] : kNames) {
    if (known == name) return attribute;
  }
  return kFirstTexCoordAttribute + name.back() - '0';
}

FixedUnit FixedUnit::initial(const FeatureSet& features) {
  FixedUnit unit;
  if (!features.any(compat)) return unit;
  for (TexGen& generator : unit.generators) generator.mode = TexGenMode::eye_linear;
  for (const size_t i : {0, 1}) unit.generators[i].object_plane[i] = unit.generators[i].eye_plane[i] = 1;
  return unit;
}

FixedState::FixedState(const Limits& limits, const FeatureSet& features)
    : units(features.any(compat) ? limits.combined.texture_units : kMaxFixedUnits,
            FixedUnit::initial(features)) {
  current.fill({0, 0, 0, 1});
  current[kNormalAttribute] = {0, 0, 1, 1};
  current[kColorAttribute] = current[kPointSizeAttribute] = {1, 1, 1, 1};
  current[kColorIndexAttribute] = current[kEdgeFlagAttribute] = {1, 0, 0, 1};
  lighting.lights[0].diffuse = lighting.lights[0].specular = {1, 1, 1, 1};
  points.max_size = limits.point_size[1];
  polygon_stipple.fill(~0U);
  if (!features.any(compat)) clamp_fragment_color = GL_TRUE;
}

Material FixedState::material(size_t face) const {
  Material material = lighting.materials[face];
  for (const uint32_t i : SetBits(lighting.tracked(face))) material.colors[i] = current[kColorAttribute];
  return material;
}

void FixedState::keep_tracked_colors() {
  for (const uint32_t face : SetBits(static_cast<uint32_t>(lighting.tracked_faces))) {
    for (const uint32_t i : SetBits(lighting.tracked_colors))
      lighting.materials[face].colors[i] = current[kColorAttribute];
  }
}

FixedUnit& active_unit(Context& gl) {
  return gl.fixed->units[gl.textures.active_unit];
}

bool check_active_unit(Context& gl) {
  return gl.textures.active_unit < kMaxFixedUnits ||
         gl.fail(GL_INVALID_OPERATION, "the active texture unit, %u, is only for shaders",
                 gl.textures.active_unit);
}

}  // namespace paneless::gl
