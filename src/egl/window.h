#pragma once

#include "gbm/queue.h"
#include "gpu/record/stream.h"

namespace paneless::egl {

class DisplaySetup;
struct SurfaceDesc;

// The colour buffers of a surface on a gbm_surface. Frames are drawn straight into GBM buffers, unless they
// have several samples, need an opaque alpha added, or the program holds every buffer: then into a private
// image, which the swap copies.
class Window {
 public:
  // Fills in the size of `desc`.
  Window(const DisplaySetup& setup, void* native, SurfaceDesc& desc);

  // What the next frame is drawn to.
  std::shared_ptr<gpu::Image> back_buffer(gpu::Device& device);
  // EGL_EXT_buffer_age, of that image.
  uint32_t age() const { return back_ ? queue_->age(*back_) : 0; }
  // Flushes the frame, and makes it the front buffer. Fails, with nothing lost, if no buffer is free.
  void present(gpu::Stream& stream);

 private:
  const std::shared_ptr<gpu::Image>& image_of(size_t slot);

  gpu::ImageDesc desc_;
  gpu::Format buffer_format_{};
  gpu::Device* device_ = nullptr;
  std::unique_ptr<gbm::Queue> queue_;
  std::array<std::shared_ptr<gpu::Image>, gbm::Queue::kCapacity> images_;
  std::optional<size_t> back_;  // Nothing while the frame is drawn to the private image.
  std::shared_ptr<gpu::Image> private_image_;
};

// A flat image in a GBM buffer that others only read.
std::shared_ptr<gpu::Image> image_in_buffer(gpu::Device& device, const gbm::Layout& layout,
                                            const gpu::ImageDesc& desc);

}  // namespace paneless::egl
