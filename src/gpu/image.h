#pragma once

#include <memory>

#include "gpu/geometry.h"
#include "gpu/pixels/format.h"
#include "gpu/resource.h"

namespace paneless::gpu {

class Batch;
class Device;

enum class ImageType : uint8_t { flat, cube, array, volume };

struct ImageDesc {
  Format format = Format::none;
  Extent extent;  // Deeper than 1 only for a volume.
  ImageType type = ImageType::flat;
  uint32_t levels = 1;
  uint32_t layers = 1;
  uint32_t samples = 1;
  // The top row comes first in memory, as consumers of a window's buffers expect. This room hides it:
  // callers always count rows from the bottom.
  bool flipped = false;
};

// Images stay in VK_IMAGE_LAYOUT_GENERAL for life. Contexts record in one order and submit in another, so
// a layout that changed would have to be patched at each submission; this way there is nothing to track.
class Image : public Resource {
 public:
  // The contents read as zero, and as 1 in an alpha channel that only the stand-in format has.
  static std::shared_ptr<Image> create(Device& device, const ImageDesc& desc);

  const ImageDesc& desc() const;
  // What the pixels are stored as: the format itself, or a stand-in with more channels or bits.
  Format storage_format() const;
  Extent extent(uint32_t level) const;
  VkImage handle() const;
  // Cached for the life of the image. Thread-safe. `layer` is the slice of a volume.
  VkImageView attachment_view(uint32_t level, uint32_t layer);

  // Records the move to the general layout and the blanking. See Device::initialize_later.
  void record_initialization(Batch& batch, VkCommandBuffer commands);
};

// One two-dimensional picture in an image.
struct Subresource {
  std::shared_ptr<Image> image;
  uint32_t level = 0;
  uint32_t layer = 0;  // The face of a cube, or the slice of a volume.

  bool operator==(const Subresource&) const = default;
};

}  // namespace paneless::gpu
