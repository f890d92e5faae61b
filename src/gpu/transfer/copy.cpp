#include "gpu/transfer/copy.h"

#include <vector>

#include "gpu/record/stream.h"
#include "gpu/transfer/pixel_transfer.h"

namespace paneless::gpu {
namespace {

constexpr VkImageLayout kLayout = VK_IMAGE_LAYOUT_GENERAL;

// Whether the device holds the very bits that the format has, pixel by pixel.
bool is_stored_plainly(const Image& image) {
  return image.storage_format() == image.desc().format && !info(image.desc().format).is_compressed();
}

}  // namespace

void record_copy(Stream& stream, const Region& from, const Region& to, VkImageAspectFlags aspects) {
  const Image& source = from.image();
  const Image& target = to.image();
  const VkImageCopy copy{from.vulkan_layers(aspects), from.vulkan_offset(), to.vulkan_layers(aspects),
                         to.vulkan_offset(), (to.is_volume() ? to : from).vulkan_extent()};
  const std::initializer_list<Use> uses = {{from.image(), Access::read}, {to.image(), Access::write}};
  if (source.desc().samples == target.desc().samples) {
    vkCmdCopyImage(stream.transfer(uses), source.handle(), kLayout, target.handle(), kLayout, 1, &copy);
  } else {
    const VkImageResolve resolve{copy.srcSubresource, copy.srcOffset, copy.dstSubresource, copy.dstOffset,
                                 copy.extent};
    vkCmdResolveImage(stream.filtering_transfer(uses), source.handle(), kLayout, target.handle(), kLayout, 1,
                      &resolve);
  }
}

void copy_bits(Stream& stream, const Region& from, const Region& to) {
  const Format from_format = from.first.format();
  const Format to_format = to.first.format();
  const bool stored_alike = from_format == to_format && from.extent == to.extent &&
                            !from.image().is_decoded() &&
                            from.image().storage_format() == to.image().storage_format();
  if (stored_alike || (is_stored_plainly(from.image()) && is_stored_plainly(to.image())) ||
      from.image().desc().samples > 1) {
    return record_copy(stream, from, to, aspects(from_format));
  }

  // Only the host can undo one stand-in and apply another.
  const auto layout = PixelLayout::tight(from_format, from.extent);
  std::vector<std::byte> bits(layout.layer_pitch * from.extent.depth);
  download(stream, from, {bits.data(), layout});
  upload(stream, {bits.data(), {to_format, layout.row_pitch, layout.layer_pitch}}, to);
}

}  // namespace paneless::gpu
