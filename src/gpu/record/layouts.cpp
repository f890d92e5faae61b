#include "gpu/record/layouts.h"

#include <algorithm>

namespace paneless::gpu {

VkImageLayout Layouts::of(const Image& image) const {
  const auto found = std::ranges::find(entries_, &image, &Entry::image);
  return found == entries_.end() ? image.resting_layout() : found->current;
}

bool Layouts::note(const Image& image, VkImageLayout layout) {
  const auto found = std::ranges::find(entries_, &image, &Entry::image);
  if (found != entries_.end()) {
    found->wanted = layout;
    return found->current != layout;
  }
  if (layout == image.resting_layout()) return false;
  entries_.push_back({&image, image.resting_layout(), layout});
  return true;
}

bool Layouts::request_rest() {
  for (Entry& entry : entries_) entry.wanted = entry.image->resting_layout();
  return !entries_.empty();
}

std::vector<VkImageMemoryBarrier> Layouts::take_changes() {
  std::vector<VkImageMemoryBarrier> changes;
  for (const Entry& entry : entries_) {
    if (entry.current != entry.wanted)
      changes.push_back(entry.image->layout_change(entry.current, entry.wanted));
  }
  for (Entry& entry : entries_) entry.current = entry.wanted;
  std::erase_if(entries_, [](const Entry& entry) { return entry.current == entry.image->resting_layout(); });
  return changes;
}

}  // namespace paneless::gpu
