#include "egl/surface.h"

#include <bit>

#include "base/log.h"
#include "egl/context.h"
#include "egl/dma_buf/formats.h"
#include "gbm/error.h"

namespace paneless::egl {

std::shared_ptr<gpu::Image> Surface::pbuffer_color(gpu::Device& device) const {
  const auto [width, height, depth] = desc_.extent;
  gpu::ImageDesc image{.format = desc_.color_format(), .extent = desc_.extent, .samples = desc_.samples()};
  if (desc_.mipmap_texture && desc_.texture_format != EGL_NO_TEXTURE)
    image.levels = std::bit_width(std::max(width, height));
  image.drawn_to = desc_.texture_format == EGL_NO_TEXTURE;
  gbm::BufferRequest request{width, height, static_cast<uint32_t>(desc_.config.native_visual_id)};
  if (allocator_ && image.levels == 1 && image.samples == 1) {
    for (const auto& modifier : in_place_modifiers(device.adapter(), image.format))
      request.modifiers.push_back(modifier.value);
  }
  if (request.modifiers.empty()) return gpu::Image::create(device, image);
  try {
    return image_in_buffer(device, allocator_->allocate(request).layout, image);
  } catch (const gbm::Error& error) {
    log(LogLevel::info, "a pbuffer is kept in the device's own memory: %s", error.what());
    return gpu::Image::create(device, image);
  }
}

std::shared_ptr<const gl::Drawable> Surface::drawable(gpu::Device& device) {
  const std::scoped_lock lock(mutex_);
  if (std::exchange(device_, &device) != &device) {
    buffers_ = {desc_.extent, desc_.color_format(), desc_.config.depth_stencil, desc_.samples()};
  }
  if (!desc_.extent.empty() && !buffers_.color)
    buffers_.color = window_ ? window_->back_buffer(device) : pbuffer_color(device);
  if (buffers_.color && !buffers_.depth_stencil && buffers_.depth_stencil_format != gpu::Format::none) {
    buffers_.depth_stencil = gpu::Image::create(device, {.format = buffers_.depth_stencil_format,
                                                         .extent = desc_.extent,
                                                         .samples = buffers_.samples,
                                                         .flipped = is_window(),
                                                         .drawn_to = true});
  }
  auto drawable = std::make_shared<gl::Drawable>(buffers_);
  drawable->is_double_buffered = is_window();
  if (buffers_.color) {
    drawable->color_level = std::clamp<int64_t>(mipmap_level, 0, buffers_.color->desc().levels - 1);
    drawable->extent = buffers_.color->extent(drawable->color_level);
  }
  return drawable;
}

void Surface::swap(Context& context) {
  drawable(context.device());  // In case the last swap could not allocate.
  const std::scoped_lock lock(mutex_);
  const auto context_lock = context.lock();
  context.gl().settle();
  window_->present(context.gl().stream());
  buffers_.color = nullptr;
}

EGLint Surface::buffer_age() {
  const std::scoped_lock lock(mutex_);
  return window_ ? static_cast<EGLint>(window_->age()) : 0;
}

void Surface::lend(Context& context) {
  const auto color = drawable(context.device())->color;
  const std::scoped_lock lock(mutex_);
  if (loan_ && gl::is_on_loan(*loan_)) fail(EGL_BAD_ACCESS, "the surface is already bound to a texture");
  if (!color) fail(EGL_BAD_MATCH, "the surface has no pixels");
  loan_ = gl::lend_to_texture(context.gl(), color, desc_.texture_format == EGL_TEXTURE_RGBA);
  if (!loan_) fail(EGL_BAD_MATCH, "the current texture is immutable");
}

void Surface::end_loan() {
  const std::scoped_lock lock(mutex_);
  if (loan_) gl::take_back(*loan_);
}

}  // namespace paneless::egl
