#include "gl/draw/draw_cache.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "gl/context.h"
#include "gl/draw/descriptors.h"
#include "gl/draw/query.h"
#include "gl/draw/vertex_feed.h"

namespace paneless::gl {
namespace {

using gpu::Part;

gpu::Viewport viewport_of(const RenderState& render) {
  gpu::Viewport viewport{render.viewport, render.depth_range[0], render.depth_range[1]};
  if (render.scissor_test) viewport.scissor = render.scissor;
  return viewport;
}

GLfloat line_width_of(const RenderState& render, const gpu::RenderTarget& target) {
  // With a rim, and wide enough along an axis for a diagonal. The fragment stage trims it.
  if (render.smooths_lines(target)) return std::ceil((render.line_width + 1) * std::numbers::sqrt2_v<float>);
  // Without multisampling, the width is rounded (ES 3.1 §13.4.2).
  return render.is_multisampling(target) ? render.line_width : std::round(render.line_width);
}

gpu::Raster raster_of(const RenderState& render, const Limits& limits, const DrawCache& cache) {
  const GLfloat line_width = line_width_of(render, cache.state.target);
  return {.discard = render.rasterizer_discard || cache.target_is_empty,
          .cull = render.cull_face ? render.cull_mode : gpu::CullMode::none,
          .front_is_clockwise = render.front_is_clockwise,
          .depth_bias = render.polygon_offset_fill,
          .depth_bias_factor = render.polygon_offset_factor,
          .depth_bias_units = render.polygon_offset_units,
          .line_width = std::clamp(line_width, limits.line_width[0], limits.line_width[1])};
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
  gpu::Output output{.blend = render.blend && !render.color_logic_op,
                     .color = render.blend_color,
                     .alpha = render.blend_alpha,
                     .constant = render.blend_constant};
  if (render.multisample) {
    output.alpha_to_coverage = render.sample_alpha_to_coverage && (executable.output_mask & 1);
    output.alpha_to_one = render.sample_alpha_to_one && gl.device().has(gpu::Capability::alpha_to_one);
    output.sample_mask = sample_mask_of(render, target.samples);
  }
  if (render.color_logic_op && gl.device().has(gpu::Capability::logic_op)) output.logic_op = render.logic_op;
  // What an attachment gets from an output that is missing or of another type is undefined: it is left alone.
  for (uint32_t i : SetBits(executable.output_mask)) {
    const gpu::Image* image = target.colors[i].image.get();
    if (image && gpu::info(image->desc().format).numeric == executable.output_types[i]) {
      output.write_masks[i] = render.color_masks[i];
    }
  }
  return output;
}

bool update_program(Context& gl, DrawCache& cache) {
  auto executable = current_executable(gl, gl.draws.is_capturing() ? Work::draw_and_capture : Work::draw);
  if (!executable) return false;
  cache.executable = std::move(*executable);
  gpu::DrawState& state = cache.state;
  state.set(Part::program, state.program, std::shared_ptr(cache.executable.program));
  for (const Stage stage : kDrawStages) {
    state.of(stage).uniforms = cache.executable.of(stage).uniforms;
    // The revisions of two programs do not compare.
    if (!state.of(stage).uniforms.empty()) state.changed |= of_stage(Part::uniforms, stage);
  }
  gl.touch(
      {Dirty::sampler_units, Dirty::textures, Dirty::buffer_blocks, Dirty::vertex_sources, Dirty::output});
  return true;
}

bool update_descriptors(Context& gl, DrawCache& cache) {
  if (gl.dirty().any(Dirty::sampler_units) && !validate_sampler_units(gl, cache.executable)) return false;
  const auto update = [&](Stage stage) {
    const Part part = of_stage(Part::descriptors, stage);
    // Marked ahead, in case it stops halfway.
    const Flags<Part> before = std::exchange(cache.state.changed, cache.state.changed | part);
    const std::optional<bool> changed = bind_descriptors(gl, cache.executable.of(stage), gl.dirty(),
                                                         cache.state.of(stage), cache.state.driver);
    if (!changed.value_or(true)) cache.state.changed = before;
    return changed.has_value();
  };
  return bind_until_settled(gl, [&] { return std::all_of(kDrawStages.begin(), kDrawStages.end(), update); });
}

bool update_target(Context& gl, DrawCache& cache) {
  auto target = draw_target(gl);
  if (!target) return false;
  // Vulkan has no pass of no pixels, and vertex shaders must still capture and store.
  cache.target_is_empty = target->extent.empty();
  if (cache.target_is_empty) target = {.extent = {1, 1}};
  cache.state.set(Part::target, cache.state.target, std::move(*target));
  gl.touch({Dirty::raster, Dirty::output});
  return true;
}

// The parts that cannot fail.
void update_render_state(Context& gl, DrawCache& cache, Flags<Dirty> dirty) {
  gpu::DrawState& state = cache.state;
  const RenderState& render = gl.render;
  if (dirty.any(Dirty::viewport)) state.set(Part::viewport, state.viewport, viewport_of(render));
  if (dirty.any(Dirty::raster)) state.set(Part::raster, state.raster, raster_of(render, gl.limits, cache));
  if (dirty.any(Dirty::depth_stencil))
    state.set(Part::depth_stencil, state.depth_stencil, depth_stencil_of(render));
  if (dirty.any(Dirty::output))
    state.set(Part::output, state.output, output_of(gl, cache.executable, state.target));
  if (dirty.any(Dirty::query)) {
    state.occlusion_query = gl.draws.occlusion_query ? gl.draws.occlusion_query->readings : nullptr;
  }
}

DrawCache& cache_of(Context& gl) {
  if (!gl.draws.cache) gl.draws.cache = std::make_shared<DrawCache>();
  return *gl.draws.cache;
}

// Uniforms have no mark: setting one must not disturb the contexts that use other programs.
void notice_uniforms(DrawCache& cache) {
  for (const Stage stage : cache.executable.program->stages()) {
    const uint64_t revision = *cache.executable.of(stage).uniform_revision;
    if (std::exchange(cache.uniform_revisions[descriptor_set_of(stage)], revision) != revision)
      cache.state.changed |= of_stage(Part::uniforms, stage);
  }
}

}  // namespace

DrawCache* update_draw_cache(Context& gl) {
  DrawCache& cache = cache_of(gl);
  // The marks stay until all is well, so a draw that fails will fail again.
  Flags<Dirty>& dirty = gl.dirty();

  if (dirty.any(Dirty::program) && !update_program(gl, cache)) return nullptr;
  if (!cache.executable.program) return update_target(gl, cache) ? &cache : nullptr;
  notice_uniforms(cache);
  if (!dirty.any()) return &cache;
  // Textures come before the target: sampling may move a texture that is also attached.
  if (dirty.any({Dirty::textures, Dirty::buffer_blocks}) && !update_descriptors(gl, cache)) return nullptr;
  if (dirty.any(Dirty::framebuffer) && !update_target(gl, cache)) return nullptr;
  if (dirty.any(Dirty::vertex_sources) && !bind_attributes(gl, cache)) return nullptr;
  update_render_state(gl, cache, dirty);
  dirty = {};
  return &cache;
}

DrawCache* update_fixed_draw_cache(Context& gl, Figure figure, const Rectangle& rectangle) {
  DrawCache& cache = cache_of(gl);
  // The program depends on the target.
  if (gl.dirty().any(Dirty::framebuffer) && !update_target(gl, cache)) return nullptr;
  update_fixed_program(gl, figure, {cache.state.target, rectangle});
  return update_draw_cache(gl);
}

}  // namespace paneless::gl
