#include "gpu/record/overhanging_draw.h"

#include <algorithm>
#include <cmath>

#include "gpu/program/program.h"

namespace paneless::gpu {
namespace {

bool is_within_limits(const Limits& limits, const Viewport::Area& area) {
  const auto [least, most] = std::minmax({area.x, area.y, area.x + area.width, area.y + area.height});
  return least >= limits.viewportBoundsRange[0] && most <= limits.viewportBoundsRange[1] &&
         area.width <= static_cast<float>(limits.maxViewportDimensions[0]) &&
         std::abs(area.height) <= static_cast<float>(limits.maxViewportDimensions[1]);
}

}  // namespace

bool has_pixels_beside_viewport(const DrawState& state) {
  const Viewport::Area open = intersect(state.viewport.scissor, Rect::of(state.target.extent));
  const auto [x, y, width, height] = state.viewport.rect;
  return x > open.x || x + width < open.x + open.width || std::min(y, y + height) > open.y ||
         std::max(y, y + height) < open.y + open.height;
}

void draw_overhanging(Stream& stream, DrawState& state, const Draw& draw) {
  const auto [x, y, width, height] = state.viewport.rect;
  Viewport::Area area(x - width / 2, y - height / 2, 2 * width, 2 * height);
  const bool can_double = state.program->is_plain() && state.more_viewports.empty() &&
                          is_within_limits(stream.device().adapter().limits(), area);
  std::shared_ptr<Program> program = can_double ? state.program->variant(Rewrite::halve_position) : nullptr;
  if (!program) return stream.draw(state, draw);

  const auto swap = [&] {
    std::swap(state.program, program);
    std::swap(state.viewport.rect, area);
    state.changed |= {Part::program, Part::viewport};
  };
  swap();
  try {
    stream.draw(state, draw);
  } catch (...) {
    swap();
    throw;
  }
  swap();
}

}  // namespace paneless::gpu
