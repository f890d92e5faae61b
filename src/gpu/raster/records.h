// What the kernels read, as geometry.comp and tile.comp declare it.
#pragma once

#include "gpu/program/draw_state.h"

namespace paneless::gpu {

constexpr uint32_t kClusterTriangles = 64;
constexpr uint32_t kTileSize = 8;
constexpr uint32_t kTriangleBytes = 128;
constexpr uint32_t kBoxBytes = 8;

// The vertex stage and the fragment stage.
template <class Value>
using ByStage = std::array<Value, 2>;
constexpr ByStage<Stage> kRasterStages = {Stage::vertex, Stage::fragment};

struct DrawRecord {
  uint64_t indices = 0;
  uint32_t index_size = 0;
  uint32_t topology = 0;
  uint32_t first_triangle = 0;
  uint32_t triangles_per_instance = 0;
  int32_t first_vertex = 0;
  uint32_t first_instance = 0;
  ByStage<uint32_t> uniform_indices{};
  ByStage<uint32_t> descriptor_indices{};
};

struct AttributeRecord {
  uint64_t address = 0;
  uint32_t size = 0;
  uint32_t stride = 0;
};

struct ChunkParameters {
  std::array<uint64_t, 4> addresses{};  // Of the bins, the boxes, the triangles and the vertices.
  uint32_t first_triangle = 0;
  uint32_t triangle_count = 0;
  uint32_t words_per_bin = 0;
  uint32_t bins_per_row = 0;
  std::array<int32_t, 4> bounds{};
  std::array<float, 2> depth_range{};
  uint32_t bin_shift = 0;
  uint32_t clamps_depth = 0;
};

struct GeometryParameters {
  ChunkParameters chunk;
  uint64_t draws = 0;
  uint64_t attributes = 0;
  std::array<uint32_t, kMaxVertexAttributes> divisors{};
  std::array<float, 3> viewport_scale{};
  uint32_t draw_count = 0;
  std::array<float, 3> viewport_centre{};
  uint32_t culled_faces = 0;
  float offset_factor = 0;
  float offset_units = 0;
  float offset_clamp = 0;
  uint32_t has_float_depths = 0;
  uint32_t front_is_clockwise = 0;
  uint32_t first_vertex_provokes = 0;
};

struct TileParameters {
  static constexpr uint32_t kClearsDepth = 1 << kMaxColorAttachments;
  static constexpr uint32_t kClearsStencil = 2 * kClearsDepth;

  ChunkParameters chunk;
  uint64_t depth_plane = 0;
  uint64_t stencil_plane = 0;
  std::array<ClearColor, kMaxColorAttachments> clear_colors{};
  std::array<float, 4> blend_constant{};
  alignas(8) StencilFace front;
  alignas(8) StencilFace back;
  alignas(8) std::array<uint32_t, 2> first_tile{};
  std::array<uint32_t, 2> extent{};
  uint32_t clears = 0;
  float clear_depth = 0;
  uint32_t clear_stencil = 0;
  uint32_t depth_compare = 0;
  uint32_t writes_depth = 0;
};

// The specialization constants, in the order of their ids.
struct CommonConstants {
  uint32_t samples = 1;
  uint32_t locations = 0;
  uint32_t clip_vectors = 0;
  uint32_t screen_space_locations = 0;
};

struct GeometryConstants {
  CommonConstants common;
  std::array<VertexFormat, kMaxVertexAttributes> formats{};
  uint32_t attribute_mask = 0;
};

struct TileConstants {
  static constexpr uint32_t kFloatDepth = 1;
  static constexpr uint32_t kWritesDepth = 1;
  static constexpr uint32_t kDiscardsBeforeStencil = 2;

  struct Target {
    uint32_t location : 4 = 0;
    uint32_t write_mask : 4 = 0;
    uint32_t is_fixed_point : 1 = 0;
    uint32_t is_srgb : 7 = 0;
    uint32_t color_bits : 8 = 0;
    uint32_t alpha_bits : 8 = 0;
  };

  CommonConstants common;
  uint32_t sample_mask = 0;
  uint32_t depth_scale = 0;
  uint32_t color_count = 0;
  std::array<Target, kMaxColorAttachments> targets{};
  std::array<uint32_t, kMaxColorAttachments> blends{};
  uint32_t late_effects = 0;
  uint32_t tests_stencil = 0;
};

}  // namespace paneless::gpu
