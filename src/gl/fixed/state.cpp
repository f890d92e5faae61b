#include "gl/fixed/state.h"

#include "gl/context.h"

namespace paneless::gl {
namespace {

Material with_color(Material material, const Vec4& color) {
  for (const uint32_t i : SetBits(material.tracked)) material.colors[i] = color;
  return material;
}

}  // namespace

FixedState::FixedState(const Limits& limits) {
  current.fill({0, 0, 0, 1});
  current[kNormalAttribute] = {0, 0, 1, 1};
  current[kColorAttribute] = current[kPointSizeAttribute] = {1, 1, 1, 1};
  current[kColorIndexAttribute] = current[kEdgeFlagAttribute] = {1, 0, 0, 1};
  lighting.lights[0].diffuse = lighting.lights[0].specular = {1, 1, 1, 1};
  points.max_size = limits.point_size[1];
}

Material FixedState::material(size_t face) const {
  const Material& stored = lighting.materials[face];
  return lighting.color_material ? with_color(stored, current[kColorAttribute]) : stored;
}

void FixedState::keep_tracked_colors() {
  for (Material& material : lighting.materials) material = with_color(material, current[kColorAttribute]);
}

FixedUnit& active_unit(Context& gl) {
  return gl.fixed->units[gl.textures.active_unit];
}

}  // namespace paneless::gl
