#include "gl/fixed/engine.h"

#include <numeric>

#include "gl/fixed/internal_program.h"
#include "gl/fixed/source.h"
#include "gl/fixed/steps.h"
#include "gl/texture/texture.h"
#include "gl/vertex/vertex_array.h"
#include "gpu/transfer/blit.h"

namespace paneless::gl {
namespace {

// Far more than a scene uses, so that only a program which never repeats itself starts over.
constexpr size_t kMaxPrograms = 1024;

std::shared_ptr<LinkedProgram> make_program(Context& gl, const FixedKey& key) {
  const VaryingKey& varyings = key.varyings;
  auto linked =
      make_internal_program(gl, varyings.has_vertex_stage ? vertex_source(varyings, key.vertex) : "",
                            varyings.has_fragment_stage ? fragment_source(varyings, key.fragment) : "");
  std::iota(linked->attribute_arrays.begin(), linked->attribute_arrays.end(), kFirstConventionalArray);
  for (const auto& [name, location] : linked->program().attribute_locations) {
    if (name.starts_with(kMaterialPrefix))
      linked->attribute_arrays[location] =
          kFirstMaterialArray + std::stoul(name.substr(kMaterialPrefix.size()));
  }
  return linked;
}

// The stages that are not the engine's.
Shading shaders_of(const Context& gl) {
  const Detour& detour = gl.fixed->detour;
  Shading shading = shading_in_use(gl);
  if (LinkedProgram* stand_in = detour.stand_in) {
    LinkedProgram* fragment = shading.of(Stage::fragment);
    shading = {};
    shading.of(Stage::vertex) = stand_in;
    shading.of(Stage::fragment) = fragment;
  }
  if (detour.reports_vertices) shading.of(Stage::fragment) = nullptr;
  return shading;
}

// What reaches the rasterizer, from a draw of `drawn`.
Figure rasterized(const Shading& shading, Figure drawn) {
  const Stage last = shading.last_vertex_stage();
  return last == Stage::vertex ? drawn : figure_of(shading.shader(last)->primitives.output);
}

// Copies the colour buffer to the texture that a logic op in the shader reads.
void copy_backdrop(Context& gl, const gpu::Subresource& color) {
  if (!gl.may_change_objects()) return;
  auto& texture = gl.textures.units[kBackdropUnit].textures[static_cast<size_t>(TextureType::texture_2d)];
  if (!texture) {
    texture = std::make_shared<Texture>(0, TextureType::texture_2d);
    texture->sampler = {.desc = {}};
  }
  const InternalFormat* format = format_with_layout(color.format());
  const StoredImage shape{format, format->name, color.extent()};
  if (!texture->image(0).has_shape_of(shape)) texture->specify(gl, 0, 0, shape);
  gpu::copy_picture(gl.stream(), color, texture->image(0).picture);
}

}  // namespace

void FixedEngine::choose(Context& gl, Figure figure, const gpu::RenderTarget& target) {
  const Situation situation{figure, gl.vertices.array->conventional_arrays(), gl.render.polygon_mode};
  if (situation == situation_ && !gl.dirty().any({Dirty::program, Dirty::fixed_key, Dirty::framebuffer}) &&
      (!gl.dirty().any(Dirty::textures) || suits_textures(gl)))
    return;

  Shading shading = shaders_of(gl);
  const OutlineStage& outline_stage = gl.fixed->detour.outline_stage;
  figure = outline_stage.takes_lines ? Figure::lines : rasterized(shading, figure);
  use_program(gl, key_of(gl, shading, figure, target));
  // Without positions the fixed stage has no vertices (ES 1.1 §2.8).
  const bool has_vertices = figure == Figure::rectangles || (situation.arrays >> kPositionAttribute & 1);
  if (key_.varyings.has_vertex_stage && has_vertices) shading.of(Stage::vertex) = program_;
  if (key_.varyings.has_fragment_stage) shading.of(Stage::fragment) = program_;
  if (shading.of(Stage::vertex)) shading.steps = steps_of(gl, shading, key_, figure, target);
  if (shading.steps.has_outline_stage) shading.of(Stage::geometry) = outline_stage.program;
  if (std::exchange(shading_, shading) != shading) gl.touch(Dirty::program);
  situation_ = situation;
  steps_follow_textures_ = steps_follow_textures(gl, shading_);
}

// Most changes of texture need no other program.
bool FixedEngine::suits_textures(Context& gl) const {
  return !steps_follow_textures_ && !steps_follow_textures(gl, shading_) &&
         (!key_.varyings.has_fragment_stage || has_texturing_of(gl, key_.fragment));
}

void FixedEngine::use_program(Context& gl, const FixedKey& key) {
  if (key == key_) return;
  auto found = programs_.find(key);
  if (found == programs_.end()) {
    auto made =
        key.varyings.has_vertex_stage || key.varyings.has_fragment_stage ? make_program(gl, key) : nullptr;
    if (programs_.size() == kMaxPrograms) programs_.clear();
    found = programs_.emplace(key, std::move(made)).first;
  }
  const std::pair rasterizing(sizes_points(), smooths_lines());
  key_ = key;
  program_ = found->second.get();
  gl.touch(Dirty::program);
  if (rasterizing != std::pair(sizes_points(), smooths_lines())) gl.touch(Dirty::raster);
}

void FixedEngine::write_values(Context& gl, const DrawInputs& draw) {
  if (key_.fragment.logic_op != gpu::LogicOp::copy) copy_backdrop(gl, draw.target.colors[0]);
  uniforms_.refresh(gl, draw);
}

}  // namespace paneless::gl
