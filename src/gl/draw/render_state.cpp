#include "gl/draw/render_state.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "gl/context/context.h"
#include "gl/framebuffer/framebuffer.h"
#include "gpu/record/query.h"

namespace paneless::gl {
namespace {

using gpu::Capability;
using gpu::Part;

gpu::Viewport viewport_of(const RenderState& render, const DrawCache& cache, uint32_t index) {
  const auto& [area, depths, scissor] = render.viewports[index];
  const auto [x, y, width, height] = area;
  gpu::Viewport viewport{{x, y, width, height}, static_cast<float>(depths[0]), static_cast<float>(depths[1])};
  if (render.origin_is_upper_left) viewport.rect = {x, y + height, width, -height};
  if (render.scissor_tests >> index & 1) viewport.scissor = scissor;
  if (cache.discards_by_scissor) viewport.scissor = gpu::Rect();
  return viewport;
}

void update_viewports(const RenderState& render, DrawCache& cache) {
  gpu::DrawState& state = cache.state;
  state.set(Part::viewport, state.viewport, viewport_of(render, cache, 0));
  std::vector<gpu::Viewport> more;
  for (uint32_t i = 1; i < kMaxViewports && state.program->facts().writes_viewport_index; ++i)
    more.push_back(viewport_of(render, cache, i));
  state.set(Part::viewport, state.more_viewports, std::move(more));
}

const FixedEngine* engine_of(const Context& gl) {
  return gl.fixed ? gl.fixed->engine.get() : nullptr;
}

GLfloat line_width_of(const Context& gl, const gpu::RenderTarget& target) {
  const RenderState& render = gl.render;
  // With a rim, and wide enough along an axis for a diagonal. The fragment stage trims it.
  if (const FixedEngine* engine = engine_of(gl); engine && engine->smooths_lines())
    return std::ceil((render.line_width + 1) * std::numbers::sqrt2_v<float>);
  // A line with hard edges has its width rounded (ES 3.1 §13.4.2).
  return render.is_multisampling(target) || render.line_smooth ? render.line_width
                                                               : std::round(render.line_width);
}

// Likewise for a point of the compatibility profile, unless it is a sprite (GL 2.1 §3.3).
GLfloat point_size_of(const Context& gl, const gpu::RenderTarget& target) {
  const bool is_whole = gl.has(compat) && !gl.fixed->points.sprites && !gl.fixed->points.smooth &&
                        !gl.render.is_multisampling(target);
  return is_whole ? std::round(gl.render.point_size) : gl.render.point_size;
}

Specialization specialization_of(const Context& gl) {
  const RenderState& render = gl.render;
  const bool has_sizes = render.program_point_size || (engine_of(gl) && engine_of(gl)->sizes_points());
  return {mask_of(render.clip_distances), render.depth_is_zero_to_one, !has_sizes,
          render.point_origin_is_lower_left};
}

gpu::LineStipple line_stipple_of(const Context& gl) {
  if (!gl.fixed || !gl.device().has(Capability::stippled_lines)) return {};
  const auto& [enabled, factor, pattern] = gl.fixed->line_stipple;
  if (!enabled || pattern == 0xffff) return {};
  return {{static_cast<uint8_t>(~pattern), static_cast<uint8_t>(~pattern >> 8)},
          static_cast<uint8_t>(factor - 1)};
}

std::optional<gpu::Topology> generated_by(const Executable& executable) {
  static constexpr gpu::Topology kClasses[] = {gpu::Topology::points, gpu::Topology::lines,
                                               gpu::Topology::triangles};
  const auto& kind = executable.geometry_output ? executable.geometry_output : executable.tessellation_output;
  return kind ? std::optional(kClasses[static_cast<size_t>(*kind)]) : std::nullopt;
}

bool discards(const Context& gl, const DrawCache& cache) {
  return gl.render.rasterizer_discard || cache.target_is_empty;
}

// Not every device counts the primitives that it discards. Returns whether the way has changed.
bool choose_way_to_discard(const Context& gl, DrawCache& cache) {
  const auto counts_primitives = [](const auto& query) {
    return query->counter() == gpu::Counter::generated;
  };
  const bool by_scissor = discards(gl, cache) && std::ranges::any_of(gl.draws.counters, counts_primitives);
  return std::exchange(cache.discards_by_scissor, by_scissor) != by_scissor;
}

void update_raster(const Context& gl, DrawCache& cache) {
  const RenderState& render = gl.render;
  gpu::DrawState& state = cache.state;
  state.set(
      Part::raster, state.raster,
      {.discard = discards(gl, cache) && !cache.discards_by_scissor,
       .cull = render.cull_face ? render.cull_mode : gpu::CullMode::none,
       // Turning the viewport over must not change which face is the front (GL 4.6 §14.6.1).
       .front_is_clockwise = render.front_is_clockwise != render.origin_is_upper_left,
       .depth_bias = render.polygon_offset[static_cast<size_t>(render.polygon_mode)],
       .depth_bias_factor = render.polygon_offset_factor,
       .depth_bias_units = render.polygon_offset_units,
       .depth_bias_clamp = render.polygon_offset_clamp,
       .line_width =
           std::clamp(line_width_of(gl, state.target), gl.limits.line_width[0], gl.limits.line_width[1]),
       .generated = generated_by(cache.executable),
       .first_vertex_provokes = render.first_vertex_provokes,
       .patch_vertices =
           static_cast<uint8_t>(cache.executable.tessellation_output ? render.patch_vertices : 0),
       .polygon_mode = render.polygon_mode,
       .depth_clamp = render.depth_clamp,
       .smooth_lines = render.line_smooth && gl.has(desktop) && gl.device().has(Capability::smooth_lines),
       .line_stipple = line_stipple_of(gl),
       .specialization = specialization_of(gl)});

  DriverUniforms driver = state.driver;
  driver.point_size =
      std::clamp(point_size_of(gl, state.target), gl.limits.point_size[0], gl.limits.point_size[1]);
  std::ranges::copy(render.inner_levels,
                    std::ranges::copy(render.outer_levels, driver.tessellation_levels).out);
  // The mark ends a run of merged draws.
  state.set(Part::raster, state.driver, DriverUniforms(driver));
}

gpu::StencilFace stencil_face_of(const StencilState& stencil) {
  return {stencil.compare,
          stencil.on_fail,
          stencil.on_depth_fail,
          stencil.on_pass,
          stencil.clamped_reference(),
          static_cast<uint8_t>(stencil.compare_mask),
          static_cast<uint8_t>(stencil.write_mask)};
}

gpu::DepthStencil depth_stencil_of(const RenderState& render) {
  return {render.depth_test,
          render.depth_mask,
          render.depth_compare,
          render.stencil_test,
          stencil_face_of(render.stencil_front),
          stencil_face_of(render.stencil_back)};
}

// ES 3.1 §13.6.3
uint32_t sample_mask_of(const RenderState& render, uint32_t samples) {
  const uint32_t mask = render.sample_mask ? render.sample_mask_value : ~0U;
  if (!render.sample_coverage) return mask;
  const uint32_t covered =
      (1U << std::lround(render.sample_coverage_value * static_cast<float>(samples))) - 1;
  return mask & (render.sample_coverage_invert ? ~covered : covered);
}

gpu::Output output_of(const Context& gl, const Executable& executable, const gpu::RenderTarget& target) {
  const RenderState& render = gl.render;
  gpu::Output output{.constant = render.blend_constant};
  if (render.multisample) {
    output.alpha_to_coverage = render.sample_alpha_to_coverage && (executable.output_mask & 1) &&
                               executable.output_types[0] == NumericType::floating;
    const bool is_integer = target.colors[0].image && gpu::info(target.colors[0].format()).is_integer();
    output.alpha_to_one =
        render.sample_alpha_to_one && !is_integer && gl.device().has(Capability::alpha_to_one);
    output.sample_mask = sample_mask_of(render, target.samples);
    if (render.shades_samples)
      output.shaded_samples =
          static_cast<uint8_t>(std::ceil(render.min_sample_shading * static_cast<float>(target.samples)));
  }
  if (render.color_logic_op && gl.device().has(Capability::logic_op)) output.logic_op = render.logic_op;
  // What an attachment gets from an output that is missing or of another type is undefined: it is left alone.
  // But desktop programs count on integers to pass, whatever their signs.
  const auto fits = [&](NumericType a, NumericType b) {
    return a == b || (gl.has(desktop) && std::min(a, b) != NumericType::floating);
  };
  for (uint32_t i : SetBits(executable.output_mask)) {
    const gpu::Subresource& color = target.colors[i];
    if (!color.image || !fits(gpu::info(color.format()).numeric, executable.output_types[i])) continue;
    output.write_masks[i] = render.color_masks[i];
    if ((render.blending >> i & 1) && !render.color_logic_op)
      output.blends[i] = {true, render.blends[i].color, render.blends[i].alpha};
  }
  return output;
}

bool reads_second_source(const BlendState& blend) {
  return std::max({blend.color.source, blend.color.destination, blend.alpha.source,
                   blend.alpha.destination}) >= gpu::BlendFactor::src1_color;
}

// GL 4.6 §17.3.6.3 and ES 3.2 §15.1.5: two kinds of blending take only the first draw buffer.
bool check_blending(Context& gl, DrawCache& cache) {
  const auto& colors = cache.state.target.colors;
  const auto& selected = gl.framebuffers.draw->draw_buffers;
  cache.advanced_blend = gpu::AdvancedBlend::none;
  for (uint32_t i : SetBits(gl.render.blending % (1U << kMaxColorAttachments))) {
    const BlendState& blend = gl.render.blends[i];
    const bool is_advanced = blend.advanced != gpu::AdvancedBlend::none;
    if (!colors[i].image || (!is_advanced && !reads_second_source(blend))) continue;
    if (std::any_of(selected.begin() + 1, selected.end(), [](GLenum buffer) { return buffer != GL_NONE; }))
      return gl.fail(GL_INVALID_OPERATION, "%s blending takes only draw buffer 0",
                     is_advanced ? "advanced" : "dual-source");
    if (is_advanced && !(cache.executable.advanced_blending >> static_cast<int>(blend.advanced) & 1))
      return gl.fail(GL_INVALID_OPERATION, "the fragment shader has no blend_support for this equation");
    if (cache.state.output.blends[i].enabled &&
        gpu::info(colors[i].format()).numeric == NumericType::floating)
      cache.advanced_blend = blend.advanced;
  }
  return true;
}

void update_queries(const Context& gl, gpu::DrawState& state) {
  const auto counts = [&](const std::shared_ptr<gpu::Query>& query) {
    if (query->counter() == gpu::Counter::captured) return gl.draws.is_capturing();
    // No sample can pass. SwiftShader would never finish such a query, nor any later one in its slot.
    return !state.raster.discard || query->counter() > gpu::Counter::samples;
  };
  size_t count = 0;
  for (const std::shared_ptr<gpu::Query>& query : gl.draws.counters) {
    if (!counts(query)) continue;
    if (count == state.queries.size()) state.queries.emplace_back();
    state.set(Part::queries, state.queries[count++], std::shared_ptr(query));
  }
  if (count != state.queries.size()) state.changed |= Part::queries;
  state.queries.resize(count);
}

}  // namespace

bool has_restricted_blending(const Context& gl) {
  return gl.render.blending && std::ranges::any_of(gl.render.blends, [](const BlendState& blend) {
           return blend.advanced != gpu::AdvancedBlend::none || reads_second_source(blend);
         });
}

void update_pipeline_state(const Context& gl, DrawCache& cache) {
  update_raster(gl, cache);
  cache.state.output = output_of(gl, cache.executable, cache.state.target);
}

bool update_render_state(Context& gl, DrawCache& cache, Flags<Dirty> dirty) {
  gpu::DrawState& state = cache.state;
  if (dirty.any({Dirty::query, Dirty::raster}) && choose_way_to_discard(gl, cache))
    dirty |= Flags{Dirty::viewport, Dirty::raster};
  if (dirty.any(Dirty::viewport)) update_viewports(gl.render, cache);
  if (dirty.any(Dirty::raster)) update_raster(gl, cache);
  if (dirty.any(Dirty::depth_stencil))
    state.set(Part::depth_stencil, state.depth_stencil, depth_stencil_of(gl.render));
  if (dirty.any({Dirty::query, Dirty::raster})) update_queries(gl, state);
  if (!dirty.any(Dirty::output)) return true;
  state.set(Part::output, state.output, output_of(gl, cache.executable, state.target));
  return check_blending(gl, cache);
}

}  // namespace paneless::gl
