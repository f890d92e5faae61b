#include "gl/fixed/values.h"

#include <charconv>
#include <cmath>
#include <numbers>

#include "gl/fixed/alpha_test.h"
#include "gl/fixed/key.h"
#include "gl/texture/texture.h"

namespace paneless::gl {
namespace {

using enum MaterialColor;

// §2.10.3. Rescaling is a factor of the matrix, so it needs no program of its own.
std::array<Vec4, 3> normal_transform(const FixedState& state) {
  const Matrix matrix = normal_matrix(state.modelview.top());
  const float scale = state.transform.rescale_normal ? normal_scale(matrix) : 1;
  const auto [x, y, z, unused] = (matrix * Matrix::scaling({scale, scale, scale})).columns;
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

using enum Dirty;

constexpr FixedValue kValues[] = {
    FIXED_VALUE(current, fixed_current, state.current[i]),
    FIXED_VALUE(modelview_projection, fixed_transform, state.projection.top() * state.modelview.top()),
    FIXED_VALUE(modelview, fixed_transform, state.modelview.top()),
    FIXED_VALUE(normal_matrix, fixed_transform, normal_transform(state)),
    FIXED_VALUE(clip_plane, fixed_values, state.transform.clip_planes[i]),

    FIXED_VALUE(scene_ambient, fixed_lights, state.lighting.ambient),
    FIXED_VALUE(light_ambient, fixed_lights, state.lighting.lights[i].ambient),
    FIXED_VALUE(light_diffuse, fixed_lights, state.lighting.lights[i].diffuse),
    FIXED_VALUE(light_specular, fixed_lights, state.lighting.lights[i].specular),
    FIXED_VALUE(light_place, fixed_lights, place_of(state.lighting.lights[i])),
    FIXED_VALUE(light_cone, fixed_lights, cone_of(state.lighting.lights[i])),
    FIXED_VALUE(light_falloff, fixed_lights,
                extended(state.lighting.lights[i].attenuation, state.lighting.lights[i].spot_exponent)),
    FIXED_VALUE(material_ambient, fixed_current, state.lighting.materials[i][ambient]),
    FIXED_VALUE(material_diffuse, fixed_current, state.lighting.materials[i][diffuse]),
    FIXED_VALUE(material_specular, fixed_current, state.lighting.materials[i][specular]),
    FIXED_VALUE(material_emission, fixed_current, state.lighting.materials[i][emission]),
    FIXED_VALUE(shininess, fixed_current, Vec4{state.lighting.materials[i].shininess}),

    FIXED_VALUE(point_attenuation, fixed_values, extended(state.points.attenuation)),
    FIXED_VALUE(
        point_bounds, fixed_values,
        Vec4{state.points.min_size, state.points.max_size, gl.limits.point_size[0], gl.limits.point_size[1]}),
    FIXED_VALUE(line_width, raster, Vec4{std::min(gl.render.line_width, gl.limits.smooth_line_width[1])}),
    FIXED_VALUE(viewport, viewport, gl.render.viewports[0].area),
    FIXED_VALUE(rectangle, fixed_current, clip_rectangle(gl, draw)),
    FIXED_VALUE(rectangle_depth, fixed_current, Vec4{clamp_to_unit(draw.rectangle.z) * 2 - 1}),
    FIXED_VALUE(crop, textures, crop_of(gl, i)),

    // The planes count four to a unit.
    FIXED_VALUE(object_plane, fixed_values, state.units[i / 4].generators[i % 4].object_plane),
    FIXED_VALUE(eye_plane, fixed_values, state.units[i / 4].generators[i % 4].eye_plane),
    FIXED_VALUE(texture_matrix, fixed_values, state.texture_matrices[i].top()),
    FIXED_VALUE(environment_color, fixed_values, state.units[i].environment.color),
    FIXED_VALUE(fog_color, fixed_values, state.fog.color),
    FIXED_VALUE(fog_factors, fixed_values, factors_of(state.fog)),
    FIXED_VALUE(stipple, fixed_values, state.polygon_stipple),
    FIXED_VALUE(alpha_test, (Flags{fixed_values, framebuffer}), alpha_threshold(state, draw.target)),
    FIXED_VALUE(channel_maxima, framebuffer, channel_maxima(draw)),
};

}  // namespace

std::pair<const FixedValue*, uint32_t> numbered_value(std::string_view name) {
  const size_t length = name.find_last_not_of("0123456789") + 1;
  const auto* found = std::ranges::find(kValues, name.substr(0, length), &FixedValue::name);
  if (found == std::end(kValues))
    throw std::logic_error("no fixed-function value is named " + std::string(name));
  uint32_t index = 0;
  std::from_chars(name.data() + length, name.data() + name.size(), index);
  return {found, index};
}

}  // namespace paneless::gl
