// The pixel transfer operations, which the host does as it converts: GL 4.6 compatibility §8.4.5 and §18.2.
#include <cmath>

#include "gl/legacy/hooks.h"
#include "gl/legacy/state.h"
#include "gl/texture/pixel_formats.h"
#include "gpu/transfer/pixel_transfer.h"

namespace paneless::gl {
namespace {

using gpu::Texel;
using gpu::TexelMap;

// An index is a fixed-point number. A map, like a buffer, takes the low bits of its integer part.
uint32_t shifted_index(const PixelTransfer& transfer, double index) {
  const double moved = std::ldexp(index, std::clamp(transfer.index_shift, -64, 64)) + transfer.index_offset;
  return std::isfinite(moved)
             ? static_cast<uint32_t>(static_cast<int64_t>(std::fmod(std::floor(moved), 0x1p32)))
             : 0;
}

double look_up_index(const std::vector<GLfloat>& map, uint32_t index) {
  return map[index & (map.size() - 1)];
}

TexelMap index_map(const PixelState& state) {
  return [&state](Texel texel) {
    const uint32_t index = shifted_index(state.transfer, texel[0]);
    for (uint32_t c = 0; c < 4; ++c) texel[c] = look_up_index(state.map(GL_PIXEL_MAP_I_TO_R + c), index);
    return texel;
  };
}

TexelMap color_map(const PixelState& state) {
  const PixelTransfer& transfer = state.transfer;
  if (!transfer.maps_color && transfer.color_scale == Vec4{1, 1, 1, 1} && transfer.color_bias == Vec4{})
    return {};
  return [&](Texel texel) {
    for (uint32_t c = 0; c < 4; ++c) {
      texel[c] = texel[c] * transfer.color_scale[c] + transfer.color_bias[c];
      if (!transfer.maps_color) continue;
      const std::vector<GLfloat>& map = state.map(GL_PIXEL_MAP_R_TO_R + c);
      texel[c] = map[std::lrint(gpu::clamp_to_channel({}, texel[c]) * static_cast<double>(map.size() - 1))];
    }
    return texel;
  };
}

TexelMap depth_map(const PixelTransfer& transfer) {
  if (transfer.depth_scale == 1 && transfer.depth_bias == 0) return {};
  return [&](Texel texel) { return Texel{texel[0] * transfer.depth_scale + transfer.depth_bias, texel[1]}; };
}

TexelMap stencil_map(const PixelState& state) {
  const PixelTransfer& transfer = state.transfer;
  if (!transfer.maps_stencil && transfer.index_shift == 0 && transfer.index_offset == 0) return {};
  return [&](Texel texel) {
    const uint32_t index = shifted_index(transfer, texel[1]);
    return Texel{texel[0],
                 transfer.maps_stencil ? look_up_index(state.map(GL_PIXEL_MAP_S_TO_S), index) : index};
  };
}

TexelMap transfer_map(const Context& gl, PixelKind kind) {
  const PixelState& state = gl.legacy->pixels;
  switch (kind) {
    case PixelKind::color: return color_map(state);
    case PixelKind::depth: return depth_map(state.transfer);
    case PixelKind::stencil: return stencil_map(state);
    case PixelKind::depth_stencil: return gpu::compose(depth_map(state.transfer), stencil_map(state));
    default: return {};
  }
}

}  // namespace

TexelMap unpacking_map(const Context& gl, GLenum format, GLenum type) {
  return format == GL_COLOR_INDEX ? index_map(gl.legacy->pixels)
                                  : transfer_map(gl, kind_of(client_layout(format, type)));
}

TexelMap reading_map(const InternalFormat& source) {
  if (!source.is_luminance_or_alpha() || source.info().green_bits == 0) return {};
  return [has_red = source.format != GL_ALPHA](Texel texel) {
    return Texel{has_red ? texel[0] : 0, 0, 0, texel[3]};
  };
}

TexelMap packing_map(const Context& gl, const InternalFormat& source, GLenum format, GLenum type) {
  const gpu::FormatInfo layout = client_layout(format, type);
  TexelMap map = gpu::compose(reading_map(source), transfer_map(gl, kind_of(layout)));
  const bool is_luminance = layout.red_bits != 0 && layout.channels[0] == layout.channels[1];
  if (!is_luminance) return map;
  return gpu::compose(std::move(map), [](Texel texel) {
    return Texel{texel[0] + texel[1] + texel[2], 0, 0, texel[3]};
  });
}

gpu::Subresource transferred(Context& gl, const StoredImage& source, gpu::Rect& area) {
  const PixelKind kind = kind_of(source.format->info());
  TexelMap map = transfer_map(gl, kind);
  if (kind == PixelKind::color) map = gpu::compose(reading_map(*source.format), std::move(map));
  const gpu::Rect inside = intersect(area, gpu::Rect::of(source.extent));
  if (!map || inside.empty()) return source.picture;

  const gpu::Region from = gpu::Region::of(source.picture, inside);
  const gpu::Format format = kind == PixelKind::color ? gpu::Format::rgba32f : source.picture.format();
  auto layout = gpu::PixelLayout::tight(format, from.extent);
  std::vector<std::byte> bytes(layout.layer_pitch);
  gpu::download(gl.stream(), from, {bytes.data(), layout});
  layout.map = std::move(map);
  gpu::Subresource picture{gpu::Image::create(gl.device(), {.format = format, .extent = from.extent})};
  gpu::upload(gl.stream(), {bytes.data(), layout}, gpu::Region::of(picture));
  area.x -= inside.x;
  area.y -= inside.y;
  return picture;
}

}  // namespace paneless::gl
