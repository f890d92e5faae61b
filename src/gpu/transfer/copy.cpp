#include "gpu/transfer/copy.h"

#include <vector>

#include "gpu/record/stream.h"
#include "gpu/transfer/pixel_transfer.h"

namespace paneless::gpu {
namespace {

// Whether the device holds the very bits that the format has, pixel by pixel.
bool is_stored_plainly(const Subresource& picture) {
  return picture.storage_format() == picture.format() && !info(picture.format()).is_compressed();
}

// Vulkan copies an image of one dimension only to another such.
void copy_through_buffer(Stream& stream, const Region& from, const Region& to, VkImageAspectFlags aspects) {
  for (const uint32_t bit : SetBits(aspects)) {
    const auto layout =
        PixelLayout::tight(aspect_layout(from.image().storage_format(), 1U << bit), from.extent);
    const BufferRange between =
        make_buffer(stream.device(), layout.layer_pitch * from.extent.depth, Placement::device);
    record_download(stream, from, between, layout, 1U << bit);
    record_upload(stream, between, layout, to, 1U << bit);
  }
}

}  // namespace

void record_copy(Stream& stream, const Region& from, const Region& to, VkImageAspectFlags aspects) {
  const Image& source = from.image();
  const Image& target = to.image();
  if (source.desc().is_line() != target.desc().is_line())
    return copy_through_buffer(stream, from, to, aspects);
  const VkImageCopy copy{from.vulkan_layers(aspects), from.vulkan_offset(), to.vulkan_layers(aspects),
                         to.vulkan_offset(), (to.is_volume() ? to : from).vulkan_extent()};
  const auto [read, written] = ImageUses(from.image(), to.image());
  if (source.desc().samples == target.desc().samples) {
    vkCmdCopyImage(stream.transfer({read, written}), source.handle(), read.layout, target.handle(),
                   written.layout, 1, &copy);
  } else {
    const VkImageResolve resolve{copy.srcSubresource, copy.srcOffset, copy.dstSubresource, copy.dstOffset,
                                 copy.extent};
    vkCmdResolveImage(stream.filtering_transfer({read, written}), source.handle(), read.layout,
                      target.handle(), written.layout, 1, &resolve);
  }
}

void copy_bits(Stream& stream, const Region& from, const Region& to) {
  const Format from_format = from.first.format();
  const Format to_format = to.first.format();
  const bool stored_alike = from_format == to_format && from.extent == to.extent &&
                            !from.image().is_decoded() &&
                            from.first.storage_format() == to.first.storage_format();
  if (stored_alike || (is_stored_plainly(from.first) && is_stored_plainly(to.first)) ||
      from.image().desc().samples > 1) {
    return record_copy(stream, from, to, aspects(from_format));
  }

  // Only the host can undo one stand-in and apply another.
  const auto layout = PixelLayout::tight(from_format, from.extent);
  std::vector<std::byte> bits(layout.layer_pitch * from.extent.depth);
  download(stream, from, {bits.data(), layout});
  upload(stream, {bits.data(), {to_format, layout.row_pitch, layout.layer_pitch}}, to);
}

Region image_like(Stream& stream, const Region& model, Format format, Extent extent) {
  const ImageDesc& like = model.image().desc();
  ImageDesc desc{.format = format, .extent = extent, .type = ImageType::volume, .samples = like.samples};
  if (!model.is_volume()) {
    desc.type = like.is_line() ? ImageType::line_array : ImageType::array;
    desc.layers = std::exchange(desc.extent.depth, 1);
  }
  return {{Image::create(stream.device(), desc)}, 0, 0, extent};
}

Region without_alias(Stream& stream, const Region& region) {
  if (region.first.alias == Format::none) return region;
  Region whole = Region::of(region.first);
  whole.extent.depth = region.extent.depth;
  const Region copy = image_like(stream, region, region.first.format(), whole.extent);
  record_copy(stream, whole, copy, aspects(region.first.format()));
  return {copy.first, region.x, region.y, region.extent};
}

}  // namespace paneless::gpu
