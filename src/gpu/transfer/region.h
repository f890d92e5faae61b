#pragma once

#include "gpu/memory/image.h"

namespace paneless::gpu {

// A box inside one level of an image. It is `extent.depth` layers or slices deep, from `first` on.
struct Region {
  Subresource first;
  uint32_t x = 0;
  uint32_t y = 0;
  Extent extent;

  static Region of(const Subresource& picture) { return {picture, 0, 0, picture.extent()}; }
  static Region of(const Subresource& picture, const Rect& rect) {
    return {picture,
            static_cast<uint32_t>(rect.x),
            static_cast<uint32_t>(rect.y),
            {static_cast<uint32_t>(rect.width), static_cast<uint32_t>(rect.height)}};
  }

  Rect rect() const {
    return {static_cast<int32_t>(x), static_cast<int32_t>(y), static_cast<int32_t>(extent.width),
            static_cast<int32_t>(extent.height)};
  }
  Image& image() const { return *first.image; }
  bool is_volume() const { return image().desc().type == ImageType::volume; }
  bool is_whole_level() const {
    return Extent{extent.width, extent.height} == first.extent() &&
           extent.depth == image().layers(first.level);
  }
  bool is_flipped() const { return image().desc().flipped; }
  // The row of the box that comes first in memory.
  uint32_t stored_y() const { return is_flipped() ? first.extent().height - y - extent.height : y; }

  // The box in the terms of Vulkan's transfer commands.
  VkImageSubresourceLayers vulkan_layers(VkImageAspectFlags aspects) const {
    return {aspects, first.level, is_volume() ? 0 : first.layer, is_volume() ? 1 : extent.depth};
  }
  VkOffset3D vulkan_offset() const {
    return {static_cast<int32_t>(x), static_cast<int32_t>(stored_y()),
            static_cast<int32_t>(is_volume() ? first.layer : 0)};
  }
  VkExtent3D vulkan_extent() const { return {extent.width, extent.height, is_volume() ? extent.depth : 1}; }
};

}  // namespace paneless::gpu
