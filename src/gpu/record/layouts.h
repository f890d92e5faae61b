#pragma once

#include <vector>

#include "gpu/memory/image.h"

namespace paneless::gpu {

// The layouts that one batch gives to images. Each starts and ends the batch in its resting layout, since
// contexts record in one order and submit in another.
class Layouts {
 public:
  VkImageLayout of(const Image& image) const;
  // Whether the image has yet to change to it.
  bool request(const Image& image, VkImageLayout layout) {
    return image.changes_layout() && note(image, layout);
  }
  // The same, of all images and their resting layouts.
  bool request_rest();
  // For the next barrier.
  std::vector<VkImageMemoryBarrier> take_changes();

 private:
  struct Entry {
    const Image* image;  // The batch keeps it alive.
    VkImageLayout current;
    VkImageLayout wanted;
  };

  bool note(const Image& image, VkImageLayout layout);

  std::vector<Entry> entries_;
};

}  // namespace paneless::gpu
