#include "gpu/blend/blender.h"

#include <bit>

#include "gpu/blend/blend_pixels.spv.h"
#include "gpu/blend/blend_samples.spv.h"
#include "gpu/memory/sampler.h"
#include "gpu/program/program.h"
#include "gpu/record/stream.h"
#include "gpu/transfer/aliased_draw.h"
#include "gpu/transfer/copy.h"
#include "gpu/transfer/cover.spv.h"
#include "gpu/transfer/internal_draw.h"

namespace paneless::gpu {
namespace {

// The alpha of a sample that the draw has not covered. blend.frag knows it too.
constexpr float kUntouched = -65504;
constexpr DescriptorSlot kPictures[] = {{DescriptorKind::sampled_image}, {DescriptorKind::sampled_image}};

struct Uniforms {
  uint32_t equation;
  uint32_t clamps;
};

void fit(std::shared_ptr<Image>& image, Device& device, const RenderTarget& target, Format format,
         uint32_t layers) {
  const ImageDesc desc{.format = format,
                       .extent = target.extent,
                       .type = layers > 1 ? ImageType::array : ImageType::flat,
                       .layers = layers,
                       .samples = target.samples,
                       .flipped = target.flipped};
  if (!image || image->desc() != desc) image = Image::create(device, desc);
}

Descriptor fetched(Device& device, const std::shared_ptr<Image>& image, uint32_t layer) {
  return {image, image->view({.layer = layer}), device.samplers().get({})};
}

}  // namespace

void Blender::draw(Stream& stream, const DrawState& state, const Draw& draw, AdvancedBlend equation,
                   bool is_aliased) {
  Device& device = stream.device();
  const RenderTarget& target = state.target;
  const Rect whole = Rect::of(target.extent);
  const Rect area = state.more_viewports.empty() ? intersect(whole, state.viewport.scissor) : whole;
  const Channel& red = info(target.colors[0].format()).channels[0];
  fit(source_, device, target, red.bits == 32 ? Format::rgba32f : Format::rgba16f, target.layers);
  fit(backdrop_, device, target, target.colors[0].format(), 1);

  DrawState apart = state;
  apart.changed = Flags<Part>::all();
  apart.target.colors[0] = {source_};
  apart.output.blends[0] = {};
  apart.output.write_masks[0] = 0xf;
  stream.clear(apart.target, {.colors = {ClearColor{0, 0, 0, std::bit_cast<uint32_t>(kUntouched)}}}, area);
  is_aliased ? draw_aliased(stream, apart, draw) : stream.draw(apart, draw);

  const Uniforms uniforms{static_cast<uint32_t>(equation), red.encoding == Encoding::unorm};
  const std::span<const uint32_t> spirv =
      target.samples > 1 ? std::span<const uint32_t>(blend_samples_spirv) : blend_pixels_spirv;
  const ShaderCode stages[] = {{Stage::vertex, cover_spirv},
                               {Stage::fragment, spirv, sizeof uniforms, kPictures}};
  for (uint32_t layer = 0; layer < target.layers && !area.empty(); ++layer) {
    Subresource picture = target.colors[0];
    picture.layer += layer;
    record_copy(stream, Region::of(picture, area), Region::of({backdrop_}, area), VK_IMAGE_ASPECT_COLOR_BIT);
    DrawState joining{.target = {.colors = {picture},
                                 .extent = target.extent,
                                 .samples = target.samples,
                                 .flipped = target.flipped},
                      .program = device.programs().get(stages),
                      .viewport = {.rect = area, .scissor = area}};
    joining.output.write_masks[0] = state.output.write_masks[0];
    joining.of(Stage::fragment) = {bytes_of(uniforms),
                                   {fetched(device, source_, layer), fetched(device, backdrop_, 0)}};
    draw_over_area(stream, joining);
  }
}

}  // namespace paneless::gpu
