#include "gpu/raster/kernels.h"

#include "gpu/memory/device_core.h"
#include "gpu/program/pipeline.h"
#include "gpu/program/program.h"
#include "gpu/raster/depths.h"
#include "gpu/raster/geometry.spv.h"
#include "gpu/raster/tile_depths.spv.h"
#include "gpu/raster/tile_pixels.spv.h"
#include "gpu/raster/tile_samples.spv.h"

namespace paneless::gpu {
namespace {

constexpr size_t kMostCachedKernels = 256;
constexpr uint64_t kLeastScratchBytes = 256 << 10;

template <class Constants>
std::vector<uint32_t> words_of(const Constants& constants) {
  static_assert(std::has_unique_object_representations_v<Constants>);
  const auto words = std::bit_cast<std::array<uint32_t, sizeof(Constants) / 4>>(constants);
  return {words.begin(), words.end()};
}

uint32_t bits_of(const BlendEquation& equation) {
  return static_cast<uint32_t>(equation.source) | static_cast<uint32_t>(equation.destination) << 4 |
         static_cast<uint32_t>(equation.op) << 8;
}

TileConstants tile_constants(const DrawState& state) {
  const PipelineKey key(state, Topology::triangles);
  TileConstants constants{.common = {key.samples}, .sample_mask = ~key.masked_samples};
  const StageSurvey& fragment = state.program->survey(Stage::fragment);
  constants.tests_stencil = tests(state, Plane::stencil);
  if (constants.tests_stencil && fragment.discards)
    constants.late_effects |= TileConstants::kDiscardsBeforeStencil;
  if (tests(state, Plane::depth)) {
    const FormatInfo& format = info(key.depth_format);
    constants.depth_scale =
        format.encoding() == Encoding::unorm ? (1U << format.depth_bits) - 1 : TileConstants::kFloatDepth;
    if (fragment.writes_depth) constants.late_effects |= TileConstants::kWritesDepth;
  }
  for (uint32_t i = 0; i < kMaxColorAttachments; ++i) {
    if (!key.write_masks[i]) continue;
    const FormatInfo& format = info(key.color_formats[i]);
    const Blend& blend = key.blends[i];
    constants.blends[constants.color_count] =
        blend.enabled ? 1 << 24 | bits_of(blend.alpha) << 12 | bits_of(blend.color) : 0;
    constants.targets[constants.color_count++] = {
        i,           key.write_masks[i], format.encoding() == Encoding::unorm,
        format.srgb, format.red_bits,    format.alpha_bits};
  }
  return constants;
}

}  // namespace

struct KernelCache::Recipe {
  std::span<const uint32_t> spirv;
  std::vector<uint32_t> constants;
  uint32_t parameter_bytes;
  uint32_t color_count;
  Stage stage;
  bool runs_stage;
};

RunKernels KernelCache::kernels_for(const Run& run) {
  const DrawState& state = run.state();
  TileConstants tile = tile_constants(state);
  const StageSurvey& fragment = state.program->survey(Stage::fragment);
  const bool shades = tile.color_count != 0 || fragment.discards || tile.late_effects;
  tile.common.locations = shades ? fragment.input_locations : 0;
  tile.common.screen_space_locations = shades ? fragment.screen_space_locations : 0;
  if (state.raster.specialization.clip_distances != 0)
    tile.common.clip_vectors = (state.program->survey(Stage::vertex).clip_distances + 3) / 4;

  GeometryConstants geometry{.common = tile.common, .attribute_mask = state.attribute_mask};
  for (const uint32_t i : SetBits(state.attribute_mask)) geometry.formats[i] = state.attributes[i].format;

  const std::span<const uint32_t> tile_spirv =
      tile.color_count == 0      ? std::span<const uint32_t>(tile_depths_spirv)
      : tile.common.samples == 1 ? std::span<const uint32_t>(tile_pixels_spirv)
                                 : tile_samples_spirv;
  return {kernel_for(
              run, {geometry_spirv, words_of(geometry), sizeof(GeometryParameters), 0, Stage::vertex, true}),
          kernel_for(run, {tile_spirv, words_of(tile), sizeof(TileParameters), tile.color_count,
                           Stage::fragment, shades}),
          tile};
}

Kernel KernelCache::kernel_for(const Run& run, const Recipe& recipe) {
  const Program& source = *run.state().program;
  const Run::StageValues& values = run.values(recipe.stage);
  // With one set of descriptors, no index can differ between invocations.
  const uint32_t sets = !recipe.runs_stage ? 0 : values.descriptor_sets > 1 ? values.most_descriptor_sets : 1;
  const Specialization& specialization = run.state().raster.specialization;
  const uint64_t owner = recipe.runs_stage ? source.id() : 0;
  std::vector<uint32_t> key = words_of(specialization);
  key.insert(key.end(), {static_cast<uint32_t>(owner), static_cast<uint32_t>(owner >> 32), sets});
  key.insert(key.end(), recipe.constants.begin(), recipe.constants.end());

  const std::lock_guard lock(mutex_);
  Entry& entry = entries_[std::move(key)];
  entry.last_use = ++uses_;
  if (!entry.program) {
    const Program::Shader& shader = source.shader(recipe.stage);
    std::vector<DescriptorSlot> slots;
    if (recipe.color_count != 0)
      slots.push_back({DescriptorKind::storage_image, true, static_cast<uint16_t>(recipe.color_count)});
    slots.push_back({DescriptorKind::storage_buffer});
    const std::vector<uint32_t> spirv = source.tools().link_kernel(
        {recipe.spirv, recipe.constants,
         recipe.runs_stage ? std::span(shader.spirv) : std::span<const uint32_t>(), specialization,
         static_cast<uint32_t>(slots.size()), instance_stride(values.uniform_bytes), sets});
    for (size_t i = 0; recipe.runs_stage && i < shader.slots.size(); ++i)
      slots.push_back({shader.slots[i].kind, false, static_cast<uint16_t>(shader.slots[i].count * sets)});
    const ShaderCode code{
        Stage::compute,
        spirv,
        recipe.parameter_bytes,
        slots,
        {.reads_driver_uniforms = recipe.runs_stage && source.facts().reads_driver_uniforms}};
    entry.program = std::make_shared<Program>(device_, std::span(&code, 1), nullptr);
  }
  Kernel kernel{entry.program, recipe.stage, sets};
  if (entries_.size() > kMostCachedKernels)
    entries_.erase(
        std::ranges::min_element(entries_, {}, [](const auto& each) { return each.second.last_use; }));
  return kernel;
}

BufferRange KernelCache::scratch(uint64_t size) {
  const std::lock_guard lock(mutex_);
  std::shared_ptr<Block> block = scratch_.lock();
  if (!block || scratch_size_ < size) {
    // Room to grow, as the next frame may have a few triangles more.
    const uint64_t grown = std::max(size + size / 4, kLeastScratchBytes);
    scratch_ = block = std::make_shared<Block>(device_, grown, Placement::device);
    scratch_size_ = grown;
  }
  return {block, 0, scratch_size_};
}

}  // namespace paneless::gpu
