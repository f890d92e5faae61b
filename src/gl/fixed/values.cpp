#include "gl/fixed/values.h"

#include <cmath>
#include <numbers>

#include "gl/fixed/clamping.h"
#include "gl/fixed/key.h"
#include "gl/texture/texture.h"

namespace paneless::gl {
namespace {

using enum MaterialColor;

// §2.10.3. Rescaling is a factor of the matrix, so it needs no program of its own.
std::array<Vec4, 3> normal_transform(const FixedState& state) {
  auto [x, y, z, unused] = normal_matrix(state.modelview.top()).columns;
  const float size = state.transform.rescale_normal ? length({x[2], y[2], z[2]}) : 0;
  for (size_t i = 0; size > 0 && i < 3; ++i) {
    for (Vec4* column : {&x, &y, &z}) (*column)[i] /= size;
  }
  return {x, y, z};
}

// A point; or for a light at infinity, the direction to it.
Vec4 place_of(const Light& light) {
  const auto [x, y, z, w] = light.position;
  return w != 0 ? Vec4{x / w, y / w, z / w, 1} : normalized(light.position);
}

Vec4 cone_of(const Light& light) {
  const auto [x, y, z] = light.spot_direction;
  Vec4 cone = normalized({x, y, z});
  cone[3] = std::cos(light.spot_cutoff * std::numbers::pi_v<float> / 180);
  return cone;
}

Vec4 extended(const Vec3& vector, float w = 0) {
  return {vector[0], vector[1], vector[2], w};
}

// The linear factor is x * distance + y.
Vec4 factors_of(const Fog& fog) {
  const float scale = fog.end != fog.start ? 1 / (fog.end - fog.start) : 1;
  return {-scale, fog.end * scale, fog.density};
}

Vec4 to_vector(const gpu::Rect& rect) {
  return {static_cast<float>(rect.x), static_cast<float>(rect.y), static_cast<float>(rect.width),
          static_cast<float>(rect.height)};
}

// The corner and the size of a rectangle in clip coordinates, under the largest viewport.
Vec4 clip_rectangle(const Context& gl, const DrawInputs& draw) {
  const auto [x, y, z, width, height] = draw.rectangle;
  const float scale = 2 / static_cast<float>(gl.limits.renderbuffer_size);
  return {x * scale - 1, y * scale - 1, width * scale, height * scale};
}

Vec4 crop_of(Context& gl, uint32_t unit) {
  const Texture& texture =
      *gl.textures.bound(unit, enabled_type(gl.fixed->units[unit]).value_or(TextureType{}));
  const Vec4 size = to_vector(gpu::Rect::of(texture.image(texture.levels().first).extent));
  const auto [u, v, width, height] = texture.crop;
  const Vec4 crop = to_vector({u, v, width, height});
  return {crop[0] / size[2], crop[1] / size[3], crop[2] / size[2], crop[3] / size[3]};
}

// The largest value of each channel of the colour buffer.
Vec4 channel_maxima(const DrawInputs& draw) {
  const gpu::FormatInfo& format = gpu::info(draw.target.colors[0].format());
  const auto largest = [](uint32_t bits) { return static_cast<float>(std::max((1U << bits) - 1, 1U)); };
  return {largest(format.red_bits), largest(format.green_bits), largest(format.blue_bits),
          largest(format.alpha_bits)};
}

// The expression can use `gl`, `state`, `draw` and `i`.
#define VALUE(name, type, stale_after, ...)                                                             \
  FixedValue {                                                                                          \
#name, FixedValue::Type::type, stale_after,                                                           \
        [](Context& gl, [[maybe_unused]] const DrawInputs& draw, [[maybe_unused]] uint32_t i, std::byte* to) { \
          [[maybe_unused]] const FixedState& state = *gl.fixed;                                           \
          const auto value = __VA_ARGS__;                                                                 \
          static_assert(sizeof value == sizeof(Vec4) * static_cast<size_t>(FixedValue::Type::type));      \
          store_unaligned(to, value);                                                                     \
        } \
  }

using enum Dirty;

constexpr FixedValue kValues[] = {
    VALUE(current, vec4, fixed_current, state.current[i]),
    VALUE(modelview_projection, mat4, fixed_transform, state.projection.top() * state.modelview.top()),
    VALUE(modelview, mat4, fixed_transform, state.modelview.top()),
    VALUE(normal_matrix, mat3, fixed_transform, normal_transform(state)),
    VALUE(clip_plane, vec4, fixed_values, state.transform.clip_planes[i]),

    VALUE(scene_ambient, vec4, fixed_lights, state.lighting.ambient),
    VALUE(light_ambient, vec4, fixed_lights, state.lighting.lights[i].ambient),
    VALUE(light_diffuse, vec4, fixed_lights, state.lighting.lights[i].diffuse),
    VALUE(light_specular, vec4, fixed_lights, state.lighting.lights[i].specular),
    VALUE(light_place, vec4, fixed_lights, place_of(state.lighting.lights[i])),
    VALUE(light_cone, vec4, fixed_lights, cone_of(state.lighting.lights[i])),
    VALUE(light_falloff, vec4, fixed_lights,
          extended(state.lighting.lights[i].attenuation, state.lighting.lights[i].spot_exponent)),
    VALUE(material_ambient, vec4, fixed_current, state.lighting.materials[i][ambient]),
    VALUE(material_diffuse, vec4, fixed_current, state.lighting.materials[i][diffuse]),
    VALUE(material_specular, vec4, fixed_current, state.lighting.materials[i][specular]),
    VALUE(material_emission, vec4, fixed_current, state.lighting.materials[i][emission]),
    VALUE(shininess, vec4, fixed_current, Vec4{state.lighting.materials[i].shininess}),

    VALUE(point_attenuation, vec4, fixed_values, extended(state.points.attenuation)),
    VALUE(
        point_bounds, vec4, fixed_values,
        Vec4{state.points.min_size, state.points.max_size, gl.limits.point_size[0], gl.limits.point_size[1]}),
    VALUE(line_width, vec4, raster, Vec4{std::min(gl.render.line_width, gl.limits.smooth_line_width[1])}),
    VALUE(viewport, vec4, viewport, gl.render.viewports[0].area),
    VALUE(rectangle, vec4, fixed_current, clip_rectangle(gl, draw)),
    VALUE(rectangle_depth, vec4, fixed_current, Vec4{clamp_to_unit(draw.rectangle.z) * 2 - 1}),
    VALUE(crop, vec4, textures, crop_of(gl, i)),

    // The planes count four to a unit.
    VALUE(object_plane, vec4, fixed_values, state.units[i / 4].generators[i % 4].object_plane),
    VALUE(eye_plane, vec4, fixed_values, state.units[i / 4].generators[i % 4].eye_plane),
    VALUE(texture_matrix, mat4, fixed_values, state.texture_matrices[i].top()),
    VALUE(environment_color, vec4, fixed_values, clamped(state.units[i].environment.color)),
    VALUE(fog_color, vec4, fixed_values, clamped(state.fog.color)),
    VALUE(fog_factors, vec4, fixed_values, factors_of(state.fog)),
    VALUE(alpha_reference, vec4, fixed_values,
          Vec4{std::round(clamp_to_unit(state.alpha_test.reference) * 255)}),
    VALUE(channel_maxima, vec4, framebuffer, channel_maxima(draw)),
};

#undef VALUE

}  // namespace

const FixedValue& fixed_value(std::string_view name) {
  const auto* found = std::ranges::find(kValues, name, &FixedValue::name);
  if (found == std::end(kValues))
    throw std::logic_error("no fixed-function value is named " + std::string(name));
  return *found;
}

}  // namespace paneless::gl
