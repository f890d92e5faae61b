#include "gpu/transfer/masked_clear.h"

#include <cmath>

#include "gpu/pixels/texel.h"
#include "gpu/record/stream.h"
#include "gpu/transfer/internal_draw.h"
#include "gpu/transfer/pixel_transfer.h"

namespace paneless::gpu {
namespace {

uint8_t channel_mask(const FormatInfo& format) {
  uint8_t mask = 0;
  for (size_t c = 0; c < 4; ++c) mask |= format.channels[c].bits ? 1U << c : 0;
  return mask;
}

// Not every device lets a vertex shader choose the layer.
void draw_over_layers(Stream& stream, DrawState& state) {
  const uint32_t layers = std::exchange(state.target.layers, 1);
  for (uint32_t i = 0; i < layers; ++i) {
    draw_over_area(stream, state);
    for (Subresource& color : state.target.colors) ++color.layer;
    ++state.target.depth_stencil.layer;
    state.changed = Flags<Part>::all();
  }
}

ClearColor clear_color(const FormatInfo& format, const Texel& texel) {
  ClearColor color{};
  for (size_t c = 4; c-- > 0;) {
    if (format.swizzle[c] >= Component::zero) continue;
    const double value = clamp_to_channel(format.channels[c], texel[c]);
    color[static_cast<size_t>(format.swizzle[c])] = format.is_integer()
                                                        ? static_cast<uint32_t>(static_cast<int64_t>(value))
                                                        : std::bit_cast<uint32_t>(static_cast<float>(value));
  }
  return color;
}

void draw_color(Stream& stream, RenderTarget target, size_t index, const ClearColor& color, const Rect& rect,
                uint8_t mask) {
  // With the usual single attachment this is the same target, and the render pass goes on.
  target.colors = {Subresource(target.colors[index])};
  const auto shader = variant_of(InternalShader::clear_float, info(target.colors[0].format()).numeric);
  DrawState state = internal_state(stream.device(), shader, target, rect);
  state.of(Stage::fragment).uniforms = bytes_of(color);
  state.output.write_masks[0] = mask;
  draw_over_layers(stream, state);
}

void draw_stencil(Stream& stream, const RenderTarget& target, uint8_t value, const Rect& rect, uint8_t mask) {
  DrawState state = internal_state(stream.device(), InternalShader::clear_stencil, target, rect);
  state.depth_stencil = replacing_stencil(value, mask);
  draw_over_layers(stream, state);
}

// Where a clear would cost a wait, and a draw fills the area sooner.
bool prefers_draw(const Stream& stream, const RenderTarget& target, const Rect& rect) {
  constexpr int64_t kMostPixels = 1 << 14;
  const Device& device = stream.device();
  const auto has_image = [](const Subresource& color) { return color.image != nullptr; };
  return device.has(Quirk::clears_finish_earlier_draws) && !device.has(Capability::compute_draws) &&
         int64_t{rect.width} * rect.height <= kMostPixels && rect != Rect::of(target.extent) &&
         target.layers == 1 && std::none_of(target.colors.begin() + 1, target.colors.end(), has_image) &&
         stream.has_drawn_to(target);
}

// The target has no more than one colour attachment.
void draw_all(Stream& stream, const RenderTarget& target, const ClearValues& values, const Rect& rect) {
  const ClearColor color = values.colors[0].value_or(ClearColor());
  const bool has_color = values.colors[0] && target.colors[0].image;
  const InternalShader shader =
      has_color ? variant_of(InternalShader::clear_float, info(target.colors[0].format()).numeric)
                : InternalShader::clear_stencil;
  DrawState state = internal_state(stream.device(), shader, target, rect);
  if (has_color) state.of(Stage::fragment).uniforms = bytes_of(color);
  state.output.write_masks[0] = has_color ? 0xf : 0;
  if (values.stencil) state.depth_stencil = replacing_stencil(static_cast<uint8_t>(*values.stencil), 0xff);
  state.depth_stencil.depth_test = state.depth_stencil.depth_write = values.depth.has_value();
  state.depth_stencil.depth_compare = CompareOp::always;
  state.viewport.near = state.viewport.far = values.depth.value_or(0);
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
    const uint8_t mask = masks.colors[i] & channels;
    if (mask == channels) {
      any_left = true;
      continue;
    }
    if (mask != 0) draw_color(stream, target, i, *color, rect, mask);
    color.reset();
  }
  if (!any_left) return;
  prefers_draw(stream, target, rect) ? draw_all(stream, target, values, rect)
                                     : stream.clear(target, values, rect);
}

void fill(Stream& stream, const Region& region, const FormatInfo& format, const std::byte* pixel) {
  const Subresource picture = region.first.without_srgb();
  if (!is_renderable(stream.device().adapter(), picture.format())) {
    std::vector<std::byte> row;
    for (uint32_t x = 0; x < region.extent.width; ++x) row.insert(row.end(), pixel, pixel + format.bytes);
    return upload(stream, {row.data(), {format, 0, 0}}, region);
  }
  const FormatInfo& stored = info(picture.format());
  const Texel texel = read_texel(format, pixel);
  RenderTarget target{.has_depth = stored.depth_bits != 0,
                      .has_stencil = stored.stencil_bits != 0,
                      .extent = picture.extent(),
                      .samples = region.image().desc().samples,
                      .flipped = region.is_flipped()};
  target.layers = region.extent.depth;
  (stored.is_color() ? target.colors[0] : target.depth_stencil) = picture;
  ClearValues values;
  if (stored.is_color()) values.colors[0] = clear_color(stored, texel);
  if (target.has_depth) values.depth = static_cast<float>(clamp_to_channel({}, texel[0]));
  if (target.has_stencil) values.stencil = static_cast<uint32_t>(std::llrint(texel[1])) & 0xff;
  stream.clear(target, values, region.rect());
}

}  // namespace paneless::gpu
