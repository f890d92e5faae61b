#include "gl/fixed/steps.h"

#include "gl/fixed/alpha_test.h"
#include "gl/fixed/clamping.h"
#include "gl/program/linked_program.h"
#include "gl/texture/texture.h"

namespace paneless::gl {
namespace {

// Those that a primitive of the program's gets, and a rectangle of pixels does not.
void add_primitive_steps(const Context& gl, const VaryingKey& fixed, Figure figure,
                         const gpu::RenderTarget& target, shader::FixedSteps& steps) {
  const FixedState& state = *gl.fixed;
  if (!fixed.clip_planes) steps.clip_planes = mask_of(gl.render.clip_distances);
  steps.flat_colors = state.lighting.flat_shading && figure != Figure::points;
  steps.centroid_colors = target.samples > 1 && gl.device().has(gpu::Quirk::colors_are_centroid);
  if (figure == Figure::triangles) {
    steps.two_sided = fixed.has_vertex_stage ? fixed.back_colors : state.two_sided_shaders;
    steps.stipples = state.stipples_polygons && gl.render.polygon_mode == gpu::PolygonMode::fill;
  }
  const OutlineStage& outline_stage = state.detour.outline_stage;
  steps.has_outline_stage = outline_stage.program != nullptr;
  steps.smooths_edges = outline_stage.smooths_edges;
  steps.stipples_lines = outline_stage.stipples_lines;
  if (figure != Figure::points && !outline_stage.makes_points) return;
  if (state.points.sprites) {
    steps.sprite_coords = mask_of(state.points.coord_replace);
  } else {
    steps.smooth_points = state.points.smooth && fixed.outline != VaryingKey::Outline::smooth &&
                          !gl.render.is_multisampling(target);
  }
}

shader::Wrappings wrappings_of(Context& gl, std::span<const DescriptorSource> sources) {
  shader::Wrappings wrappings{};
  size_t count = 0;
  for (const DescriptorSource& source : sources) {
    if (source.kind == DescriptorSource::Kind::texture && count < wrappings.size())
      wrappings[count++] = wrapping_of(gl, source.index, source.sampler);
  }
  return wrappings;
}

void add_depth_modes(Context& gl, const LinkedProgram& linked, shader::FixedSteps& steps) {
  size_t next = 0;
  for (const DescriptorSource& source : linked.stage(Stage::fragment, false).sources) {
    if (source.kind != DescriptorSource::Kind::texture) continue;
    const Texture* texture =
        source.sampler.shadow ? complete_texture(gl, source.index, source.sampler) : nullptr;
    if (texture) steps.depth_modes.at(next) = depth_mode_of(base_format(gl, *texture));
    ++next;
  }
}

// The device clamps what it stores as unsigned and normalized.
bool stores_below_zero(const gpu::RenderTarget& target) {
  return std::ranges::any_of(target.colors, [](const gpu::Subresource& color) {
    return color.image && gpu::info(color.format()).encoding() != gpu::Encoding::unorm;
  });
}

}  // namespace

shader::FixedSteps steps_of(Context& gl, const Shading& shading, const FixedKey& key, Figure figure,
                            const gpu::RenderTarget& target) {
  const FixedState& state = *gl.fixed;
  shader::FixedSteps steps;
  steps.keeps_vertex_colors = state.detour.stand_in || !clamps(state.lighting.clamp_vertex_color, target);
  steps.reports_vertices = state.detour.reports_vertices;
  for (const Stage stage : kDrawStages) {
    if (const LinkedProgram* linked = shading.of(stage))
      steps.wrappings[static_cast<size_t>(stage)] = wrappings_of(gl, linked->stage(stage, false).sources);
  }
  if (figure != Figure::rectangles && !state.detour.stand_in)
    add_primitive_steps(gl, key.varyings, figure, target, steps);
  // The fixed fragment stage does these itself, as a logic op may have to follow.
  if (shading.of(Stage::fragment) && !key.varyings.has_fragment_stage) {
    add_depth_modes(gl, *shading.of(Stage::fragment), steps);
    steps.alpha_failures =
        static_cast<uint8_t>(gpu::CompareOp::always) ^ static_cast<uint8_t>(alpha_compare(gl, target));
    steps.clamps_fragment_colors =
        (steps.alpha_failures || stores_below_zero(target)) && clamps(state.clamp_fragment_color, target);
  }
  steps.fit(*shading.shader(shading.last_vertex_stage()), shading.shader(Stage::fragment));
  return steps;
}

bool steps_follow_textures(Context& gl, const Shading& shading) {
  const auto needs_step = [&](const DescriptorSource& source) {
    return source.kind == DescriptorSource::Kind::texture &&
           (source.sampler.shadow || wrapping_of(gl, source.index, source.sampler) != 0);
  };
  return std::ranges::any_of(kDrawStages, [&](Stage stage) {
    return shading.of(stage) &&
           std::ranges::any_of(shading.of(stage)->stage(stage, false).sources, needs_step);
  });
}

}  // namespace paneless::gl
