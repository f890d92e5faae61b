#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "gpu/memory/allocator.h"
#include "gpu/memory/resource.h"
#include "gpu/pixels/convert.h"
#include "gpu/pixels/format.h"
#include "gpu/pixels/geometry.h"

namespace paneless::gpu {

class Block;
class DeviceCore;
struct DepthMirror;

enum class ImageType : uint8_t { flat, cube, array, volume, cube_array, line, line_array };

struct ImageDesc {
  Format format = Format::none;
  Extent extent;  // Deeper than 1 only for a volume.
  ImageType type = ImageType::flat;
  uint32_t levels = 1;
  uint32_t layers = 1;
  uint32_t samples = 1;
  // The top row comes first in memory, as consumers of a window's buffers expect. This library hides it:
  // callers always count rows from the bottom.
  bool flipped = false;
  // It may be seen in any format of its size, its layers as cubes, and shaders may store to it. This costs a
  // GPU its image compression. Any other image can only drop its sRGB curve.
  bool writable = false;
  // It is seldom anything but an attachment, so it takes the layouts that keep a GPU's compression.
  bool drawn_to = false;

  bool is_line() const { return type == ImageType::line || type == ImageType::line_array; }
  bool operator==(const ImageDesc&) const = default;
};

// The part of an image that a shader or a render pass sees.
struct ViewDesc {
  enum class Usage : uint8_t { sampled, sampled_stencil, storage, attachment };

  Usage usage = Usage::sampled;
  ImageType type = ImageType::flat;
  uint32_t layer = 0;
  uint32_t layers = 1;
  uint32_t level = 0;
  uint32_t levels = 1;
  Swizzle swizzle = kIdentitySwizzle;  // Of a sampled view, on top of the format's own.
  Format format = Format::none;        // None for the image's own.

  bool operator==(const ViewDesc&) const = default;
};

// Lets the views of an sRGB image drop the curve, which keeps a GPU's compression. Does nothing for others.
class SrgbViews {
 public:
  template <class ImageInfo>
  SrgbViews(ImageInfo& image, Format storage_format) {
    if (!info(storage_format).srgb) return;
    formats_ = {info(storage_format).vulkan, info(info(storage_format).linear).vulkan};
    image.flags |= VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT;
    chain(image, list_);
  }
  SrgbViews(const SrgbViews&) = delete;
  SrgbViews& operator=(const SrgbViews&) = delete;

 private:
  std::array<VkFormat, 2> formats_{};
  VkImageFormatListCreateInfo list_{VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO, nullptr, 2,
                                    formats_.data()};
};

class Image : public Resource {
 public:
  // The contents read as zero, and as 1 in an alpha channel that only the stand-in format has.
  static std::shared_ptr<Image> create(DeviceCore& device, const ImageDesc& desc);
  // For the factories: the image has no handle and no memory yet.
  Image(DeviceCore& device, const ImageDesc& desc, Format storage_format)
      : device_(device), desc_(desc), storage_format_(storage_format) {}

  const ImageDesc& desc() const { return desc_; }
  // What the pixels are stored as: the format itself, or a stand-in with more channels or bits.
  Format storage_format() const { return storage_format_; }
  // The same of a view.
  Format storage_format(Format seen_as) const;
  // Whether a view can have this format.
  bool can_be_seen_as(Format format) const;
  Extent extent(uint32_t level) const;
  // The layers of the image, or the slices of this level of a volume.
  uint32_t layers(uint32_t level) const { return desc_.layers * extent(level).depth; }
  VkImage handle() const { return handle_; }

  // Most images stay in VK_IMAGE_LAYOUT_GENERAL for life, and shaders take only that. See Layouts.
  bool changes_layout() const { return resting_layout_ != VK_IMAGE_LAYOUT_GENERAL; }
  VkImageLayout resting_layout() const { return resting_layout_; }
  // For a transfer that only reads the image, or only writes it.
  VkImageLayout transfer_layout(Access access) const;
  VkImageMemoryBarrier layout_change(VkImageLayout from, VkImageLayout to) const;
  // Cached for the life of the image. Thread-safe.
  VkImageView view(const ViewDesc& desc);
  ViewDesc desc_of(VkImageView view);
  // Of a sampled view of depths or of stencil values.
  VkImageAspectFlags aspect_of(VkImageView view);
  // Whether shaders can store to it.
  bool is_storable() const { return is_storable_; }
  // The same, in its own format and with no sRGB curve.
  bool takes_compute_draws() const { return takes_compute_draws_; }
  // Null unless it has depths or stencil values that compute draws can test.
  DepthMirror* depth_mirror() const { return depth_mirror_.get(); }

