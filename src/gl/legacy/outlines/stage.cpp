#include "gl/legacy/outlines/stage.h"

#include <cmath>

#include "gl/draw/feedback.h"
#include "gl/fixed/internal_program.h"
#include "gl/legacy/geometry.h"
#include "gl/legacy/marks.h"
#include "gl/legacy/outlines/fans.h"
#include "gl/legacy/override.h"
#include "gl/legacy/state.h"
#include "gpu/record/query.h"
#include "shader/link/colors.h"

namespace paneless::gl {
namespace {

using gpu::Capability;

// A float near 1 must be able to show a step of the offset, even after the division by w.
constexpr int kMostOffsetBits = 21;
// What passes into the stage or out of it beside the varyings, at most, with the padding of those.
constexpr uint32_t kOwnComponents = 24;

FaceMode mode_of(const RenderState& render, bool is_back) {
  if (render.cull_face && render.cull_mode != (is_back ? gpu::CullMode::front : gpu::CullMode::back))
    return FaceMode::culled;
  return static_cast<FaceMode>(is_back ? render.back_polygon_mode : render.polygon_mode);
}

bool stipples_lines(const Context& gl) {
  return gl.fixed->line_stipple.enabled && gl.fixed->line_stipple.pattern != 0xffff;
}

// Devices stipple only aliased lines, and smooth only those of one sample.
bool device_draws_lines(const Context& gl, const gpu::RenderTarget& target, LineShape shape) {
  if (stipples_lines(gl))
    return shape == LineShape::aliased && target.samples == 1 && gl.device().has(Capability::stippled_lines);
  return shape != LineShape::smooth || target.samples == 1;
}

// The device has one mode for both faces, shows each edge of each triangle, and makes plain squares of
// corners.
bool device_draws(const Context& gl, const DrawCache& cache, const Primitive& primitive,
                  const OutlineKey& key) {
  if (key.takes_lines) return device_draws_lines(gl, cache.state.target, key.lines);
  const bool is_cut = primitive.shape != Shape::native;
  if (key.faces[0] != key.faces[1] && !key.has(FaceMode::culled)) return false;
  if (key.has(FaceMode::fill)) return !key.smooths_polygons && !(is_cut && key.has_primitive_id);
  if (!key.has(FaceMode::line) && !key.has(FaceMode::point)) return true;
  if (is_cut || obeys_edge_flags(gl, primitive)) return false;
  if (key.has(FaceMode::point)) return !gl.fixed->points.sprites && !gl.fixed->points.smooth;
  return !stipples_lines(gl) && device_draws_lines(gl, cache.state.target, key.lines);
}

uint32_t varying_components(const Shading& shading) {
  uint32_t components = shading.steps.two_sided ? 8 : 0;
  for (const shader::Variable& input : shading.shader(Stage::fragment)->inputs)
    components += input.used ? input.words() * input.passage.copies() : 0;
  return components;
}

LinkedProgram& program_for(Context& gl, const OutlineKey& key) {
  std::shared_ptr<LinkedProgram>& program = gl.legacy->outline_programs[key];
  if (!program) {
    program = make_internal_program(gl, {}, {}, outline_source(key));
    program->storage_block_bindings[0] = kOutlineBinding;
    program->refresh_sources();
  }
  return *program;
}

OutlineValues values_of(const Context& gl, const gpu::RenderTarget& target, const OutlineKey& key) {
  const RenderState& render = gl.render;
  const FixedState& fixed = *gl.fixed;
  const int depth_bits = target.has_depth ? gpu::info(target.depth_stencil.format()).depth_bits : 0;
  const auto [near, far] = render.viewports[0].depth_range;
  const float width = key.lines == LineShape::aliased ? std::round(render.line_width) : render.line_width;
  OutlineValues values{
      .offset = {render.polygon_offset_factor,
                 std::ldexp(render.polygon_offset_units, -std::min(depth_bits, kMostOffsetBits)),
                 render.polygon_offset_clamp, static_cast<float>(far - near)},
      .offset_modes = target.has_depth && !key.takes_lines ? mask_of(render.polygon_offset) : 0U,
      .front_is_clockwise = render.front_is_clockwise,
      .clamps_depth = render.depth_clamp,
      .has_whole_points = !fixed.points.sprites && !fixed.points.smooth && !render.is_multisampling(target),
      .line_width = std::clamp(width, 1.0F, gl.limits.line_width[1]),
      .sprite_direction = render.point_origin_is_lower_left != render.origin_is_upper_left ? 1.0F : -1.0F,
      .stipple_factor = static_cast<float>(fixed.line_stipple.factor),
      .stipple_pattern = fixed.line_stipple.pattern};
  std::ranges::transform(render.viewports, values.viewports.begin(), &ViewportState::area);
  return values;
}

gpu::BufferRange upload(Context& gl, const OutlineValues& values, std::span<const FanRecord> records) {
  const uint64_t size = sizeof values + records.size_bytes();
  if (size > static_cast<uint64_t>(gl.limits.storage_block_size))
    throw std::length_error("the draw has too many primitives to outline");
  gpu::BufferRange range = gl.stream().scratch(size, std::max(gl.limits.storage_buffer_offset_alignment, 16));
  store_unaligned(range.host(), values);
  std::memcpy(range.host() + sizeof values, records.data(), records.size_bytes());
  return range;
}

}  // namespace

std::optional<OutlineKey> outline_key(const Context& gl, const DrawCache& cache, const DrawCall& call) {
  const RenderState& render = gl.render;
  const gpu::RenderTarget& target = cache.state.target;
  const PrimitiveKind kind = call.primitive.kind;
  if (!cache.executable.program || !cache.executable.program->is_plain() || render.rasterizer_discard ||
      (kind != PrimitiveKind::lines && kind != PrimitiveKind::triangles))
    return {};
  OutlineKey key{.faces = {mode_of(render, false), mode_of(render, true)},
                 .takes_lines = kind == PrimitiveKind::lines,
                 .has_primitive_id = cache.executable.reads_primitive_id};
  if (key.takes_lines) key.faces = {FaceMode::line, FaceMode::line};
  key.smooths_polygons = key.has(FaceMode::fill) && render.polygon_smooth && !render.is_multisampling(target);
  if (key.has(FaceMode::line)) {
    key.lines = render.is_multisampling(target) ? LineShape::rectangle
                : render.line_smooth            ? LineShape::smooth
                                                : LineShape::aliased;
  }
  if (device_draws(gl, cache, call.primitive, key)) return {};

  const Shading& shading = gl.fixed->engine->shading();
  const shader::Shader& vertex = *shading.shader(Stage::vertex);
  key.clip_distances = std::max<uint32_t>(vertex.clip_distances, std::popcount(shading.steps.clip_planes));
  key.cull_distances = vertex.cull_distances;
  key.has_layer = shader::used_variable(vertex.outputs, "gl_Layer") != nullptr;
  key.has_viewport = shader::used_variable(vertex.outputs, "gl_ViewportIndex") != nullptr;
  const auto components = static_cast<GLint>(varying_components(shading) + kOwnComponents);
  const StageLimits& limits = gl.limits.of(Stage::geometry);
  if (components > std::min(limits.input_components, limits.output_components)) return {};
  key.has_many_varyings = (components + key.clip_distances) * static_cast<GLint>(outline_vertices(key)) >
                          gl.limits.geometry_total_output_components;
  return key;
}

void draw_outlines(Context& gl, const DrawCache& cache, const DrawCall& call, const OutlineKey& key) {
  RenderState& render = gl.render;
  const bool is_stippled = key.has(FaceMode::line) && stipples_lines(gl);
  const OutlineValues values = values_of(gl, cache.state.target, key);
  const Fans fans = fans_of(gl, call, false,
                            !is_stippled                      ? StippleRule::none
                            : key.lines == LineShape::aliased ? StippleRule::by_fragments
                                                              : StippleRule::by_length);
  if (fans.records.empty()) return;
  std::vector<std::shared_ptr<gpu::Query>> counters = gl.draws.counters;
  std::erase_if(counters, [](const auto& query) { return !gpu::count_only_samples({&query, 1}); });

  const Marks marks(gl, {Dirty::program, Dirty::raster, Dirty::query});
  const Override stage(gl.fixed->detour.outline_stage,
                       {.program = &program_for(gl, key),
                        .records = upload(gl, values, fans.records),
                        .takes_lines = key.takes_lines,
                        .makes_points = key.has(FaceMode::point),
                        .smooths_edges = key.smooths_polygons || key.lines == LineShape::smooth,
                        .stipples_lines = is_stippled});
  const Override culling(render.cull_face, false);
  const Override mode(render.polygon_mode, gpu::PolygonMode::fill);
  const Override offset(render.polygon_offset, {});
  const Override capturing(gl.draws.feedback->paused, true);
  const Override counting(gl.draws.counters, std::move(counters));
  DrawCall outlines = with_list(call, PrimitiveKind::triangles, fans.indices);
  outlines.primitive = {gpu::Topology::triangles_adjacency, Fans::kVertices, false,
                        PrimitiveKind::triangles_adjacency};
  draw_natively(gl, outlines);
}

}  // namespace paneless::gl
