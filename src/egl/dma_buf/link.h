#pragma once

#include <optional>

#include "egl/dma_buf/formats.h"
#include "gbm/dma_buf.h"
#include "gpu/record/handover.h"
#include "gpu/transfer/region.h"

namespace paneless::egl {

// Keeps one picture and one dma-buf in step. At best the dma-buf is the picture's memory, and only fences and
// ownership pass between them. Otherwise pixels are copied around each submission: by the device, if it can
// import the dma-buf at all, and else through a mapping.
class Link final : public gpu::Handover {
 public:
  // `layout` has one plane of pixels, which lie in memory as `format`.
  Link(gbm::Layout layout, gpu::Format format) : layout_(std::move(layout)), format_(format) {}

  // Makes an image of the dma-buf, in place if the device can. The link does not keep it alive.
  std::shared_ptr<gpu::Image> import(gpu::Device& device, const gpu::ImageDesc& desc,
                                     gpu::Reach needed = gpu::Reach::drawing);
  // Makes the dma-buf stand for a picture that exists. Nothing else may use its image meanwhile.
  void take_over(gpu::Device& device, const gpu::Subresource& picture);
  // For a buffer that others only read, which saves copying it in.
  void set_only_writer() { is_only_writer_ = true; }

  const gbm::Layout& layout() const { return layout_; }
  bool is_of(const gpu::Subresource& other) const { return picture() == other; }

  const char* obstacle_to_writes() const override;
  void take(gpu::Stream& side, gpu::Access access) override;
  void give(gpu::Stream& side, gpu::Access access) override;

 private:
  std::shared_ptr<gpu::Image> try_in_place(gpu::Device& device, const gpu::ImageDesc& desc, gpu::Reach needed,
                                           const char* obstacle);
  gpu::Image& shared_image() const { return proxy_ ? *proxy_ : *picture().image; }
  gpu::Subresource picture() const { return {image_.lock(), level_, layer_}; }
  gpu::Pixels pixels(const gbm::Mapping::Access& access) const;
  const gbm::DmaBuf& memory() const { return *layout_.planes.front().memory; }

  const gbm::Layout layout_;
  const gpu::Format format_;
  std::weak_ptr<gpu::Image> image_;
  uint32_t level_ = 0;
  uint32_t layer_ = 0;
  // At most one of these, where pixels are copied.
  std::shared_ptr<gpu::Image> proxy_;
  std::optional<gbm::Mapping> mapping_;
  gpu::Reach reach_{};  // Of the proxy.
  bool is_only_writer_ = false;
  bool has_warned_ = false;
};

// Why the image's storage cannot move into a dma-buf, or null if it can.
const char* obstacle_to_moving(const gpu::Image& image);

}  // namespace paneless::egl
