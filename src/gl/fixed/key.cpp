#include "gl/fixed/key.h"

#include "gl/fixed/alpha_test.h"
#include "gl/fixed/clamping.h"
#include "gl/texture/texture.h"
#include "gl/vertex/vertex_array.h"
#include "shader/link/colors.h"

namespace paneless::gl {
namespace {

using Function = Combiner::Function;
using Source = Combiner::Source;
using Outline = VaryingKey::Outline;
using FogInput = VaryingKey::FogInput;
using enum Combiner::Operand;

// GL 2.1 tables 3.22 and 3.23, with the texture's missing channels as table 3.20 fills them in.
std::pair<Combiner, Combiner> combiners_of(const Environment& environment, GLenum format) {
  using enum Environment::Mode;
  using enum Combiner::Source;
  const bool is_intensity = format == GL_INTENSITY;
  const bool has_color = format != GL_ALPHA;
  const bool has_alpha = !has_color || is_intensity || format == GL_LUMINANCE_ALPHA || format == GL_RGBA;
  const Combiner same_rgb{Function::replace, {previous}, {color}};
  const Combiner same_alpha{Function::replace, {previous}};
  const Combiner product{Function::modulate, {previous, texture}};
  switch (environment.mode) {
    case replace:
      return {has_color ? Combiner{Function::replace, {texture}, {color}} : same_rgb,
              has_alpha ? Combiner{Function::replace, {texture}} : same_alpha};
    case modulate:
      return {has_color ? Combiner{Function::modulate, {previous, texture}, {color, color}} : same_rgb,
              product};
    case decal:
      return {{Function::interpolate, {texture, previous, texture}, {color, color, alpha}}, same_alpha};
    case blend:
      return {{Function::interpolate, {constant, previous, texture}, {color, color, color}},
              is_intensity ? Combiner{Function::interpolate, {constant, previous, texture}} : product};
    case add:
      return {{Function::add, {previous, texture}, {color, color}},
              is_intensity ? Combiner{Function::add, {previous, texture}} : product};
    default: break;
  }
  Combiner of_rgb = environment.rgb;
  if (of_rgb.function >= Function::unscaled_dot3_rgb) {
    const bool has_alpha = of_rgb.function == Function::unscaled_dot3_rgba;
    of_rgb.function = has_alpha ? Function::dot3_rgba : Function::dot3_rgb;
    of_rgb.scale = 1;
    if (has_alpha) return {of_rgb, of_rgb};
  }
  Combiner of_alpha = of_rgb.function == Function::dot3_rgba ? of_rgb : environment.alpha;
  of_alpha.scale = environment.alpha.scale;
  return {of_rgb, of_alpha};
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

// How the unit's texture is sampled, and its format. Nothing if it is incomplete, as the unit is then off
// (§3.7.9).
std::optional<std::pair<Lookup, GLenum>> sampling_of(Context& gl, uint32_t unit) {
  const std::optional<TextureType> type = enabled_type(gl.fixed->units[unit]);
  if (!type) return std::nullopt;
  const Texture& texture = *gl.textures.bound(unit, *type);
  const SamplerState& sampler = sampler_state(gl, unit, texture);
  const StoredImage& base = texture.image(texture.levels().first);
  const bool compares = sampler.desc.compare && base.format && base.bits(kDepthComponent) != 0;
  if (!complete_texture(gl, unit, {.texture = *type, .shadow = compares})) return std::nullopt;

  const GLenum format = base_format(gl, texture);
  return std::pair(Lookup{*type, compares, compares ? depth_mode_of(format) : shader::DepthMode()}, format);
}

void describe_texturing(Context& gl, FragmentKey& key) {
  std::array<std::optional<std::pair<Lookup, GLenum>>, kMaxFixedUnits> textures;
  for (GLint i = 0; i < gl.limits.fixed_texture_units; ++i) textures[i] = sampling_of(gl, i);
  const uint8_t usable = mask_of(textures);
  for (const uint32_t i : SetBits(usable)) {
    auto [rgb, alpha] = combiners_of(gl.fixed->units[i].environment, textures[i]->second);
    const uint8_t read = settle(rgb, i) | settle(alpha, i);
    if (read & ~usable) continue;
    key.units[i].rgb = rgb;
    key.units[i].alpha = alpha;
    key.combining_units |= 1 << i;
    key.sampled_units |= read;
  }
  for (const uint32_t i : SetBits(key.sampled_units)) key.units[i].lookup = textures[i]->first;
}

// Logic ops apply to neither floats nor sRGB.
bool shader_does_logic_op(const Context& gl, const gpu::RenderTarget& target) {
  if (!gl.render.color_logic_op || gl.device().has(gpu::Capability::logic_op) || !target.colors[0].image)
    return false;
  const gpu::FormatInfo& format = gpu::info(target.colors[0].format());
  return format.encoding() == gpu::Encoding::unorm && !format.srgb;
}

FragmentKey fragment_key(Context& gl, const gpu::RenderTarget& target) {
  const FixedState& state = *gl.fixed;
  FragmentKey key{state.detour.picture};
  describe_texturing(gl, key);
  if (state.fog.enabled) key.fog = state.fog.mode;
  key.keeps_colors = !clamps(state.clamp_fragment_color, target);
  // Where the device makes coverage of alpha, it is also the device that replaces it.
  key.alpha_to_one = gl.render.sample_alpha_to_one && gl.render.is_multisampling(target) &&
                     !gl.render.sample_alpha_to_coverage;
  key.alpha_compare = alpha_compare(gl, target);
  if (shader_does_logic_op(gl, target)) key.logic_op = gl.render.logic_op;
  return key;
}

// §3.3.1 to §3.3.3, and §3.4.2. Only a pair of fixed stages can shape an outline.
Outline outline_of(const Context& gl, const VaryingKey& varyings, const gpu::RenderTarget& target) {
  const Points& points = gl.fixed->points;
  if (varyings.figure == Figure::lines) {
    const bool is_done_elsewhere = gl.fixed->detour.outline_stage.program ||
                                   (gl.has(desktop) && gl.device().has(gpu::Capability::smooth_lines));
    return gl.render.smooths_lines(target) && varyings.is_paired() && !is_done_elsewhere ? Outline::smooth
                                                                                         : Outline::plain;
  }
  if (!makes_points(gl, varyings.figure)) return Outline::plain;
  const bool is_multisampling = gl.render.is_multisampling(target);
  if (!points.sprites && !points.smooth && !is_multisampling) return Outline::plain;
  if (points.sprites || !varyings.is_paired() || varyings.figure != Figure::points) return Outline::sprite;
  return is_multisampling ? Outline::round : Outline::smooth;
}

LightingKey lighting_key(const Lighting& lighting, bool two_sided) {
  LightingKey key{true, lighting.local_viewer, lighting.separate_specular, two_sided,
                  mask_of(lighting.lights, std::mem_fn(&Light::enabled))};
  for (const uint32_t i : SetBits(key.lights)) {
    key.positional |= (lighting.lights[i].position[3] != 0) << i;
    key.spots |= (lighting.lights[i].spot_cutoff != Light::kNoCutoff) << i;
  }
  key.tracked = {lighting.tracked(0), two_sided ? lighting.tracked(1) : uint8_t{0}};
  return key;
}

// Those that lighting reads, and that the other arrays leave a location for.
uint16_t material_arrays(uint32_t given, const VertexKey& key) {
  const LightingKey& lighting = key.lighting;
  given &= ~(lighting.tracked[0] | (lighting.two_sided ? lighting.tracked[1] : 0xF) << 4);
  while (std::popcount(given) + std::popcount(key.arrays) > int{kMaxVertexAttributes})
    given ^= std::bit_floor(given);
  return given;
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
  key.clips = mask_of(gl.render.clip_distances) != 0;
  key.arrays = gl.vertices.array->conventional_arrays() &
               (1 << kPositionAttribute | uses_normal << kNormalAttribute | uses_color << kColorAttribute |
                (varyings.secondary_color && !state.lighting.enabled) << kSecondaryColorAttribute |
                (varyings.fog == FogInput::coordinate) << kFogCoordAttribute |
                (varyings.figure == Figure::points) << kPointSizeAttribute |
                varyings.tex_coords << kFirstTexCoordAttribute);
  key.sizes_points = makes_points(gl, varyings.figure);
  if (state.lighting.enabled) key.material_arrays = material_arrays(state.detour.material_arrays, key);
  return key;
}

// What the fixed fragment stage reads (GL 2.1 §3.9, §3.10).
void ask_for_fragments(const FixedState& state, const FragmentKey& fragment, VaryingKey& key) {
  const bool is_lit = state.lighting.enabled && key.has_vertex_stage;
  key.secondary_color =
      (state.lighting.enabled && state.lighting.separate_specular) || (state.fog.color_sum && !is_lit);
  if (state.fog.enabled) key.fog = key.has_vertex_stage ? FogInput::depth : FogInput::distance;
  key.tex_coords = fragment.sampled_units;
}

// What a fragment shader reads. Without one, vertices are reported with all that they have.
void ask_for_shader(const shader::Shader* fragment, VaryingKey& key) {
  const auto input = [&](std::string_view name) { return shader::used_variable(fragment->inputs, name); };
  key.secondary_color = !fragment || input("gl_SecondaryColor");
  if (!fragment || input("gl_FogFragCoord")) key.fog = FogInput::distance;
  if (!fragment || input("gl_TexCoord"))
    key.tex_coords = (1U << (fragment ? input("gl_TexCoord")->elements() : kMaxFixedUnits)) - 1;
}

}  // namespace

std::optional<TextureType> enabled_type(const FixedUnit& unit) {
  using enum TextureType;
  for (const TextureType type : {external, cube_map, texture_3d, rectangle, texture_2d, texture_1d}) {
    if (unit.enabled[static_cast<size_t>(type)]) return type;
  }
  return std::nullopt;
}

bool makes_points(const Context& gl, Figure figure) {
  return figure == Figure::points ||
         (figure == Figure::triangles &&
          (gl.render.polygon_mode == gpu::PolygonMode::point || gl.fixed->detour.outline_stage.makes_points));
}

shader::DepthMode depth_mode_of(GLenum format) {
  switch (format) {
    case GL_INTENSITY: return shader::DepthMode::intensity;
    case GL_ALPHA: return shader::DepthMode::alpha;
    case GL_RED: return shader::DepthMode::red;
    default: return shader::DepthMode::luminance;
  }
}

bool has_texturing_of(Context& gl, const FragmentKey& key) {
  FragmentKey now;
  describe_texturing(gl, now);
  return now.sampled_units == key.sampled_units && now.combining_units == key.combining_units &&
         std::memcmp(&now.units, &key.units, sizeof key.units) == 0;
}

FixedKey key_of(Context& gl, const Shading& shaders, Figure figure, const gpu::RenderTarget& target) {
  const FixedState& state = *gl.fixed;
  FixedKey key;
  VaryingKey& varyings = key.varyings;
  varyings.has_vertex_stage = !shaders.of(shaders.last_vertex_stage());
  varyings.has_fragment_stage = !shaders.of(Stage::fragment) && !state.detour.reports_vertices;
  if (varyings.has_fragment_stage) {
    key.fragment = fragment_key(gl, target);
    ask_for_fragments(state, key.fragment, varyings);
  }
  if (!varyings.has_vertex_stage) return key;

  if (!varyings.has_fragment_stage) ask_for_shader(shaders.shader(Stage::fragment), varyings);
  varyings.figure = figure;
  if (figure == Figure::rectangles) return key;
  varyings.outline = outline_of(gl, varyings, target);
  if (varyings.fog != FogInput::none && state.fog.reads_coordinate) varyings.fog = FogInput::coordinate;
  varyings.back_colors = state.lighting.enabled && state.lighting.two_sided && figure == Figure::triangles;
  if (!gl.device().has(gpu::Capability::clip_distances))
    varyings.clip_planes = mask_of(gl.render.clip_distances);
  key.vertex = vertex_key(gl, varyings);
  return key;
}

}  // namespace paneless::gl
