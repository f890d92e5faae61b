#include "gpu/raster/dispatch.h"

#include <cmath>

#include "gpu/program/program.h"
#include "gpu/raster/cost.h"
#include "gpu/record/render_pass.h"
#include "gpu/record/stream.h"

namespace paneless::gpu {
namespace {

// Bins grow until they fit. Each tile reads all of its bin, and small bins leave it fewer clusters to look
// at.
constexpr uint64_t kMostBinBytes = 4 << 20;
constexpr uint32_t kMostBins = 8192;
// Every tile can look at this many for less than it costs to clear the bins.
constexpr uint32_t kMostUnbinnedClusters = 4;
// No device asks for more.
constexpr uint64_t kBufferAlignment = 256;

constexpr uint32_t divide_up(uint32_t value, uint32_t divisor) {
  return (value + divisor - 1) / divisor;
}

// How a run is cut into chunks, and where the parts of one lie in the scratch memory.
struct ChunkLayout {
  ChunkLayout(const Run& run, const CommonConstants& constants) {
    const uint64_t vertex_bytes = uint64_t{3} * 16 * (constants.locations + constants.clip_vectors);
    const uint64_t cluster_bytes = kClusterTriangles * (kBoxBytes + kTriangleBytes + vertex_bytes);
    const uint32_t all = divide_up(run.triangles(), kClusterTriangles);
    const uint32_t chunks = divide_up(all, (kMostScratchBytes - 2 * kMostBinBytes) / cluster_bytes);
    const uint32_t clusters = divide_up(all, chunks);
    triangles = clusters * kClusterTriangles;

    const Extent& extent = run.state().target.extent;
    words_per_bin = clusters > kMostUnbinnedClusters ? divide_up(clusters, 32) : 0;
    uint64_t bins = 0;
    for (bin_shift = std::countr_zero(kTileSize);; ++bin_shift) {
      bins_per_row = divide_up(extent.width, 1 << bin_shift);
      bins = uint64_t{bins_per_row} * divide_up(extent.height, 1 << bin_shift);
      if (bins <= kMostBins && 4 * bins * words_per_bin <= kMostBinBytes) break;
    }
    sizes = {4 * bins * words_per_bin, uint64_t{triangles} * kBoxBytes, uint64_t{triangles} * kTriangleBytes,
             triangles * vertex_bytes};
    for (uint64_t& size : sizes) size = align_up(std::max<uint64_t>(size, 1), kBufferAlignment);
  }

