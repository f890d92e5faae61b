#include "gpu/record/triangle_culler.h"

#include <cmath>
#include <numeric>

#include "support/test.h"

namespace paneless::test {
namespace {

using gpu::TriangleCuller;
using Triangle = std::array<std::array<float, 2>, 3>;  // In pixels.
using Numbers = std::vector<uint32_t>;

constexpr TriangleCuller::Transform kFromPixels{{{0.125, 0, 0, 0}, {0, 0.125, 0, 0}, {}, {-1, -1, 0, 1}}};

// Counterclockwise, and a tenth of a pixel across.
Triangle speck_at(float x, float y) {
  return {{{x - 0.05F, y - 0.05F}, {x + 0.05F, y - 0.05F}, {x, y + 0.05F}}};
}

gpu::DrawState state_with(uint32_t samples) {
  gpu::DrawState state;
  state.target.extent = {16, 16};
  state.target.samples = samples;
  state.viewport.rect = {0, 0, 16, 16};
  return state;
}

// The numbers of the triangles that pass.
std::optional<Numbers> sift(const gpu::DrawState& state, const std::vector<Triangle>& triangles,
                            const TriangleCuller::Transform& transform = kFromPixels) {
  std::vector<TriangleCuller::Position> positions;
  for (const Triangle& triangle : triangles) {
    for (const auto& [x, y] : triangle) positions.push_back({x, y, 0, 1});
  }
  Numbers indices(positions.size());
  std::iota(indices.begin(), indices.end(), 0);
  const auto kept = TriangleCuller(positions, indices, 8).sift(state, transform);
  if (!kept) return {};
  Numbers numbers;
  for (size_t i = 0; i < kept->size(); i += 3) numbers.push_back((*kept)[i] / 3);
  return numbers;
}

TEST_CASE("a triangle passes the culler if it holds a sample of the target") {
  const std::vector triangles{speck_at(3.5F, 4.5F),      speck_at(3.375F, 4.125F), speck_at(3, 4),
                              speck_at(0.125F, 15.625F), speck_at(-1.5F, 4.5F),    speck_at(3.5F, 17.5F)};
  CHECK(sift(state_with(1), triangles) == Numbers{0});
  CHECK(sift(state_with(4), triangles) == Numbers{1, 3});
}

TEST_CASE("a triangle passes the culler if rounding could put a sample in it") {
  const auto right_of = [](float x) { return Triangle{{{x, 2.2F}, {2.9F, 2.5F}, {x, 2.8F}}}; };
  CHECK(sift(state_with(1), {right_of(2.502F), right_of(2.53F)}) == Numbers{0});
}

TEST_CASE("the culler drops the faces that are culled") {
  const std::vector<Triangle> triangles{{{{0, 0}, {16, 0}, {0, 16}}}, {{{0, 0}, {0, 16}, {16, 0}}}};
  gpu::DrawState state = state_with(1);
  CHECK(sift(state, triangles) == Numbers{0, 1});
  state.raster.cull = gpu::CullMode::back;
  CHECK(sift(state, triangles) == Numbers{0});
  state.raster.front_is_clockwise = true;
  CHECK(sift(state, triangles) == Numbers{1});
  state.raster.cull = gpu::CullMode::both;
  CHECK(sift(state, triangles) == Numbers{});
}

TEST_CASE("the culler gives no answer where the host cannot be sure") {
  CHECK_FALSE(sift(state_with(8), {speck_at(3, 4)}));
  CHECK_FALSE(sift(state_with(1), {speck_at(3, 4), speck_at(NAN, 0)}));
  CHECK_FALSE(sift(state_with(1), {speck_at(3, 4), speck_at(1e9F, 0)}));
  TriangleCuller::Transform behind_the_eye = kFromPixels;
  behind_the_eye[3][3] = -1;
  CHECK_FALSE(sift(state_with(1), {speck_at(3, 4)}, behind_the_eye));
}

}  // namespace
}  // namespace paneless::test
