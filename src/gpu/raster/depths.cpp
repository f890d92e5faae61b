#include "gpu/raster/depths.h"

#include <cmath>

#include "gpu/program/program.h"
#include "gpu/raster/overdraw.spv.h"
#include "gpu/raster/reconcile.spv.h"
#include "gpu/raster/write_back_depths.spv.h"
#include "gpu/raster/write_back_stencil.spv.h"
#include "gpu/record/stream.h"
#include "gpu/transfer/cover.spv.h"
#include "gpu/transfer/internal_draw.h"
#include "gpu/transfer/pixel_transfer.h"

namespace paneless::gpu {
namespace {

using Content = DepthMirror::Content;
using State = DepthMirror::State;

// Calls `change` with the state of a plane of the image's mirror, and returns what it was before.
template <class Change>
State update(const Image& image, Plane plane, Change change) {
  DepthMirror& mirror = *image.depth_mirror();
  const std::lock_guard lock(mirror.mutex);
  State& state = mirror.planes[static_cast<size_t>(plane)];
  State before = state;
  change(state);
  return before;
}

// As mirror.frag declares them.
struct MirrorUniforms {
  explicit MirrorUniforms(const Subresource& picture)
      : width(picture.extent().width), samples(picture.image->desc().samples) {
    const FormatInfo& format = info(picture.storage_format());
    if (format.encoding() == Encoding::unorm) unit = std::ldexp(1.F, -format.depth_bits);
  }

