#include "gl/draw/draw_cache.h"

#include <algorithm>

#include "gl/context/context.h"
#include "gl/draw/capture.h"
#include "gl/draw/descriptors.h"
#include "gl/draw/render_state.h"
#include "gl/draw/vertex_feed.h"

namespace paneless::gl {
namespace {

using gpu::Part;

// With multisampling off, each sample stands where the centre would: see gpu::draw_aliased().
bool shades_each_sample(const Context& gl) {
  return gl.render.multisample ? gl.render.shades_samples && gl.render.min_sample_shading > 0
                               : gl.device().has(gpu::Capability::sample_shading);
}

bool update_program(Context& gl, DrawCache& cache, FixedEngine* engine = nullptr) {
  const Executable* executable =
      current_executable(gl, gl.draws.is_capturing() ? Work::draw_and_capture : Work::draw,
                         engine ? &engine->shading() : nullptr);
  if (!executable) return false;
  if (executable->inputs != cache.executable.inputs || !cache.executable.program)
    gl.touch(Dirty::vertex_sources);
  cache.executable = *executable;
  if (executable->present.any(Stage::fragment) && shades_each_sample(gl))
    cache.executable.program = executable->program->variant(Rewrite::interpolate_at_samples);
  if (engine) engine->adopt(cache.executable);
  gpu::DrawState& state = cache.state;
  state.set(Part::program, state.program, std::shared_ptr(cache.executable.program));
  for (const Stage stage : kDrawStages) {
    if (cache.executable.of(stage).sources.empty()) state.of(stage).descriptors.clear();
    state.of(stage).uniforms = cache.executable.of(stage).uniforms;
    // The revisions of two programs do not compare.
    if (!state.of(stage).uniforms.empty()) state.changed |= of_stage(Part::uniforms, stage);
  }
  gl.touch({Dirty::sampler_units, Dirty::textures, Dirty::buffer_blocks, Dirty::output});
  // Most changes of program leave these as they are.
  const bool is_plain = state.program && state.program->is_plain() &&
                        !state.program->facts().writes_viewport_index && !gl.draws.is_capturing();
  if (!std::exchange(cache.has_plain_program, is_plain) || !is_plain)
    gl.touch({Dirty::viewport, Dirty::raster, Dirty::query});
  return true;
}

bool update_descriptors(Context& gl, DrawCache& cache) {
  if (gl.dirty().any(Dirty::sampler_units) && !validate_sampler_units(gl, cache.executable)) return false;
  const auto update = [&](Stage stage) {
    if (cache.executable.of(stage).sources.empty()) return true;
    const Part part = of_stage(Part::descriptors, stage);
    // Marked ahead, in case it stops halfway.
    const Flags<Part> before = std::exchange(cache.state.changed, cache.state.changed | part);
    const Binding outcome = bind_descriptors(gl, cache.executable.of(stage), gl.dirty(),
                                             cache.state.of(stage), cache.state.driver);
    if (outcome == Binding::unchanged) cache.state.changed = before;
    return outcome != Binding::failed;
  };
  return bind_until_settled(gl, [&] {
    return std::ranges::all_of(cache.executable.program->stages(), update) &&
           ((cache.has_plain_program && !cache.state.feedback.counters.block) ||
            bind_feedback(gl, cache.state));
  });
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

bool update_fixed_program(Context& gl, DrawCache& cache, Figure figure, const Rectangle& rectangle) {
  // The program depends on the target.
  if (gl.dirty().any(Dirty::framebuffer) && !update_target(gl, cache)) return false;
  if (cache.constant_attributes && gl.dirty().any(Dirty::fixed_current)) gl.touch(Dirty::vertex_sources);
  if (!gl.fixed->engine) gl.fixed->engine = std::make_shared<FixedEngine>();
  FixedEngine& engine = *gl.fixed->engine;
  engine.choose(gl, figure, cache.state.target);
  if (gl.dirty().any(Dirty::program) && !update_program(gl, cache, &engine)) return false;
  engine.write_values(gl, {cache.state.target, rectangle});
  return true;
}

// Uniforms have no mark: setting one must not disturb the contexts that use other programs.
void notice_uniforms(DrawCache& cache) {
  for (const Stage stage : cache.executable.program->stages()) {
    if (cache.executable.of(stage).uniforms.empty()) continue;
    const uint64_t revision = *cache.executable.of(stage).uniform_revision;
    if (std::exchange(cache.uniform_revisions[descriptor_set_of(stage)], revision) != revision)
      cache.state.changed |= of_stage(Part::uniforms, stage);
  }
}

// All but the program.
DrawCache* update_rest(Context& gl, DrawCache& cache) {
  // The marks stay until all is well, so a draw that fails will fail again.
  Flags<Dirty>& dirty = gl.dirty();
  if (!cache.executable.program) return update_target(gl, cache) ? &cache : nullptr;
  notice_uniforms(cache);
  if (!dirty.any()) return &cache;
  if (dirty.any(Dirty::framebuffer) && copies_feedback_loops(gl)) dirty |= Dirty::textures;
  // Textures come before the target: sampling may move a texture that is also attached.
  if (dirty.any({Dirty::textures, Dirty::buffer_blocks}) && !update_descriptors(gl, cache)) return nullptr;
  if (dirty.any(Dirty::framebuffer) && !update_target(gl, cache)) return nullptr;
  if (dirty.any(Dirty::vertex_sources) && !bind_attributes(gl, cache)) return nullptr;
  if (!update_render_state(gl, cache, dirty)) return nullptr;
  dirty = std::exchange(gl.textures.has_volatile_texels, false) ? Dirty::textures : Flags<Dirty>();
  return &cache;
}

}  // namespace

Flags<Dirty> DrawCache::release(Flags<Dirty> of) {
  if (of.any(Dirty::framebuffer)) {
    state.set(Part::target, state.target, {});
    blender = {};
  }
  if (of.any(Dirty::vertex_sources)) {
    for (const uint32_t i : SetBits(state.attribute_mask))
      state.set(Part::attributes, state.attributes[i], {});
    constant_attributes = 0;
  }
  if (!of.any({Dirty::textures, Dirty::buffer_blocks})) return of;
  for (const Stage stage : kDrawStages)
    state.set(of_stage(Part::descriptors, stage), state.of(stage).descriptors, {});
  state.set(Part::feedback, state.feedback, {});
  return of | Dirty::textures | Dirty::buffer_blocks;
}

DrawCache& cache_of(Context& gl) {
  if (!gl.draws.cache) gl.draws.cache = std::make_shared<DrawCache>();
  return *gl.draws.cache;
}

DrawCache* update_draw_cache(Context& gl) {
  return gl.prepare([&] {
    DrawCache& cache = cache_of(gl);
    return !gl.dirty().any(Dirty::program) || update_program(gl, cache) ? update_rest(gl, cache) : nullptr;
  });
}

DrawCache* update_fixed_draw_cache(Context& gl, Figure figure, const Rectangle& rectangle) {
  return gl.prepare([&] {
    DrawCache& cache = cache_of(gl);
    return update_fixed_program(gl, cache, figure, rectangle) ? update_rest(gl, cache) : nullptr;
  });
}

}  // namespace paneless::gl
