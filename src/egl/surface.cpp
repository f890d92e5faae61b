#include "egl/surface.h"

#include <bit>

#include "egl/context.h"

namespace paneless::egl {
namespace {

gles::Drawable allocate_buffers(gpu::Device& device, const SurfaceDesc& desc) {
  gles::Drawable drawable{.extent = desc.extent,
                          .color_format = desc.color_format(),
                          .depth_stencil_format = desc.config.depth_stencil,
                          .samples = static_cast<uint32_t>(std::max(desc.config.samples, 1))};
  if (desc.extent.empty()) return drawable;
  gpu::ImageDesc image{
      .format = drawable.depth_stencil_format, .extent = desc.extent, .samples = drawable.samples};
  if (image.format != gpu::Format::none) drawable.depth_stencil = gpu::Image::create(device, image);
  image.format = drawable.color_format;
  if (desc.mipmap_texture && desc.texture_format != EGL_NO_TEXTURE) {
    image.levels = std::bit_width(std::max(desc.extent.width, desc.extent.height));
  }
  drawable.color = gpu::Image::create(device, image);
  return drawable;
}

}  // namespace

std::shared_ptr<const gles::Drawable> Surface::drawable(gpu::Device& device) {
  const std::scoped_lock lock(mutex_);
  if (device_ != &device) {
    drawable_ = std::make_shared<gles::Drawable>(allocate_buffers(device, desc_));
    device_ = &device;
  }
  return drawable_;
}

void Surface::lend(Context& context) {
  const auto color = drawable(context.device())->color;
  const std::scoped_lock lock(mutex_);
  if (loan_ && gles::is_on_loan(*loan_)) fail(EGL_BAD_ACCESS, "the surface is already bound to a texture");
  if (!color) fail(EGL_BAD_MATCH, "the surface has no pixels");
  loan_ = gles::lend_to_texture(context.gl(), color, desc_.texture_format == EGL_TEXTURE_RGBA);
  if (!loan_) fail(EGL_BAD_MATCH, "the current texture is immutable");
}

void Surface::end_loan() {
  const std::scoped_lock lock(mutex_);
  loan_.reset();
}

}  // namespace paneless::egl
