#include "gpu/transfer/pixel_transfer.h"

#include "gpu/record/stream.h"
#include "gpu/transfer/blit.h"

namespace paneless::gpu {
namespace {

constexpr VkImageAspectFlags kColor = VK_IMAGE_ASPECT_COLOR_BIT;

// The pixels of `region`, bottom row first, given those that start at its first stored row.
Pixels in_row_order(const Region& region, const Pixels& stored) {
  return region.is_flipped() ? stored.upside_down(region.extent.height) : stored;
}

Pixels mapped_pixels(const Region& region, bool overwrites_all) {
  return in_row_order(region, region.image().map(overwrites_all).from(region.x, region.stored_y(), 0));
}

Pixels kept_blocks(const Region& region) {
  return region.image().blocks(region.first.level).from(region.x, region.y, region.first.layer);
}

VkBufferImageCopy buffer_copy(const Region& region, VkImageAspectFlags aspect, const BufferRange& range,
                              const PixelLayout& layout) {
  const FormatInfo& format = info(layout.format);
  const int64_t rows = region.extent.depth > 1 ? layout.layer_pitch / layout.row_pitch : 0;
  return {range.offset,
          static_cast<uint32_t>(layout.row_pitch / format.bytes * format.block),
          static_cast<uint32_t>(rows * format.block),
          region.vulkan_layers(aspect),
          region.vulkan_offset(),
          region.vulkan_extent()};
}

void record_upload(Stream& stream, const BufferRange& from, const PixelLayout& layout, const Region& to,
                   VkImageAspectFlags aspect) {
  const VkBufferImageCopy copy = buffer_copy(to, aspect, from, layout);
  vkCmdCopyBufferToImage(stream.transfer({{*from.block, Access::read}, {to.image(), Access::write}}),
                         from.buffer(), to.image().handle(), VK_IMAGE_LAYOUT_GENERAL, 1, &copy);
}

void record_download(Stream& stream, const Region& from, const BufferRange& to, const PixelLayout& layout) {
  const VkBufferImageCopy copy = buffer_copy(from, kColor, to, layout);
  vkCmdCopyImageToBuffer(stream.transfer({{from.image(), Access::read}, {*to.block, Access::write}}),
                         from.image().handle(), VK_IMAGE_LAYOUT_GENERAL, to.buffer(), 1, &copy);
}

// Whether Vulkan can express the layout: whole blocks throughout, and rows and layers that do not overlap.
bool is_addressable(const BufferRange& range, const PixelLayout& layout, Extent extent) {
  const FormatInfo& format = info(layout.format);
  const bool layers_apart =
      extent.depth == 1 || layout.layer_pitch >= layout.row_pitch * format.blocks(extent.height);
  return range.offset % format.bytes == 0 && layout.row_pitch % format.bytes == 0 &&
         layout.row_pitch >= PixelLayout::tight(layout.format, extent).row_pitch &&
         layout.row_pitch <= INT32_MAX && layers_apart;
}

bool try_upload_in_place(Device& device, const ConstPixels& from, const Region& to) {
  Image& image = to.image();
  if (!image.is_mapped() || !device.is_idle(image, Access::write)) return false;
  convert_pixels(from, mapped_pixels(to, to.extent == image.extent(0)), to.extent);
  return true;
}

}  // namespace

void upload(Stream& stream, const ConstPixels& from, const Region& to) {
  if (stream.may_bypass(to.image()) && try_upload_in_place(stream.device(), from, to)) return;
  for (const uint32_t bit : SetBits(aspects(to.first.format()))) {
    const VkImageAspectFlags aspect = 1U << bit;
    const auto layout = PixelLayout::tight(aspect_layout(to.image().storage_format(), aspect), to.extent);
    const BufferRange staging = stream.scratch(layout.layer_pitch * to.extent.depth);
    convert_pixels(from, in_row_order(to, {staging.host(), layout}), to.extent);
    record_upload(stream, staging, layout, to, aspect);
  }
  if (to.image().is_decoded()) convert_pixels(from, kept_blocks(to), to.extent);
}

void download(Stream& stream, const Region& from, const Pixels& to) {
  Image& image = from.image();
  if (image.desc().samples > 1) return download(stream, snapshot(stream, from, image.desc().format), to);
  if (image.is_decoded()) return convert_pixels(kept_blocks(from), to, from.extent);
  if (image.is_mapped() && stream.may_bypass(image)) {
    stream.flush_for(image, Access::read);
    const Pixels pixels = mapped_pixels(from, false);
    stream.wait_for(image, Access::read);
    return convert_pixels(pixels, to, from.extent);
  }

  const auto layout = PixelLayout::tight(image.storage_format(), from.extent);
  const auto size = static_cast<uint64_t>(layout.layer_pitch) * from.extent.depth;
  const BufferRange staging = make_buffer(stream.device(), size, Placement::readback);
  record_download(stream, from, staging, layout);
  stream.wait_for(*staging.block, Access::read);
  convert_pixels(in_row_order(from, {staging.read(), layout}), to, from.extent);
}

bool try_upload(Stream& stream, const BufferRange& from, const PixelLayout& layout, const Region& to) {
  const Format stored = to.image().storage_format();
  if (!info(stored).is_color() || !same_layout(layout.format, stored) || to.is_flipped() ||
      !is_addressable(from, layout, to.extent)) {
    return false;
  }
  record_upload(stream, from, layout, to, kColor);
  return true;
}

bool try_download(Stream& stream, const Region& from, const BufferRange& to, const PixelLayout& layout) {
  if (!is_addressable(to, layout, from.extent)) return false;
  const Image& image = from.image();
  if (same_layout(image.storage_format(), layout.format) && !from.is_flipped() && image.desc().samples == 1) {
    record_download(stream, from, to, layout);
    return true;
  }

  // A copy into an image of the wanted layout does the conversion. It must leave sRGB values encoded.
  Format format = layout.format;
  if (info(image.desc().format).srgb) format = format == Format::bgra8 ? Format::sbgra8 : Format::srgba8;
  const Adapter& adapter = stream.device().adapter();
  if (!same_layout(storage_format(adapter, format), layout.format) || !is_renderable(adapter, format))
    return false;
  record_download(stream, snapshot(stream, from, format), to, layout);
  return true;
}

}  // namespace paneless::gpu
