// glEnable and glHint
#include "gl/api/api_table.h"
#include "gl/api/enum_index.h"
#include "gl/fixed/client_arrays.h"
#include "gl/fixed/state.h"
#include "gl/legacy/hooks.h"
#include "gl/state/switches.h"

namespace paneless::gl {
namespace {

// A capability of glEnable.
struct Switch {
  GLenum name;
  Features needs;
  bool& (*state)(Context& gl);
  Flags<Dirty> affects;
  void (*after_change)(Context& gl) = nullptr;
  bool is_in_unit = false;
};

void generate_t_and_r_like_s(Context& gl) {
  auto& [s, t, r, q] = active_unit(gl).generators;
  t.enabled = r.enabled = s.enabled;
}

constexpr Features kClipDistances = EXT_clip_cull_distance | desktop;
constexpr Flags<Dirty> kMultisampling = {Dirty::output, Dirty::fixed_key};

#define AT(member) [](Context& gl) -> bool& { return gl.member; }
#define IN_UNIT(name, needs, member, affects)                                                        \
  Switch {                                                                                           \
    name, needs, [](Context& gl) -> bool& { return active_unit(gl).member; }, affects, nullptr, true \
  }
#define TEXTURE(name, needs, type) IN_UNIT(name, needs, is_on(TextureType::type), Dirty::textures)
#define TEX_GEN(name, i) IN_UNIT(name, compat, generators[i].enabled, Dirty::fixed_key)
#define LIGHT(i)                                                                         \
  Switch {                                                                               \
    GL_LIGHT##i, fixed_function, AT(fixed->lighting.lights[i].enabled), Dirty::fixed_key \
  }
#define CLIP_DISTANCE(i, needs)                                 \
  Switch {                                                      \
    GL_CLIP_DISTANCE##i, needs, AT(render.clip_distances[i]), { \
      Dirty::raster, Dirty::fixed_key                           \
    }                                                           \
  }
#define LEGACY(name)                                                           \
  Switch {                                                                     \
    name, compat, [](Context& gl) -> bool& { return legacy_switch(gl, name); } \
  }
#define MAPS(NAME) LEGACY(GL_MAP1_##NAME), LEGACY(GL_MAP2_##NAME)
constexpr Switch kSwitches[] = {
    {GL_CULL_FACE, any_api, AT(render.cull_face), Dirty::raster},
    {GL_DEBUG_OUTPUT, KHR_debug, AT(debug.enabled), {}},
    {GL_DEBUG_OUTPUT_SYNCHRONOUS, KHR_debug, AT(debug.synchronous), {}},
    {GL_DEPTH_TEST, any_api, AT(render.depth_test), Dirty::depth_stencil},
    {GL_DITHER, any_api, AT(render.dither), {}},
    {GL_POLYGON_OFFSET_FILL, any_api, AT(render.polygon_offset[0]), Dirty::raster},
    {GL_PRIMITIVE_RESTART_FIXED_INDEX, es30, AT(render.primitive_restart_fixed_index), {}},
    {GL_RASTERIZER_DISCARD, es30, AT(render.rasterizer_discard), Dirty::raster},
    {GL_SAMPLE_ALPHA_TO_COVERAGE, any_api, AT(render.sample_alpha_to_coverage), kMultisampling},
    {GL_SAMPLE_COVERAGE, any_api, AT(render.sample_coverage), Dirty::output},
    {GL_SAMPLE_MASK, es31 | desktop, AT(render.sample_mask), Dirty::output},
    {GL_SAMPLE_SHADING, sample_shading, AT(render.shades_samples), Dirty::program},
    {GL_STENCIL_TEST, any_api, AT(render.stencil_test), Dirty::depth_stencil},

    {GL_DEPTH_CLAMP, EXT_depth_clamp | desktop, AT(render.depth_clamp), Dirty::raster},
    {GL_FRAMEBUFFER_SRGB, desktop, AT(render.framebuffer_srgb), Dirty::framebuffer},
    {GL_POLYGON_OFFSET_LINE, desktop, AT(render.polygon_offset[1]), Dirty::raster},
    {GL_POLYGON_OFFSET_POINT, desktop, AT(render.polygon_offset[2]), Dirty::raster},
    {GL_POLYGON_SMOOTH, desktop, AT(render.polygon_smooth), {}},
    {GL_PRIMITIVE_RESTART, desktop, AT(render.primitive_restart), {}},
    {GL_PROGRAM_POINT_SIZE, desktop, AT(render.program_point_size), Dirty::raster},
    {GL_TEXTURE_CUBE_MAP_SEAMLESS, desktop, AT(render.seamless_cube_maps), Dirty::textures},
    CLIP_DISTANCE(0, kClipDistances | es11),
    CLIP_DISTANCE(1, kClipDistances | es11),
    CLIP_DISTANCE(2, kClipDistances | es11),
    CLIP_DISTANCE(3, kClipDistances | es11),
    CLIP_DISTANCE(4, kClipDistances | es11),
    CLIP_DISTANCE(5, kClipDistances | es11),
    CLIP_DISTANCE(6, kClipDistances),
    CLIP_DISTANCE(7, kClipDistances),

    TEXTURE(GL_TEXTURE_1D, compat, texture_1d),
    TEXTURE(GL_TEXTURE_2D, fixed_function, texture_2d),
    TEXTURE(GL_TEXTURE_3D, compat, texture_3d),
    TEXTURE(GL_TEXTURE_CUBE_MAP, OES_texture_cube_map | compat, cube_map),
    TEXTURE(GL_TEXTURE_EXTERNAL_OES, es11, external),
    TEXTURE(GL_TEXTURE_RECTANGLE, compat, rectangle),
    TEX_GEN(GL_TEXTURE_GEN_S, 0),
    TEX_GEN(GL_TEXTURE_GEN_T, 1),
    TEX_GEN(GL_TEXTURE_GEN_R, 2),
    TEX_GEN(GL_TEXTURE_GEN_Q, 3),
    {GL_TEXTURE_GEN_STR_OES, OES_texture_cube_map,
     AT(fixed->units[gl.textures.active_unit].generators[0].enabled), Dirty::fixed_key,
     generate_t_and_r_like_s},
    {GL_ALPHA_TEST, fixed_function, AT(fixed->alpha_test.enabled), Dirty::fixed_key},
    {GL_COLOR_LOGIC_OP, es11 | desktop, AT(render.color_logic_op), {Dirty::output, Dirty::fixed_key}},
    {GL_COLOR_MATERIAL,
     fixed_function,
     AT(fixed->lighting.color_material),
     {Dirty::fixed_key, Dirty::fixed_current},
     [](Context& gl) { gl.fixed->keep_tracked_colors(); }},
    {GL_COLOR_SUM, compat, AT(fixed->fog.color_sum), Dirty::fixed_key},
    {GL_FOG, fixed_function, AT(fixed->fog.enabled), Dirty::fixed_key},
    {GL_LIGHTING, fixed_function, AT(fixed->lighting.enabled), Dirty::fixed_key},
    {GL_LINE_SMOOTH, es11 | desktop, AT(render.line_smooth), {Dirty::raster, Dirty::fixed_key}},
    {GL_LINE_STIPPLE, compat, AT(fixed->line_stipple.enabled), Dirty::raster},
    {GL_MULTISAMPLE, es11 | desktop, AT(render.multisample), kMultisampling | Dirty::raster | Dirty::program},
    {GL_NORMALIZE, fixed_function, AT(fixed->transform.normalize), Dirty::fixed_key},
    {GL_POINT_SMOOTH, fixed_function, AT(fixed->points.smooth), {Dirty::raster, Dirty::fixed_key}},
    {GL_POINT_SPRITE,
     OES_point_sprite | compat,
     AT(fixed->points.sprites),
     {Dirty::raster, Dirty::fixed_key}},
    {GL_POLYGON_STIPPLE, compat, AT(fixed->stipples_polygons), Dirty::fixed_key},
    {GL_RESCALE_NORMAL, fixed_function, AT(fixed->transform.rescale_normal), Dirty::fixed_transform},
    {GL_SAMPLE_ALPHA_TO_ONE, es11 | desktop, AT(render.sample_alpha_to_one), kMultisampling},
    {GL_VERTEX_PROGRAM_TWO_SIDE, compat, AT(fixed->two_sided_shaders), Dirty::fixed_key},
    LIGHT(0),
    LIGHT(1),
    LIGHT(2),
    LIGHT(3),
    LIGHT(4),
    LIGHT(5),
    LIGHT(6),
    LIGHT(7),
    LEGACY(GL_INDEX_LOGIC_OP),
    LEGACY(GL_AUTO_NORMAL),
    MAPS(COLOR_4),
    MAPS(INDEX),
    MAPS(NORMAL),
    MAPS(TEXTURE_COORD_1),
    MAPS(TEXTURE_COORD_2),
    MAPS(TEXTURE_COORD_3),
    MAPS(TEXTURE_COORD_4),
    MAPS(VERTEX_3),
    MAPS(VERTEX_4),
};
#undef MAPS
#undef LEGACY
#undef CLIP_DISTANCE
#undef LIGHT
#undef TEX_GEN
#undef TEXTURE
#undef IN_UNIT
#undef AT

constexpr auto kSwitchIndex = [] {
  EnumIndex<Switch, 512> index;
  for (const Switch& row : kSwitches) index.add(row);
  return index;
}();

// Null after the error, if the switch is one of a unit that lacks it.
bool* state_of(Context& gl, const Switch& row) {
  return !row.is_in_unit || check_active_unit(gl) ? &row.state(gl) : nullptr;
}

// A capability that has a bit for each draw buffer or viewport.
struct IndexedSwitch {
  GLenum name;
  Features needs;  // For an index.
  uint32_t RenderState::*bits;
  GLint Limits::*count;
  Dirty affects;
};

constexpr IndexedSwitch kIndexedSwitches[] = {
    {GL_BLEND, indexed_blending, &RenderState::blending, &Limits::draw_buffers, Dirty::output},
    {GL_SCISSOR_TEST, ARB_viewport_array, &RenderState::scissor_tests, &Limits::viewports, Dirty::viewport},
};

const IndexedSwitch* find_indexed(GLenum name) {
  const auto* found = std::ranges::find(kIndexedSwitches, name, &IndexedSwitch::name);
  return found != std::end(kIndexedSwitches) ? found : nullptr;
}

const IndexedSwitch* indexed_switch(Context& gl, GLenum name, GLuint index) {
  const IndexedSwitch* row = gl.look_up(kIndexedSwitches, name, "indexed capability");
  if (!row || index < static_cast<GLuint>(gl.limits.*row->count)) return row;
  return gl.fail(GL_INVALID_VALUE, "index %u is not below %d", index, gl.limits.*row->count);
}

void set_bits(Context& gl, const IndexedSwitch& row, uint32_t mask, bool on) {
  uint32_t& bits = gl.render.*row.bits;
  const uint32_t changed = on ? bits | mask : bits & ~mask;
  if (std::exchange(bits, changed) != changed) gl.touch(row.affects);
}

template <bool on>
void SetIndexedSwitch(Context& gl, GLenum name, GLuint index) {
  if (const IndexedSwitch* row = indexed_switch(gl, name, index)) set_bits(gl, *row, 1U << index, on);
}

GLboolean IsEnabledi(Context& gl, GLenum name, GLuint index) {
  const IndexedSwitch* row = indexed_switch(gl, name, index);
  return row && (gl.render.*row->bits >> index & 1);
}

template <bool on>
void SetSwitch(Context& gl, GLenum name) {
  if (const IndexedSwitch* indexed = find_indexed(name)) return set_bits(gl, *indexed, ~0U, on);
  const Switch* row = kSwitchIndex.find(name, gl.features());
  if (!row && !switch_client_array(gl, name, on))
    gl.error(GL_INVALID_ENUM, "0x%04X is not a valid capability", name);
  bool* state = row ? state_of(gl, *row) : nullptr;
  if (!state || std::exchange(*state, on) == on) return;
  gl.touch(row->affects);
  if (row->after_change) row->after_change(gl);
}

GLboolean IsEnabled(Context& gl, GLenum name) {
  return switch_state(gl, name, "capability").value_or(false);
}

// ES 3.1 §18.1
void Hint(Context& gl, GLenum target, GLenum mode) {
  static constexpr EnumRow<GLenum RenderState::*> kHints[] = {
      {GL_GENERATE_MIPMAP_HINT, &RenderState::mipmap_hint, es | compat},
      {GL_FRAGMENT_SHADER_DERIVATIVE_HINT, &RenderState::derivative_hint, es20},
      {GL_FOG_HINT, &RenderState::fog_hint, fixed_function},
      {GL_LINE_SMOOTH_HINT, &RenderState::line_smooth_hint, es11 | desktop},
      {GL_PERSPECTIVE_CORRECTION_HINT, &RenderState::perspective_hint, fixed_function},
      {GL_POINT_SMOOTH_HINT, &RenderState::point_smooth_hint, fixed_function},
      {GL_POLYGON_SMOOTH_HINT, &RenderState::polygon_smooth_hint, desktop},
      {GL_TEXTURE_COMPRESSION_HINT, &RenderState::compression_hint, desktop},
  };
  const auto* hint = gl.look_up(kHints, target, "hint");
  if (!hint) return;
  if (mode != GL_FASTEST && mode != GL_NICEST && mode != GL_DONT_CARE) {
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a valid hint mode", mode);
  }
  gl.render.*hint->value = mode;
}

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY_AS(Disable, SetSwitch<false>, any_api),
    GL_DRAW_ENTRY_AS(Enable, SetSwitch<true>, any_api),
    GL_DRAW_ENTRY(Hint, any_api),
    GL_DRAW_ENTRY(IsEnabled, any_api),
    GL_DRAW_ENTRY_AS(Disablei, SetIndexedSwitch<false>, indexed_blending),
    GL_DRAW_ENTRY_AS(Enablei, SetIndexedSwitch<true>, indexed_blending),
    GL_DRAW_ENTRY(IsEnabledi, indexed_blending),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_FRAGMENT_SHADER_DERIVATIVE_HINT, es30 | OES_standard_derivatives, gl.render.derivative_hint),
    GL_STATE(GL_GENERATE_MIPMAP_HINT, es | compat, Symbol{gl.render.mipmap_hint}),
    GL_STATE(GL_FOG_HINT, fixed_function, Symbol{gl.render.fog_hint}),
    GL_STATE(GL_LINE_SMOOTH_HINT, es11 | desktop, Symbol{gl.render.line_smooth_hint}),
    GL_STATE(GL_PERSPECTIVE_CORRECTION_HINT, fixed_function, Symbol{gl.render.perspective_hint}),
    GL_STATE(GL_POINT_SMOOTH_HINT, fixed_function, Symbol{gl.render.point_smooth_hint}),
    GL_STATE(GL_POLYGON_SMOOTH_HINT, desktop, gl.render.polygon_smooth_hint),
    GL_STATE(GL_TEXTURE_COMPRESSION_HINT, desktop, gl.render.compression_hint),
};

constexpr IndexedQuery kIndexedQueries[] = {
    GL_INDEXED_STATE(GL_BLEND, desktop, gl.limits.draw_buffers, gl.render.blending >> index & 1),
    GL_INDEXED_STATE(GL_SCISSOR_TEST, ARB_viewport_array, gl.limits.viewports,
                     gl.render.scissor_tests >> index & 1),
};

}  // namespace

const ApiTable kSwitchApi{kEntryPoints, kQueries, kIndexedQueries};

std::optional<bool> switch_state(Context& gl, GLenum name, const char* what) {
  if (const IndexedSwitch* indexed = find_indexed(name)) return gl.render.*indexed->bits & 1;
  if (const Switch* row = kSwitchIndex.find(name, gl.features())) {
    const bool* state = state_of(gl, *row);
    return state ? std::optional(*state) : std::nullopt;
  }
  const std::optional<bool> is_enabled = is_client_array_enabled(gl, name);
  if (!is_enabled) gl.error(GL_INVALID_ENUM, "0x%04X is not a valid %s", name, what);
  return is_enabled;
}

}  // namespace paneless::gl
