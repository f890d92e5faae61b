// A CPU device spends as long on a triangle that covers no sample as on one that does, and a fine mesh that
// is small on the screen has few others. Where the host knows what the vertex stage does, it drops them.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "gpu/program/draw_state.h"

namespace paneless::gpu {

class Adapter;

class TriangleCuller {
 public:
  using Position = std::array<float, 4>;
  using Transform = std::array<Position, 4>;  // By columns, to clip coordinates.

  static bool pays(const Adapter& adapter, size_t triangles);

  // `indices` has three for each triangle.
  TriangleCuller(std::vector<Position> positions, std::vector<uint32_t> indices, uint32_t subpixel_bits);

  // The indices, in order, of the filled triangles that may make a fragment, however the device rounds.
  // Nothing if that cannot be told, or if a query would miss the others.
  std::optional<std::vector<uint32_t>> sift(const DrawState& state, const Transform& transform) const;

 private:
  std::vector<Position> positions_;
  std::vector<uint32_t> indices_;
  Position reach_{};  // The greatest magnitude of each coordinate.
  float snap_;        // How far the rasterizer may move a vertex, in pixels.
};

}  // namespace paneless::gpu
