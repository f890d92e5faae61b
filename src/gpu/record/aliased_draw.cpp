#include "gpu/record/aliased_draw.h"

#include <algorithm>

#include "gpu/program/program.h"
#include "gpu/record/query.h"

namespace paneless::gpu {
namespace {

// In sixteenths of a pixel: those of n samples start at index n - 2.
constexpr uint8_t kSampleLocations[][2] = {
    {12, 12}, {4, 4},  {6, 2},   {14, 6}, {2, 10}, {10, 14}, {9, 5},  {7, 11}, {13, 9},  {5, 3},
    {3, 13},  {1, 7},  {11, 15}, {15, 1}, {9, 9},  {7, 5},   {5, 10}, {12, 7}, {3, 6},   {10, 13},
    {13, 11}, {11, 3}, {6, 14},  {8, 1},  {4, 2},  {2, 12},  {0, 8},  {15, 4}, {14, 15}, {1, 0},
};

bool can_repeat(const DrawState& state) {
  return !state.program->writes_memory() && !state.feedback.counters.block &&
         count_only_samples(state.queries);
}

}  // namespace

std::optional<std::array<float, 2>> sample_location(uint32_t samples, uint32_t index) {
  const size_t row = size_t{samples} - 2 + index;
  if (index >= samples || row >= std::size(kSampleLocations)) return {};
  const auto [x, y] = kSampleLocations[row];
  return std::array{static_cast<float>(x) / 16, static_cast<float>(y) / 16};
}

void draw_aliased(Stream& stream, DrawState& state, const Draw& draw) {
  const uint32_t samples = state.target.samples;
  if (!can_repeat(state) || !sample_location(samples, 0)) return stream.draw(state, draw);
  DrawState pass = state;
  pass.changed = Flags<Part>::all();
  for (uint32_t sample = 0; sample < samples; ++sample) {
    const auto [x, y] = *sample_location(samples, sample);
    const auto shift = [&, x = x - 0.5F, y = state.target.flipped ? 0.5F - y : y - 0.5F](Viewport viewport) {
      viewport.rect.x += x;
      viewport.rect.y += y;
      return viewport;
    };
    pass.viewport = shift(state.viewport);
    std::ranges::transform(state.more_viewports, pass.more_viewports.begin(), shift);
    pass.output.sample_mask = 1U << sample;
    pass.changed |= {Part::viewport, Part::output};
    stream.draw(pass, draw);
  }
}

}  // namespace paneless::gpu
