#include "gl/fixed/key.h"

#include "gl/texture/texture.h"
#include "gl/vertex/vertex_array.h"

namespace paneless::gl {
namespace {

using Function = Combiner::Function;
using Source = Combiner::Source;
using Outline = VaryingKey::Outline;
using enum Combiner::Operand;

template <class Items, class Predicate>
uint8_t mask_of(const Items& items, Predicate holds) {
  uint8_t mask = 0;
  for (size_t i = 0; i < items.size(); ++i) mask |= holds(items[i]) << i;
  return mask;
}

// ES 1.1 tables 3.15 and 3.16, with the texture's missing channels as table 3.14 fills them in.
std::pair<Combiner, Combiner> combiners_of(const Environment& environment, const StoredImage& image) {
  using enum Environment::Mode;
  using enum Combiner::Source;
  const bool has_color = image.format->format != GL_ALPHA;
  const Combiner same_rgb{Function::replace, {previous}, {color}};
  const Combiner same_alpha{Function::replace, {previous}};
  const Combiner product{Function::modulate, {previous, texture}};
  switch (environment.mode) {
    case replace:
      return {has_color ? Combiner{Function::replace, {texture}, {color}} : same_rgb,
              image.bits(3) ? Combiner{Function::replace, {texture}} : same_alpha};
    case modulate:
      return {has_color ? Combiner{Function::modulate, {previous, texture}, {color, color}} : same_rgb,
              product};
    case decal:
      return {{Function::interpolate, {texture, previous, texture}, {color, color, alpha}}, same_alpha};
    case blend:
      return {{Function::interpolate, {constant, previous, texture}, {color, color, color}}, product};
    case add: return {{Function::add, {previous, texture}, {color, color}}, product};
    default: break;
  }
  Combiner of_alpha = environment.rgb.function == Function::dot3_rgba ? environment.rgb : environment.alpha;
  of_alpha.scale = environment.alpha.scale;
  return {environment.rgb, of_alpha};
}

// Clears the arguments that are not used, and names the unit of each texture. Returns those units.
uint8_t settle(Combiner& combiner, uint32_t unit) {
  constexpr auto kUnit0 = static_cast<uint32_t>(Source::unit0);
  uint8_t units = 0;
  for (size_t i = 0; i < combiner.sources.size(); ++i) {
    Source& source = combiner.sources[i];
    if (i >= combiner.argument_count()) {
      source = {};
      combiner.operands[i] = {};
      continue;
    }
    if (source == Source::texture) source = static_cast<Source>(kUnit0 + unit);
    if (source >= Source::unit0) units |= 1 << (static_cast<uint32_t>(source) - kUnit0);
  }
  return units;
}

void describe_texturing(Context& gl, FragmentKey& key) {
  // A unit whose texture is incomplete is as if it were off (§3.7.9).
  std::array<const Texture*, kMaxFixedUnits> textures{};
  for (GLint i = 0; i < gl.limits.fixed_texture_units; ++i) {
    if (const auto type = enabled_type(gl.fixed->units[i])) textures[i] = complete_texture(gl, i, {*type});
  }
  const uint8_t usable = mask_of(textures, [](const Texture* texture) { return texture != nullptr; });
  for (const uint32_t i : SetBits(usable)) {
    const Texture& texture = *textures[i];
    auto [rgb, alpha] = combiners_of(gl.fixed->units[i].environment, texture.image(texture.levels().first));
    const uint8_t read = settle(rgb, i) | settle(alpha, i);
    if (read & ~usable) continue;
    key.units[i].rgb = rgb;
    key.units[i].alpha = alpha;
    key.combining_units |= 1 << i;
    key.sampled_units |= read;
  }
  for (const uint32_t i : SetBits(key.sampled_units)) key.units[i].type = textures[i]->type;
}

// Logic ops apply to neither floats nor sRGB.
bool shader_does_logic_op(const Context& gl, const gpu::RenderTarget& target) {
  if (!gl.render.color_logic_op || gl.device().has(gpu::Capability::logic_op) || !target.colors[0].image)
    return false;
  const gpu::FormatInfo& format = gpu::info(target.colors[0].format());
  return format.encoding() == gpu::Encoding::unorm && !format.srgb;
}

FragmentKey fragment_key(Context& gl, Outline outline, const gpu::RenderTarget& target) {
  const FixedState& state = *gl.fixed;
  FragmentKey key;
  describe_texturing(gl, key);
  if (outline == Outline::sprite) {
    key.sprite_units = key.sampled_units & mask_of(state.points.coord_replace, std::identity());
  }
  if (state.fog.enabled) key.fog = state.fog.mode;
  key.alpha_to_one = gl.render.sample_alpha_to_one && gl.render.is_multisampling(target);
  key.alpha_makes_coverage = key.alpha_to_one && gl.render.sample_alpha_to_coverage;
  if (state.alpha_test.enabled) key.alpha_compare = state.alpha_test.compare;
  if (shader_does_logic_op(gl, target)) key.logic_op = gl.render.logic_op;
  return key;
}

// §3.3.1 to §3.3.3, and §3.4.2
Outline outline_of(const Context& gl, Figure figure, const gpu::RenderTarget& target) {
  const Points& points = gl.fixed->points;
  if (figure == Figure::lines) return gl.render.smooths_lines(target) ? Outline::smooth : Outline::plain;
  if (figure != Figure::points) return Outline::plain;
  if (points.sprites) return Outline::sprite;
  if (gl.render.is_multisampling(target)) return Outline::round;
  return points.smooth ? Outline::smooth : Outline::plain;
}

LightingKey lighting_key(const Lighting& lighting, bool back_colors) {
  LightingKey key{true, lighting.local_viewer,
                  mask_of(lighting.lights, [](const Light& light) { return light.enabled; })};
  for (const uint32_t i : SetBits(key.lights)) {
    key.positional |= (lighting.lights[i].position[3] != 0) << i;
    key.spots |= (lighting.lights[i].spot_cutoff != Light::kNoCutoff) << i;
  }
  key.tracked = {lighting.tracked(0), back_colors ? lighting.tracked(1) : uint8_t{0}};
  return key;
}

VertexKey vertex_key(const Context& gl, const VaryingKey& varyings) {
  const FixedState& state = *gl.fixed;
  VertexKey key;
  if (state.lighting.enabled) key.lighting = lighting_key(state.lighting, varyings.back_colors);
  bool uses_normal = state.lighting.enabled;
  for (const uint32_t unit : SetBits(varyings.tex_coords)) {
    for (size_t i = 0; i < 4; ++i) {
      const TexGen& generator = state.units[unit].generators[i];
      if (generator.enabled) key.generators[unit][i] = generator.mode;
      uses_normal |= key.generators[unit][i] >= TexGenMode::normal_map;
    }
  }
  key.normalize = uses_normal && state.transform.normalize;
  const bool uses_color = !state.lighting.enabled || state.lighting.color_material;
  key.arrays = gl.vertices.array->conventional_arrays() &
               (1 << kPositionAttribute | uses_normal << kNormalAttribute | uses_color << kColorAttribute |
                (varyings.figure == Figure::points) << kPointSizeAttribute |
                varyings.tex_coords << kFirstTexCoordAttribute);
  return key;
}

}  // namespace

std::optional<TextureType> enabled_type(const FixedUnit& unit) {
  using enum TextureType;
  for (const TextureType type : {external, cube_map, texture_3d, texture_2d}) {
    if (unit.enabled[static_cast<size_t>(type)]) return type;
  }
  return std::nullopt;
}

FixedKey key_of(Context& gl, Figure figure, const gpu::RenderTarget& target) {
  const FixedState& state = *gl.fixed;
  FixedKey key;
  VaryingKey& varyings = key.varyings;
  varyings.figure = figure;
  varyings.outline = outline_of(gl, figure, target);
  key.fragment = fragment_key(gl, varyings.outline, target);
  varyings.fog_distance = state.fog.enabled;
  varyings.tex_coords = key.fragment.sampled_units & ~key.fragment.sprite_units;
  if (figure == Figure::rectangles) return key;

  varyings.flat = state.lighting.flat_shading && figure != Figure::points;
  varyings.back_colors = state.lighting.enabled && state.lighting.two_sided && figure == Figure::triangles;
  varyings.secondary_color = state.lighting.enabled && state.lighting.separate_specular;
  varyings.clip_planes = mask_of(gl.render.clip_distances, std::identity());
  key.vertex = vertex_key(gl, varyings);
  return key;
}

}  // namespace paneless::gl
