#include "gpu/transfer/yuv.h"

#include "gpu/memory/sampler.h"
#include "gpu/record/stream.h"
#include "gpu/transfer/internal_draw.h"

namespace paneless::gpu {
namespace {

// The shares of red and blue in luma, by YuvEncoding::Matrix.
constexpr std::pair<float, float> kLumaWeights[] = {{0.299F, 0.114F}, {0.2126F, 0.0722F}, {0.2627F, 0.0593F}};

// As yuv.frag declares them.
struct YuvUniforms {
  std::array<std::array<float, 4>, 3> to_rgb;
  std::array<float, 2> chroma_shift;
  std::array<float, 2> padding{};
};

YuvUniforms uniforms_of(const YuvEncoding& encoding) {
  const auto [red, blue] = kLumaWeights[static_cast<size_t>(encoding.matrix)];
  const float green = 1 - red - blue;
  const float black = encoding.full_range ? 0 : 16.0F / 255;
  const float luma_gain = encoding.full_range ? 1 : 255.0F / 219;
  const float chroma_gain = encoding.full_range ? 2 : 2 * 255.0F / 224;
  const auto channel = [&](float cb, float cr) {
    const float constant = -luma_gain * black - (cb + cr) * chroma_gain * 128 / 255;
    return std::array{luma_gain, cb * chroma_gain, cr * chroma_gain, constant};
  };
  return {{channel(0, 1 - red), channel(-blue * (1 - blue) / green, -red * (1 - red) / green),
           channel(1 - blue, 0)},
          {encoding.cosited_x ? 0.25F : 0, encoding.cosited_y ? 0.25F : 0}};
}

}  // namespace

void convert_yuv(Stream& stream, const std::array<YuvChannel, 3>& from, const YuvEncoding& encoding,
                 const Subresource& to) {
  Device& device = stream.device();
  const RenderTarget target{.colors = {to}, .extent = to.extent()};
  DrawState state = internal_state(device, InternalShader::yuv, target, Rect::of(target.extent));
  const auto sampler = device.samplers().get({.mag_filter = Filter::linear, .min_filter = Filter::linear});
  const auto descriptor = [&](const YuvChannel& channel) {
    const Swizzle to_red{channel.component, Component::zero, Component::zero, Component::one};
    return Descriptor{channel.image, channel.image->view({.swizzle = to_red}), sampler};
  };
  const YuvUniforms uniforms = uniforms_of(encoding);
  state.of(Stage::fragment) = {bytes_of(uniforms),
                               {descriptor(from[0]), descriptor(from[1]), descriptor(from[2])}};
  state.output.write_masks[0] = 0xf;
  draw_over_area(stream, state);
}

}  // namespace paneless::gpu