  uint32_t width;
  uint32_t samples;
  float unit = 0;
  uint32_t stencil_bit = 0;
  uint32_t adopts = 0;
  uint32_t compare = 0;
};

// Puts a form of mirror.frag in place of the fragment shader, and writes only depths.
void read_mirror(Stream& stream, DrawState& state, std::vector<ShaderCode> stages,
                 std::span<const uint32_t> spirv, const MirrorUniforms& uniforms, const BufferRange& buffer,
                 bool stores = false) {
  static constexpr DescriptorSlot kSlots[] = {{DescriptorKind::storage_buffer},
                                              {.kind = DescriptorKind::storage_buffer, .written = true}};
  stages.push_back(
      {Stage::fragment, spirv, sizeof uniforms, {&kSlots[stores], 1}, {.runs_for_each_sample = true}});
  state.program = stream.device().programs().get(stages);
  state.of(Stage::fragment) = {bytes_of(uniforms), {{.buffer = buffer}}};
  state.depth_stencil = {.depth_test = true, .depth_compare = CompareOp::always};
  state.output = {.shaded_samples = static_cast<uint8_t>(uniforms.samples)};
  state.changed = Flags<Part>::all();
}

void record_write_back(Stream& stream, const Subresource& picture, Plane plane, const BufferRange& buffer) {
  MirrorUniforms uniforms(picture);
  const bool is_depth = plane == Plane::depth;
  if (is_depth && uniforms.samples == 1 && info(picture.storage_format()).depth_bits > 16) {
    const Format stored = aspect_layout(picture.storage_format(), VK_IMAGE_ASPECT_DEPTH_BIT);
    return record_upload(stream, buffer, PixelLayout::tight(stored, picture.extent()), Region::of(picture),
                         VK_IMAGE_ASPECT_DEPTH_BIT);
  }
  DrawState state{.target = {{}, picture, is_depth, !is_depth, picture.extent(), 1, uniforms.samples},
                  .viewport = {Rect::of(picture.extent())}};
  read_mirror(stream, state, {{Stage::vertex, cover_spirv}},
              is_depth ? std::span<const uint32_t>(write_back_depths_spirv) : write_back_stencil_spirv,
              uniforms, buffer);
  if (is_depth) return draw_over_area(stream, state);
  // Not every device lets a shader write stencil values, so each bit is set where a draw is not discarded.
  stream.clear(state.target, {.stencil = 0}, Rect::of(picture.extent()));
  for (uniforms.stencil_bit = 1; uniforms.stencil_bit <= 0xff; uniforms.stencil_bit *= 2) {
    state.depth_stencil = replacing_stencil(0xff, uniforms.stencil_bit);
    state.changed |= {Part::depth_stencil, of_stage(Part::uniforms, Stage::fragment)};
    draw_over_area(stream, state);
  }
}

void note_mixing(const Image& image) {
  update(image, Plane::depth, [](State& state) { state.content = Content::mixed; });
}

}  // namespace

Content mirrored_content(const Subresource& picture, Plane plane) {
  const State state = update(*picture.image, plane, [](const State&) {});
  return state.level == picture.level && state.layer == picture.layer ? state.content : Content::none;
}

void write_back(Stream& stream, const std::shared_ptr<Image>& image, Plane plane, Access access) {
  const State before = update(*image, plane, [](const State&) {});
  // Another context's write-back may be submitted after what this one records.
  const bool is_needed =
      before.content == Content::drawn &&
      (before.image_is_stale || (before.written_back_by != &stream && image->has_unsubmitted_writes()));
  if (!is_needed && access == Access::read) return;
  if (is_needed) record_write_back(stream, {image, before.level, before.layer}, plane, before.buffer);
  update(*image, plane, [&](State& state) {
    state.image_is_stale = false;
    state.written_back_by = &stream;
    if (access == Access::write) state.content = Content::none;
  });
}

void note_clear(Stream& stream, const Subresource& picture, Plane plane, float value) {
  if (mirrored_content(picture, plane) == Content::none)
    write_back(stream, picture.image, plane, Access::write);
  update(*picture.image, plane, [&](State& state) {
    state = {Content::constant, picture.level, picture.layer, value, state.buffer};
  });
}

void reserve_mirror(Stream& stream, const Subresource& picture, Plane plane) {
  const uint64_t words = plane == Plane::depth ? picture.image->desc().samples : 1;
  const uint64_t size = 4 * words * picture.extent().width * picture.extent().height;
  update(*picture.image, plane, [&](State& state) {
    if (state.buffer.size < size) state.buffer = make_buffer(stream.device(), size, Placement::device);
  });
}

MirroredPlane take_mirror(const Subresource& picture, Plane plane, bool writes) {
  const State before = update(*picture.image, plane, [&](State& state) {
    state.image_is_stale |= writes || state.content == Content::constant;
    state.content = Content::drawn;
  });
  return {before.buffer, before.content == Content::constant ? std::optional(before.value) : std::nullopt};
}

bool hand_over(Stream& stream, const DrawState& state) {
  const Subresource& picture = state.target.depth_stencil;
  bool meets_drawn_depths = false;
  for (const Plane plane : kPlanes) {
    if (!tests(state, plane)) continue;
    const Content content = mirrored_content(picture, plane);
    if (content == Content::none && state.target.layers == 1) continue;
    const bool writes = plane == Plane::stencil || state.depth_stencil.depth_write;
    const bool stays_of_use = plane == Plane::depth && content >= Content::drawn && state.target.layers == 1;
    write_back(stream, picture.image, plane, writes && !stays_of_use ? Access::write : Access::read);
    if (stays_of_use && writes) note_mixing(*picture.image);
    meets_drawn_depths |= stays_of_use;
  }
  return meets_drawn_depths;
}

void reconcile_depths(Stream& stream, const DrawState& state, const Draw& draw) {
  const Program& program = *state.program;
  const Subresource& picture = state.target.depth_stencil;
  const bool writes = state.depth_stencil.depth_write;
  const bool sets_depths =
      !program.shader(Stage::fragment).spirv.empty() && program.survey(Stage::fragment).writes_depth;
  const CompareOp compare = sets_depths ? CompareOp::always : state.depth_stencil.depth_compare;
  MirrorUniforms uniforms(picture);
  uniforms.compare = static_cast<uint32_t>(compare);
  // An offset is there to make the depths differ.
  uniforms.adopts = state.raster.rasterized(draw.topology) == Topology::triangles &&
                    state.raster.polygon_mode == PolygonMode::fill && !state.raster.depth_bias &&
                    compare != CompareOp::always;
  if (state.raster.discard || !(writes || uniforms.adopts) ||
      mirrored_content(picture, Plane::depth) == Content::none)
    return;

  std::vector<ShaderCode> stages;
  for (const Stage stage : program.stages()) {
    if (stage == Stage::fragment) continue;
    const Program::Shader& shader = program.shader(stage);
    // It must not store twice.
    if (std::ranges::any_of(shader.slots, &DescriptorSlot::written))
      return write_back(stream, picture.image, Plane::depth, writes ? Access::write : Access::read);
    stages.push_back({stage, shader.spirv, shader.uniform_bytes, shader.slots, program.facts()});
  }
  note_mixing(*picture.image);
  DrawState again = state;
  again.feedback = {};
  again.queries.clear();
  read_mirror(stream, again, std::move(stages),
              writes ? std::span<const uint32_t>(overdraw_spirv) : reconcile_spirv, uniforms,
              update(*picture.image, Plane::depth, [](const State&) {}).buffer, writes);
  stream.order_stores();
  stream.draw(again, draw);
}

}  // namespace paneless::gpu
