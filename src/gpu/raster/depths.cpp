#include "gpu/raster/depths.h"

#include <cmath>

#include "gpu/program/program.h"
#include "gpu/raster/reconcile_pixels.spv.h"
#include "gpu/raster/reconcile_samples.spv.h"
#include "gpu/raster/write_back_pixels.spv.h"
#include "gpu/raster/write_back_samples.spv.h"
#include "gpu/record/stream.h"
#include "gpu/transfer/cover.spv.h"
#include "gpu/transfer/pixel_transfer.h"

namespace paneless::gpu {
namespace {

using Content = DepthMirror::Content;
using State = DepthMirror::State;

// Calls `change` with the state of the image's mirror, and returns what it was before.
template <class Change>
State update(const Image& image, Change change) {
  DepthMirror& mirror = *image.depth_mirror();
  const std::lock_guard lock(mirror.mutex);
  State before = mirror.state;
  change(mirror.state);
  return before;
}

bool is_of(const State& state, const Subresource& picture) {
  return state.level == picture.level && state.layer == picture.layer;
}

// Draws with depth.frag in place of the fragment shader, and writes only depths.
void draw_from_mirror(Stream& stream, DrawState& state, const Draw& draw, std::vector<ShaderCode> stages,
                      std::span<const uint32_t> fragment_shader, const BufferRange& depths) {
  static constexpr DescriptorSlot kSlots[] = {{DescriptorKind::storage_buffer}};
  const Subresource& picture = state.target.depth_stencil;
  const FormatInfo& format = info(picture.storage_format());
  const struct {
    uint32_t width;
    uint32_t samples;
    float unit;
  } parameters{picture.extent().width, state.target.samples,
               format.encoding() == Encoding::unorm ? std::ldexp(1.F, -format.depth_bits) : 0};
  stages.push_back({Stage::fragment, fragment_shader, sizeof parameters, kSlots});
  state.program = stream.device().programs().get(stages);
  state.of(Stage::fragment) = {bytes_of(parameters), {{.buffer = depths}}};
  state.depth_stencil = {.depth_test = true, .depth_compare = CompareOp::always};
  state.output = {.shaded_samples = static_cast<uint8_t>(state.target.samples)};
  state.changed = Flags<Part>::all();
  stream.draw(state, draw);
}

void write_back(Stream& stream, const Subresource& picture, const BufferRange& depths) {
  const uint32_t samples = picture.image->desc().samples;
  const FormatInfo& stored = info(aspect_layout(picture.storage_format(), VK_IMAGE_ASPECT_DEPTH_BIT));
  if (samples == 1 && stored.bytes == 4) {
    return record_upload(stream, depths, PixelLayout::tight(stored, picture.extent()), Region::of(picture),
                         VK_IMAGE_ASPECT_DEPTH_BIT);
  }
  DrawState state{
      .target = {.depth_stencil = picture, .has_depth = true, .extent = picture.extent(), .samples = samples},
      .viewport = {Rect::of(picture.extent())}};
  draw_from_mirror(
      stream, state, {.count = 3}, {{Stage::vertex, cover_spirv}},
      samples == 1 ? std::span<const uint32_t>(write_back_pixels_spirv) : write_back_samples_spirv, depths);
}

}  // namespace

Content mirrored_content(const Subresource& picture) {
  DepthMirror& mirror = *picture.image->depth_mirror();
  const std::lock_guard lock(mirror.mutex);
  return is_of(mirror.state, picture) ? mirror.state.content : Content::none;
}

void write_back_depths(Stream& stream, const std::shared_ptr<Image>& image, Access access) {
  bool is_needed = false;
  const State before = update(*image, [&](State& state) {
    // Another context's write-back may be submitted after what this one records.
    is_needed =
        state.content == Content::drawn &&
        (state.image_is_stale || (state.written_back_by != &stream && image->has_unsubmitted_writes()));
    if (!is_needed && access == Access::write) state.content = Content::none;
  });
  if (!is_needed) return;
  write_back(stream, {image, before.level, before.layer}, before.buffer);
  update(*image, [&](State& state) {
    state.image_is_stale = false;
    state.written_back_by = &stream;
    if (access == Access::write) state.content = Content::none;
  });
}

void note_depth_clear(Stream& stream, const Subresource& picture, float value) {
  if (mirrored_content(picture) == Content::none) write_back_depths(stream, picture.image, Access::write);
  update(*picture.image, [&](State& state) {
    state = {Content::constant, picture.level, picture.layer, value, state.buffer};
  });
}

void reserve_depths(Stream& stream, const Subresource& picture) {
  const uint64_t size =
      uint64_t{4} * picture.extent().width * picture.extent().height * picture.image->desc().samples;
  update(*picture.image, [&](State& state) {
    if (state.buffer.size < size) state.buffer = make_buffer(stream.device(), size, Placement::device);
  });
}

std::pair<BufferRange, std::optional<float>> take_depths(const Subresource& picture, bool writes) {
  const State before = update(*picture.image, [&](State& state) {
    state.image_is_stale |= writes || state.content == Content::constant;
    state.content = Content::drawn;
  });
  return {before.buffer, before.content == Content::constant ? std::optional(before.value) : std::nullopt};
}

bool hand_over_depths(Stream& stream, const DrawState& state) {
  const Subresource& picture = state.target.depth_stencil;
  const bool has_layers = state.target.layers > 1;
  const Content content = mirrored_content(picture);
  if (content == Content::none && !has_layers) return false;
  const bool writes = state.depth_stencil.depth_write;
  write_back_depths(stream, picture.image,
                    writes && (has_layers || content == Content::constant) ? Access::write : Access::read);
  if (has_layers || content == Content::constant) return false;
  if (writes) update(*picture.image, [](State& mirrored) { mirrored.content = Content::mixed; });
  return true;
}

void reconcile_depths(Stream& stream, const DrawState& state, const Draw& draw) {
  const Program& program = *state.program;
  std::vector<ShaderCode> stages;
  for (const Stage stage : program.stages()) {
    if (stage == Stage::fragment) continue;
    const Program::Shader& shader = program.shader(stage);
    if (std::ranges::any_of(shader.slots, &DescriptorSlot::written)) return;  // It must not store twice.
    stages.push_back({stage, shader.spirv, shader.uniform_bytes, shader.slots, program.facts()});
  }
  const State before =
      update(*state.target.depth_stencil.image, [](State& mirrored) { mirrored.content = Content::mixed; });
  DrawState again = state;
  again.feedback = {};
  again.queries.clear();
  draw_from_mirror(
      stream, again, draw, std::move(stages),
      state.target.samples == 1 ? std::span<const uint32_t>(reconcile_pixels_spirv) : reconcile_samples_spirv,
      before.buffer);
}

}  // namespace paneless::gpu
