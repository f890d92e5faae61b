// The built-in uniforms of the compatibility profile: GLSL 4.60 §7.4.1.
#include <cmath>
#include <numbers>

#include "gl/fixed/clamping.h"
#include "gl/fixed/values.h"

namespace paneless::gl {
namespace {

using enum MaterialColor;

// The structures below are lists of vectors, with their scalars four to a vector.

std::array<float, 7> point_parameters(const Context& gl, const Points& points) {
  const auto [constant, linear, quadratic] = points.attenuation;
  return {gl.render.point_size,
          points.min_size,
          points.max_size,
          gl.render.point_fade_threshold,
          constant,
          linear,
          quadratic};
}

std::array<Vec4, 5> material_parameters(const Material& material) {
  return {material[emission], material[ambient], material[diffuse], material[specular], {material.shininess}};
}

std::array<Vec4, 8> light_parameters(const Light& light) {
  Vec4 halfway = normalized(light.position);
  halfway[2] += 1;
  halfway = normalized(halfway);
  halfway[3] = 1;
  const auto [x, y, z] = light.spot_direction;
  const auto [constant, linear, quadratic] = light.attenuation;
  const float cosine = std::cos(light.spot_cutoff * std::numbers::pi_v<float> / 180);
  return {light.ambient,
          light.diffuse,
          light.specular,
          light.position,
          halfway,
          {x, y, z, light.spot_exponent},
          {light.spot_cutoff, cosine, constant, linear},
          {quadratic}};
}

Vec4 scene_color(const FixedState& state, size_t face) {
  const Material material = state.material(face);
  Vec4 color = material[diffuse];
  for (size_t i = 0; i < 3; ++i)
    color[i] = material[emission][i] + material[ambient][i] * state.lighting.ambient[i];
  return color;
}

std::array<Vec4, 3> light_products(const FixedState& state, size_t face, const Light& light) {
  const Material material = state.material(face);
  std::array products{light.ambient, light.diffuse, light.specular};
  for (size_t color = 0; color < products.size(); ++color) {
    for (size_t i = 0; i < 3; ++i) products[color][i] *= material.colors[color][i];
    products[color][3] = material.colors[color][3];  // A light's alpha has no part in lighting.
  }
  return products;
}

Vec4 as_used(const FixedState& state, const DrawInputs& draw, const Vec4& color) {
  return clamps(state.clamp_fragment_color, draw.target) ? clamped(color) : color;
}

std::array<Vec4, 2> fog_parameters(const Fog& fog, const Vec4& color) {
  return {color, {fog.density, fog.start, fog.end, 1 / (fog.end - fog.start)}};
}

std::array<Vec4, 3> upper_columns(const Matrix& matrix) {
  return {matrix.columns[0], matrix.columns[1], matrix.columns[2]};
}

using enum Dirty;

constexpr Flags<Dirty> kLitColors{fixed_current, fixed_lights};
constexpr Flags<Dirty> kClampedColors{fixed_values, framebuffer};

#define MATRICES(name, stale_after, matrix)                                                         \
  FIXED_VALUE(name, stale_after, matrix), FIXED_VALUE(name##Inverse, stale_after, inverse(matrix)), \
      FIXED_VALUE(name##Transpose, stale_after, transposed(matrix)),                                \
      FIXED_VALUE(name##InverseTranspose, stale_after, transposed(inverse(matrix)))
#define FACE(Side, face)                                                                      \
  FIXED_VALUE(gl_##Side##Material, fixed_current, material_parameters(state.material(face))), \
      FIXED_VALUE(gl_##Side##LightModelProduct, kLitColors, scene_color(state, face)),        \
      FIXED_VALUE(gl_##Side##LightProduct, kLitColors,                                        \
                  light_products(state, face, state.lighting.lights[i]))
#define PLANES(letter, coordinate)                                                                 \
  FIXED_VALUE(gl_EyePlane##letter, fixed_values, state.units[i].generators[coordinate].eye_plane), \
      FIXED_VALUE(gl_ObjectPlane##letter, fixed_values, state.units[i].generators[coordinate].object_plane)

constexpr FixedValue kValues[] = {
    MATRICES(gl_ModelViewMatrix, fixed_transform, state.modelview.top()),
    MATRICES(gl_ProjectionMatrix, fixed_transform, state.projection.top()),
    MATRICES(gl_ModelViewProjectionMatrix, fixed_transform, state.projection.top() * state.modelview.top()),
    MATRICES(gl_TextureMatrix, fixed_values, state.texture_matrices[i].top()),
    FIXED_VALUE(gl_NormalMatrix, fixed_transform, upper_columns(normal_matrix(state.modelview.top()))),
    FIXED_VALUE(gl_NormalScale, fixed_transform, normal_scale(normal_matrix(state.modelview.top()))),
    FIXED_VALUE(gl_ClipPlane, fixed_values, state.transform.clip_planes[i]),
    FIXED_VALUE(gl_Point, raster, point_parameters(gl, state.points)),
    FIXED_VALUE(gl_LightSource, fixed_lights, light_parameters(state.lighting.lights[i])),
    FIXED_VALUE(gl_LightModel, fixed_lights, state.lighting.ambient),
    FACE(Front, 0),
    FACE(Back, 1),
    PLANES(S, 0),
    PLANES(T, 1),
    PLANES(R, 2),
    PLANES(Q, 3),
    FIXED_VALUE(gl_TextureEnvColor, kClampedColors, as_used(state, draw, state.units[i].environment.color)),
    FIXED_VALUE(gl_Fog, kClampedColors, fog_parameters(state.fog, as_used(state, draw, state.fog.color))),
};

#undef PLANES
#undef FACE
#undef MATRICES

}  // namespace

const FixedValue& built_in_value(std::string_view name) {
  const auto* found = std::ranges::find(kValues, name, &FixedValue::name);
  if (found == std::end(kValues)) throw std::logic_error("no built-in uniform is named " + std::string(name));
  return *found;
}

}  // namespace paneless::gl
