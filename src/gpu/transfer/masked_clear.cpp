#include "gpu/transfer/masked_clear.h"

#include "gpu/record/stream.h"
#include "gpu/transfer/internal_draw.h"

namespace paneless::gpu {
namespace {

uint8_t channel_mask(const FormatInfo& format) {
  uint8_t mask = 0;
  for (size_t c = 0; c < 4; ++c) mask |= format.channels[c].bits ? 1U << c : 0;
  return mask;
}

void draw_color(Stream& stream, RenderTarget target, size_t index, const ClearColor& color, const Rect& rect,
                uint8_t mask) {
  // With the usual single attachment this is the same target, and the render pass goes on.
  target.colors = {Subresource(target.colors[index])};
  const auto shader = variant_of(InternalShader::clear_float, info(target.colors[0].format()).numeric);
  DrawState state = internal_state(stream.device(), shader, target, rect);
  state.of(Stage::fragment).uniforms = bytes_of(color);
  state.output.write_masks[0] = mask;
  draw_over_area(stream, state);
}

void draw_stencil(Stream& stream, const RenderTarget& target, uint8_t value, const Rect& rect, uint8_t mask) {
  DrawState state = internal_state(stream.device(), InternalShader::clear_stencil, target, rect);
  state.depth_stencil = replacing_stencil(value, mask);
  draw_over_area(stream, state);
}

}  // namespace

void clear_masked(Stream& stream, const RenderTarget& target, ClearValues values, const Rect& rect,
                  ClearMasks masks) {
  if (!target.has_depth) values.depth.reset();
  if (!target.has_stencil || masks.stencil == 0) values.stencil.reset();
  if (values.stencil && masks.stencil != 0xff) {
    draw_stencil(stream, target, static_cast<uint8_t>(*values.stencil), rect, masks.stencil);
    values.stencil.reset();
  }
  bool any_left = values.depth || values.stencil;
  for (size_t i = 0; i < values.colors.size(); ++i) {
    std::optional<ClearColor>& color = values.colors[i];
    if (!color || !target.colors[i].image) continue;
    const uint8_t channels = channel_mask(info(target.colors[i].format()));
    const uint8_t mask = masks.color & channels;
    if (mask == channels) {
      any_left = true;
      continue;
    }
    if (mask != 0) draw_color(stream, target, i, *color, rect, mask);
    color.reset();
  }
  if (any_left) stream.clear(target, values, rect);
}

}  // namespace paneless::gpu