  uint32_t triangles = 0;
  uint32_t words_per_bin = 0;
  uint32_t bins_per_row = 0;
  uint32_t bin_shift = 0;
  std::array<uint64_t, 4> sizes{};  // Of the bins, the boxes, the triangles and the vertices.
};

ChunkParameters chunk_parameters(const DrawState& state, const ChunkLayout& layout, uint64_t scratch) {
  const auto [bins, boxes, triangles, vertices] = layout.sizes;
  const Rect area = drawn_area(state);
  const auto [near, far] = std::minmax(state.viewport.near, state.viewport.far);
  return {.addresses = {scratch, scratch + bins, scratch + bins + boxes, scratch + bins + boxes + triangles},
          .words_per_bin = layout.words_per_bin,
          .bins_per_row = layout.bins_per_row,
          .bounds = {area.x, area.y, area.x + area.width, area.y + area.height},
          .depth_range = {near, far},
          .bin_shift = layout.bin_shift,
          .clamps_depth = state.raster.depth_clamp};
}

GeometryParameters geometry_parameters(const Adapter& adapter, const Run& run,
                                       const TileConstants& constants) {
  const DrawState& state = run.state();
  const Raster& raster = state.raster;
  const auto& [area, near, far, scissor] = state.viewport;
  const bool has_floats = constants.depth_scale == TileConstants::kFloatDepth;
  GeometryParameters parameters{.viewport_scale = {area.width / 2, area.height / 2, far - near},
                                .draw_count = static_cast<uint32_t>(run.draws().size()),
                                .viewport_centre = {area.x + area.width / 2, area.y + area.height / 2, near},
                                .culled_faces = static_cast<uint32_t>(raster.cull),
                                .has_float_depths = has_floats,
                                .front_is_clockwise = raster.front_is_clockwise,
                                .first_vertex_provokes = raster.first_vertex_provokes};
  for (const uint32_t i : SetBits(state.attribute_mask)) parameters.divisors[i] = state.attributes[i].divisor;
  if (raster.depth_bias && constants.depth_scale != 0) {
    parameters.offset_factor = raster.depth_bias_factor;
    // For fixed-point depths the unit is two steps, as on NVIDIA's hardware and on lavapipe.
    parameters.offset_units = std::ldexp(depth_bias_units_of(adapter, state),
                                         has_floats ? -23 : 1 - std::popcount(constants.depth_scale));
    parameters.offset_clamp = raster.depth_bias_clamp;
  }
  return parameters;
}

TileParameters tile_parameters(const DrawState& state, const TileConstants& constants,
                               const RunStart& start) {
  const ClearValues& clears = start.clears;
  TileParameters parameters{.depth_plane = start.depths.block ? start.depths.address() : 0,
                            .stencil_plane = start.stencil.block ? start.stencil.address() : 0,
                            .blend_constant = state.output.constant,
                            .front = state.depth_stencil.front,
                            .back = state.depth_stencil.back,
                            .extent = {state.target.extent.width, state.target.extent.height},
                            .clears = (clears.depth ? TileParameters::kClearsDepth : 0) |
                                      (clears.stencil ? TileParameters::kClearsStencil : 0),
                            .clear_depth = clears.depth.value_or(0),
                            .clear_stencil = clears.stencil.value_or(0),
                            .depth_compare = static_cast<uint32_t>(state.depth_stencil.depth_compare),
                            .writes_depth = state.depth_stencil.depth_write};
  for (uint32_t i = 0; i < constants.color_count; ++i) {
    const uint32_t location = constants.targets[i].location;
    if (!clears.colors[location]) continue;
    parameters.clears |= 1U << i;
    parameters.clear_colors[i] = stored_clear_color(state.target.colors[location], *clears.colors[location]);
  }
  return parameters;
}

BufferRange table_of(Stream& stream, Bytes values) {
  return values.empty() ? stream.scratch(4, kBufferAlignment) : stream.scratch(values, kBufferAlignment);
}

Descriptor storage_image(const Subresource& picture) {
  const ViewDesc view{.usage = ViewDesc::Usage::storage,
                      .layer = picture.layer,
                      .level = picture.level,
                      .format = picture.without_srgb().alias};
  return {picture.image, picture.image->view(view)};
}

Dispatch dispatch_of(Stream& stream, const Run& run, const Kernel& kernel, std::vector<Descriptor> colors) {
  Dispatch dispatch{kernel.program, {{}, std::move(colors)}, driver_uniforms_of(run.state())};
  std::vector<Descriptor>& descriptors = dispatch.bindings.descriptors;
  const Run::StageValues& values = run.values(kernel.stage);
  descriptors.push_back(
      {.buffer = table_of(stream, kernel.descriptor_sets != 0 ? Bytes(values.uniforms) : Bytes())});
  size_t first = 0;
  for (const DescriptorSlot& slot : run.state().program->shader(kernel.stage).slots) {
    const size_t set_size = values.descriptors.size() / values.descriptor_sets;
    for (uint32_t set = 0; set < kernel.descriptor_sets; ++set) {
      const Descriptor* from =
          &values.descriptors[std::min(set, values.descriptor_sets - 1) * set_size + first];
      descriptors.insert(descriptors.end(), from, from + slot.count);
    }
    first += slot.count;
  }
  return dispatch;
}

}  // namespace

uint64_t scratch_bytes_for(const Run& run, const RunKernels& kernels) {
  const auto [bins, boxes, triangles, vertices] = ChunkLayout(run, kernels.constants.common).sizes;
  return bins + boxes + triangles + vertices;
}

void dispatch_run(Stream& stream, const Run& run, const RunKernels& kernels, const BufferRange& scratch,
                  const RunStart& start) {
  const DrawState& state = run.state();
  const TileConstants& constants = kernels.constants;
  const ChunkLayout layout(run, constants.common);

  Block* const scratch_block = scratch.block.get();
  const BufferRange draws = table_of(stream, std::as_bytes(run.draws()));
  const BufferRange attributes = table_of(stream, std::as_bytes(run.attributes()));
  std::vector<Block*> sources(run.blocks().begin(), run.blocks().end());
  sources.insert(sources.end(), {draws.block.get(), attributes.block.get()});
  GeometryParameters for_geometry = geometry_parameters(stream.device().adapter(), run, constants);
  for_geometry.draws = draws.address();
  for_geometry.attributes = attributes.address();
  Dispatch geometry = dispatch_of(stream, run, kernels.geometry, {});
  geometry.bindings.uniforms = bytes_of(for_geometry);
  geometry.label = "the geometry kernel";
  geometry.read_blocks = sources;
  geometry.written_blocks = {&scratch_block, 1};

  std::vector<Descriptor> colors;
  for (uint32_t i = 0; i < constants.color_count; ++i)
    colors.push_back(storage_image(state.target.colors[constants.targets[i].location]));
  std::vector<Block*> planes{start.depths.block.get(), start.stencil.block.get()};
  std::erase(planes, nullptr);
  TileParameters for_tiles = tile_parameters(state, constants, start);
  Dispatch tile = dispatch_of(stream, run, kernels.tile, std::move(colors));
  tile.bindings.uniforms = bytes_of(for_tiles);
  tile.label = "the tile kernel";
  tile.read_blocks = {&scratch_block, 1};
  tile.written_blocks = planes;

  ChunkParameters chunk = chunk_parameters(state, layout, scratch.address());
  for (; chunk.first_triangle < run.triangles(); chunk.first_triangle += layout.triangles) {
    chunk.triangle_count = std::min(run.triangles() - chunk.first_triangle, layout.triangles);
    for_geometry.chunk = for_tiles.chunk = chunk;
    if (layout.words_per_bin != 0)
      vkCmdFillBuffer(stream.transfer({{*scratch.block, Access::write}}), scratch.buffer(), 0,
                      layout.sizes[0], 0);
    geometry.groups = {divide_up(chunk.triangle_count, kClusterTriangles), 1, 1};
    stream.dispatch(geometry);

    const Rect area = for_tiles.clears != 0 ? Rect::of(state.target.extent) : drawn_area(state);
    for_tiles.first_tile = {area.x / kTileSize, area.y / kTileSize};
    tile.groups = {divide_up(area.x + area.width, kTileSize) - for_tiles.first_tile[0],
                   divide_up(area.y + area.height, kTileSize) - for_tiles.first_tile[1], 1};
    stream.dispatch(tile);
    for_tiles.clears = 0;
  }
}

}  // namespace paneless::gpu
