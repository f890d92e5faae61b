#include "gpu/raster/cost.h"

#include <cmath>

#include "gpu/program/program.h"
#include "gpu/record/render_pass.h"

namespace paneless::gpu {
namespace {

// In microseconds, fitted to the benchmark's heavy frames and to a shadow map of 4096², on an H100.
struct Prices {
  float run;
  float draw;
  float triangle;
  float pixel;
  float operation;
};
constexpr Prices kOnHardware = {
    .run = 1, .draw = 0.3F, .triangle = 1e-3F, .pixel = 5e-5F, .operation = 1.2e-6F};
constexpr Prices kInKernels = {
    .run = 15, .draw = 0.02F, .triangle = 1.2e-3F, .pixel = 1e-5F, .operation = 5e-8F};
// The tile kernel visits the whole area for each run.
constexpr float kPriceOfIdlePixel = 4e-5F;
// The depths of a pass with no colours are drawn to be sampled, and so must be copied to their image.
constexpr float kPriceOfCopiedDepth = 3e-5F;

}  // namespace

// The host does not know where the triangles land, and takes the pass to cover its area once.
PassCost estimate_cost(std::span<const Run> runs) {
  PassCost cost;
  for (const Run& run : runs) {
    const Rect area = drawn_area(run.state());
    const float pixels = static_cast<float>(area.width) * static_cast<float>(area.height);
    const float shaded = pixels / static_cast<float>(runs.size());
    const auto triangles = static_cast<float>(run.triangles());
    const Program& program = *run.state().program;
    const float operations = shaded * program.survey(Stage::fragment).operations +
                             triangles * program.survey(Stage::vertex).operations;
    const auto total = [&](const Prices& prices) {
      return prices.run + prices.draw * static_cast<float>(run.draws().size()) + prices.triangle * triangles +
             prices.pixel * shaded + prices.operation * operations;
    };
    cost.on_hardware += total(kOnHardware);
    cost.in_kernels += total(kInKernels) + kPriceOfIdlePixel * pixels;
    if (!has_colors(run.state().target)) cost.in_kernels += kPriceOfCopiedDepth * shaded;
  }
  return cost;
}

Rect drawn_area(const DrawState& state) {
  const auto& [x, y, width, height] = state.viewport.rect;
  // The first pixel whose centre is not before the edge.
  const auto pixel = [](float edge) {
    return static_cast<int32_t>(std::ceil(std::clamp(edge, 0.F, 1e6F) - 0.5F));
  };
  const int32_t left = pixel(x);
  const int32_t bottom = pixel(std::min(y, y + height));
  const Rect viewport{left, bottom, pixel(x + width) - left, pixel(std::max(y, y + height)) - bottom};
  return intersect(intersect(viewport, state.viewport.scissor), Rect::of(state.target.extent));
}

}  // namespace paneless::gpu
