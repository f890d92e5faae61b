#include "gl/texture/sampled_copy.h"

#include "gl/context/context.h"
#include "gpu/transfer/blit.h"
#include "gpu/transfer/copy.h"

namespace paneless::gl {
namespace {

void copy_level(gpu::Stream& stream, const gpu::Subresource& from, const gpu::Subresource& to,
                uint32_t layers) {
  const gpu::Extent extent{from.extent().width, from.extent().height, layers};
  if (from.format() == to.format()) return gpu::copy_bits(stream, {from, 0, 0, extent}, {to, 0, 0, extent});
  const gpu::BlitAxis x{0, extent.width, 0, extent.width};
  const gpu::BlitAxis y{0, extent.height, 0, extent.height};
  for (uint32_t layer = 0; layer < layers; ++layer)
    gpu::blit(stream, {from.moved(0, layer), to.moved(0, layer), x, y});
}

}  // namespace

gpu::Descriptor SampledCopy::describe(Context& gl, const gpu::Descriptor& original, gpu::Format format) {
  const std::shared_ptr<gpu::Image>& image = original.image;
  const gpu::ViewDesc view = image->desc_of(original.view);
  gpu::ImageDesc desc = image->desc();
  desc.format = format;
  desc.drawn_to = false;

  if (source_ != Source{&gl, image->id(), image->revision(), view} || image_->desc() != desc ||
      image->handover) {
    if (!gl.may_change_objects()) return original;
    report_slow_path(Event::fallback,
                     "a shader reads a copy of a texture that the device cannot sample as it is");
    source_ = {};
    if (!image_ || image_->desc() != desc) image_ = gpu::Image::create(gl.device(), desc);
    for (uint32_t level = view.level; level < view.level + view.levels; ++level)
      copy_level(gl.stream(), {image, level}, {image_, level}, image->layers(level));
    source_ = {&gl, image->id(), image->revision(), view};
  }
  gl.textures.has_volatile_texels = true;
  return {image_, image_->view(view), original.sampler};
}

}  // namespace paneless::gl
