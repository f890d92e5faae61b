#include "egl/window.h"

#include <drm_fourcc.h>

#include "egl/display.h"
#include "egl/dma_buf/link.h"
#include "egl/surface.h"
#include "gpu/record/stream.h"
#include "gpu/transfer/blit.h"

namespace paneless::egl {
namespace {

// Of the modifiers that the program allows, those that can be drawn to in place; else those that can be
// copied to.
std::vector<uint64_t> choose_modifiers(const gpu::Adapter& adapter, gpu::Format format,
                                       std::vector<uint64_t> allowed) {
  // A program that names no layout has no way to learn of one.
  if (allowed.empty()) allowed = {DRM_FORMAT_MOD_LINEAR};
  const auto is_allowed = [&](uint64_t value) {
    return std::count(allowed.begin(), allowed.end(), value) > 0;
  };
  std::vector<uint64_t> chosen;
  for (const gpu::Reach reach : {gpu::Reach::drawing, gpu::Reach::copying}) {
    for (const gpu::Modifier& modifier : in_place_modifiers(adapter, format, reach)) {
      if (is_allowed(modifier.value)) chosen.push_back(modifier.value);
    }
    if (!chosen.empty()) return chosen;
  }
  if (!is_allowed(DRM_FORMAT_MOD_LINEAR) && !is_allowed(DRM_FORMAT_MOD_INVALID)) {
    fail(EGL_BAD_MATCH, "the device can draw to none of the gbm_surface's modifiers");
  }
  return {DRM_FORMAT_MOD_LINEAR};
}

}  // namespace

// EGL_KHR_platform_gbm
Window::Window(const DisplaySetup& setup, void* native, SurfaceDesc& desc) {
  const auto allocator = setup.allocator();
  auto info = gbm::describe_surface(*allocator, native);
  if (!info) fail(EGL_BAD_NATIVE_WINDOW, "%p is not a gbm_surface of the display's device", native);
  gbm::BufferRequest& request = info->buffers;
  if (!info->for_rendering) fail(EGL_BAD_MATCH, "the gbm_surface was created without GBM_BO_USE_RENDERING");
  // A format and its twin with padding for alpha differ only in their meaning.
  const DrmFormat* shown = find_drm_format(request.fourcc);
  if (!shown || shown->is_yuv() ||
      gpu::info(shown->first_plane).vulkan != gpu::info(desc.config.color).vulkan) {
    fail(EGL_BAD_MATCH, "the gbm_surface is %s, and the config's EGL_NATIVE_VISUAL_ID is %s",
         gbm::fourcc_name(request.fourcc).c_str(), gbm::fourcc_name(desc.config.native_visual_id).c_str());
  }
  desc.extent = {request.width, request.height};
  if (desc.extent.empty() ||
      std::max(request.width, request.height) > static_cast<uint32_t>(desc.config.max_pbuffer_side)) {
    fail(EGL_BAD_ALLOC, "the device cannot draw to %u x %u pixels", request.width, request.height);
  }
  desc_ = {.format = desc.color_format(), .extent = desc.extent, .samples = desc.samples(), .flipped = true};
  buffer_format_ = desc_.format;
  if (desc.config.alpha_size == 0 && gpu::info(shown->first_plane).alpha_bits != 0)
    buffer_format_ = gpu::info(desc_.format).srgb ? gpu::Format::sbgra8 : shown->first_plane;
  request.modifiers = choose_modifiers(setup.adapter(), buffer_format_, request.modifiers);
  queue_ = gbm::Queue::attach(allocator, static_cast<gbm_surface*>(native), request);
  if (!queue_) fail(EGL_BAD_ALLOC, "the gbm_surface has an EGL surface already");
}

const std::shared_ptr<gpu::Image>& Window::image_of(size_t slot) {
  gpu::ImageDesc resolved = desc_;
  resolved.format = buffer_format_;
  resolved.samples = 1;
  if (!images_[slot]) images_[slot] = image_in_buffer(*device_, queue_->layout(slot), resolved);
  return images_[slot];
}

std::shared_ptr<gpu::Image> Window::back_buffer(gpu::Device& device) {
  if (std::exchange(device_, &device) != &device) {
    images_ = {};
    private_image_ = nullptr;
  }
  back_ = desc_.samples == 1 && desc_.format == buffer_format_ ? queue_->take_back() : std::nullopt;
  if (back_) return image_of(*back_);
  if (!private_image_) private_image_ = gpu::Image::create(device, desc_);
  return private_image_;
}

void Window::present(gpu::Stream& stream) {
  const std::optional<size_t> slot = back_ ? back_ : queue_->take_back();
  if (!slot)
    fail(EGL_BAD_ALLOC, "no buffer of the gbm_surface is free: release one with gbm_surface_release_buffer");
  if (!back_)
    gpu::copy_picture(stream, {private_image_}, gpu::Rect::of(desc_.extent), {image_of(*slot)}, 0, 0);
  stream.flush();
  queue_->post(*slot);
  back_.reset();
}

std::shared_ptr<gpu::Image> image_in_buffer(gpu::Device& device, const gbm::Layout& layout,
                                            const gpu::ImageDesc& desc) {
  const auto link = std::make_shared<Link>(layout, desc.format);
  link->set_only_writer();
  auto image = link->import(device, desc);
  image->handover = link;
  return image;
}

}  // namespace paneless::egl