  // For an image that has no handle yet: takes one that is bound to imported memory, with its contents.
  void adopt(Owned<VkImage, vkDestroyImage> handle, Allocation memory, uint64_t size);
  // For such an image: how to make a handle with every usage of its format, as another API's has.
  VkImageCreateInfo prepare_import(VkImageTiling tiling);
  // Trades handles, views and memory with an image of the same description. No other thread may use either.
  void swap_storage(Image& other);

  // Records the move to the resting layout, and the blanking of all levels but those that the batch replaces.
  // See DeviceCore::initialize_later. The result, if any, must outlive the commands.
  std::shared_ptr<Block> record_initialization(VkCommandBuffer commands, uint32_t replaced_levels);

  // Whether the host can reach the pixels where they lie.
  bool is_mapped() const { return mapping_.data != nullptr; }
  // The pixels of a mapped image, as they are stored. From here on the device will not blank them, so the
  // host does unless it `overwrites_all`. The caller must still outwait the device.
  Pixels map(bool overwrites_all);

  // Whether the format is compressed and the device holds it decoded.
  bool is_decoded() const { return !blocks_.empty(); }
  // The blocks of a level of such an image, which are kept because they can be copied out again.
  Pixels blocks(uint32_t level);

 private:
  struct View {
    ViewDesc desc;
    Owned<VkImageView, vkDestroyImageView> handle;
  };

  VkImageCreateFlags create_flags() const;
  VkImageCreateInfo create_info(VkImageTiling tiling) const;
  bool is_supported(const VkImageCreateInfo& image) const;
  bool suits_mapping() const;
  void prepare_compute_draws();
  void allocate();
  VkImageViewCreateInfo view_info(const ViewDesc& desc) const;
  VkImageSubresourceRange whole_range() const;
  bool has_padding_alpha() const;
  std::shared_ptr<Block> record_blanking(VkCommandBuffer commands, uint32_t levels);

  DeviceCore& device_;
  const ImageDesc desc_;
  const Format storage_format_;
  Allocation allocation_;
  Owned<VkImage, vkDestroyImage> handle_;
  VkImageLayout resting_layout_ = VK_IMAGE_LAYOUT_GENERAL;
  bool is_storable_ = false;
  bool takes_compute_draws_ = false;
  std::shared_ptr<DepthMirror> depth_mirror_;
  Pixels mapping_;
  std::vector<std::vector<std::byte>> blocks_;

  std::mutex mutex_;  // Guards the rest.
  std::vector<View> views_;
  bool needs_blanking_ = true;
};

// One two-dimensional picture in an image.
struct Subresource {
  std::shared_ptr<Image> image;
  uint32_t level = 0;
  uint32_t layer = 0;           // The face of a cube, or the slice of a volume.
  Format alias = Format::none;  // What its bits are taken for, if that is not the image's format.

  Format format() const { return alias == Format::none ? image->desc().format : alias; }
  Format storage_format() const {
    return alias == Format::none ? image->storage_format() : image->storage_format(alias);
  }
  Extent extent() const {
    const Extent whole = image->extent(level);
    return {whole.width, whole.height};
  }
  Subresource seen_as(Format format) const {
    return {image, level, layer, format == image->desc().format ? Format::none : format};
  }
  Subresource without_srgb() const { return image ? seen_as(info(format()).linear) : *this; }
  Subresource moved(uint32_t levels, uint32_t layers) const {
    return {image, level + levels, layer + layers, alias};
  }
  bool has_pixels_of(const Subresource& other) const {
    return image == other.image && level == other.level && layer == other.layer;
  }
  bool operator==(const Subresource&) const = default;
};

}  // namespace paneless::gpu
