#include "gpu/record/triangle_culler.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "base/settings.h"
#include "gpu/adapter/adapter.h"
#include "gpu/record/query.h"
#include "gpu/record/sample_locations.h"

namespace paneless::gpu {
namespace {

using Lanes [[gnu::vector_size(16)]] = float;
using IntegerLanes [[gnu::vector_size(16)]] = int32_t;

// A smaller draw gains more from being merged.
constexpr size_t kLeastTriangles = 86;
// Of a sum of four products, relative to the sum of their magnitudes, for the host and the device together.
constexpr float kRoundingError = 8 * std::numeric_limits<float>::epsilon();
// These three are in cells. A triangle whose box is larger is kept if it faces the right way.
constexpr float kLargestSearch = 3;
constexpr float kLargestMargin = 0.25;
constexpr float kOrigin = 8;  // Where the target starts, so that what is searched has positive coordinates.

struct Point {
  float x, y;
};

// The target is tiled with square cells of four samples each.
struct Cell {
  float side;  // In pixels.
  Lanes x, y;  // Of the samples, in sides.
};

std::optional<Cell> cell_of(const RenderTarget& target) {
  if (target.samples == 1) return Cell{2, {0.25, 0.75, 0.25, 0.75}, {0.25, 0.25, 0.75, 0.75}};
  if (target.samples != 4 || target.flipped) return {};
  Cell cell{1};
  for (uint32_t i = 0; i < 4; ++i) {
    const auto [x, y] = *sample_location(4, i);
    cell.x[i] = x;
    cell.y[i] = y;
  }
  return cell;
}

Lanes magnitudes(Lanes values) {
  return values < 0 ? -values : values;
}

// For each sample of a cell, its first place past `least`, which is at least 1.
Lanes first_past(float least, Lanes samples) {
  const IntegerLanes cells = __builtin_convertvector(least - samples, IntegerLanes) + 1;
  return __builtin_convertvector(cells, Lanes) + samples;
}

// The device may have each coordinate of a vertex off by the margin.
struct CoverageTest {
  bool may_draw(Point a, Point b, Point c) const {
    const Point least{std::min({a.x, b.x, c.x}) - margin, std::min({a.y, b.y, c.y}) - margin};
    const Point most{std::max({a.x, b.x, c.x}) + margin, std::max({a.y, b.y, c.y}) + margin};
    const Point size{most.x - least.x, most.y - least.y};
    // How much that can change twice an area within the box.
    const float slack = 2 * margin * (size.x + size.y + 2 * margin);
    const float area = (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y);
    if (area < least_area - slack || area > most_area + slack) return false;
    if (most.x < kOrigin || most.y < kOrigin || least.x > end.x || least.y > end.y) return false;
    if (size.x > kLargestSearch || size.y > kLargestSearch) return true;

    IntegerLanes found{};
    Lanes y = first_past(least.y, cell.y);
    for (int row = 0; row <= static_cast<int>(size.y); ++row, y += 1) {
      Lanes x = first_past(least.x, cell.x);
      for (int column = 0; column <= static_cast<int>(size.x); ++column, x += 1) {
        const auto side_of = [&](Point p, Point q) { return (p.x - x) * (q.y - y) - (q.x - x) * (p.y - y); };
        const Lanes ab = side_of(a, b), bc = side_of(b, c), ca = side_of(c, a);
        const IntegerLanes is_left = (ab >= -slack) & (bc >= -slack) & (ca >= -slack);
        const IntegerLanes is_right = (ab <= slack) & (bc <= slack) & (ca <= slack);
        found |= (is_left | is_right) & (x <= most.x) & (y <= most.y);
      }
    }
    const auto halves = std::bit_cast<std::array<uint64_t, 2>>(found);
    return (halves[0] | halves[1]) != 0;
  }

  Cell cell;
  float margin;
  Point end;  // Of the target.
  // Culling leaves the areas between these. Counterclockwise is positive.
  float least_area, most_area;
};

}  // namespace

bool TriangleCuller::pays(const Adapter& adapter, size_t triangles) {
  return adapter.has(Quirk::pays_for_unseen_triangles) && adapter.limits().standardSampleLocations &&
         triangles >= kLeastTriangles && !settings().debug.no_sieve;
}

TriangleCuller::TriangleCuller(std::vector<Position> positions, std::vector<uint32_t> indices,
                               uint32_t subpixel_bits)
    : positions_(std::move(positions)),
      indices_(std::move(indices)),
      snap_(1.0F / static_cast<float>(1U << subpixel_bits)) {
  for (const Position& position : positions_) {
    for (size_t i = 0; i < position.size(); ++i)
      reach_[i] = std::isnan(position[i]) ? INFINITY : std::max(reach_[i], std::abs(position[i]));
  }
}

std::optional<std::vector<uint32_t>> TriangleCuller::sift(const DrawState& state,
                                                          const Transform& transform) const {
  const std::optional<Cell> cell = cell_of(state.target);
  if (!cell || !count_only_samples(state.queries)) return {};
  const auto columns = std::bit_cast<std::array<Lanes, 4>>(transform);
  const auto [left, bottom, width, height] = state.viewport.rect;
  const Lanes scale = Lanes{width, height} / (2 * cell->side);
  const Lanes centre = Lanes{left, bottom} / cell->side + scale + kOrigin;

  std::vector<Point> points(positions_.size());
  float least_w = INFINITY;
  Lanes farthest{};
  for (size_t i = 0; i < points.size(); ++i) {
    const auto [x, y, z, w] = positions_[i];
    const Lanes clip = columns[0] * x + columns[1] * y + columns[2] * z + columns[3] * w;
    const Lanes normalized = clip / clip[3];
    const Lanes place = normalized * scale + centre;
    points[i] = {place[0], place[1]};
    least_w = std::min(least_w, clip[3]);
    farthest = magnitudes(normalized) > farthest ? magnitudes(normalized) : farthest;
  }

  Lanes terms{};
  for (size_t i = 0; i < columns.size(); ++i) terms += magnitudes(columns[i]) * reach_[i];
  const Lanes errors = kRoundingError * ((terms + farthest * terms[3]) / least_w * magnitudes(scale) +
                                         farthest * magnitudes(scale) + magnitudes(centre));
  const float margin = snap_ / cell->side + errors[0] + errors[1];
  // A mesh that reaches behind the eye fails this, as does any NaN.
  if (!(least_w > 0 && margin < kLargestMargin)) return {};

  const CullMode cull = state.raster.cull;
  const auto area_bound = [&](bool clockwise) {
    const CullMode face = clockwise == state.raster.front_is_clockwise ? CullMode::front : CullMode::back;
    return cull == face || cull == CullMode::both ? 0 : INFINITY;
  };
  const Viewport::Area target = Rect::of(state.target.extent);
  const Point end{target.width / cell->side + kOrigin, target.height / cell->side + kOrigin};
  const CoverageTest test{*cell, margin, end, -area_bound(true), area_bound(false)};
  std::vector<uint32_t> kept(indices_.size());
  size_t count = 0;
  for (size_t i = 0; i < indices_.size(); i += 3) {
    const uint32_t* corners = &indices_[i];
    std::copy_n(corners, 3, &kept[count]);  // A branch here could not be predicted.
    count += 3 * test.may_draw(points[corners[0]], points[corners[1]], points[corners[2]]);
  }
  kept.resize(count);
  return kept;
}

}  // namespace paneless::gpu
