#include "gpu/transfer/pixel_transfer.h"

#include "gpu/record/stream.h"
#include "gpu/transfer/blit.h"
#include "gpu/transfer/converter.h"
#include "gpu/transfer/mipmaps.h"
#include "gpu/transfer/pack.h"

namespace paneless::gpu {
namespace {

constexpr VkImageAspectFlags kColor = VK_IMAGE_ASPECT_COLOR_BIT;

// Whether the host would take longer to convert the pixels than to have the device do so.
bool is_worth_dispatch(Extent extent) {
  return uint64_t{extent.width} * extent.height * extent.depth >= 4096;
}

// The pixels of `region`, bottom row first, given those that start at its first stored row.
Pixels in_row_order(const Region& region, const Pixels& stored) {
  return region.is_flipped() ? stored.upside_down(region.extent.height) : stored;
}

Pixels mapped_pixels(const Region& region, bool overwrites_all) {
  Pixels pixels = region.image().map(overwrites_all);
  pixels.layout.format = info(region.first.storage_format());
  return in_row_order(region, pixels.from(region.x, region.stored_y(), 0));
}

Pixels kept_blocks(const Region& region) {
  return region.image().blocks(region.first.level).from(region.x, region.y, region.first.layer);
}

ConstPixels without_alpha(ConstPixels pixels) {
  pixels.layout.format.channels[3] = {};
  if (pixels.layout.map)
    pixels.layout.map = compose(pixels.layout.map, [](Texel texel) {
      return Texel{texel[0], texel[1], texel[2], 1};
    });
  return pixels;
}

VkBufferImageCopy buffer_copy(const Region& region, VkImageAspectFlags aspect, const BufferRange& range,
                              const PixelLayout& layout) {
  const FormatInfo& format = layout.format;
  const int64_t rows = region.extent.depth > 1 ? layout.layer_pitch / layout.row_pitch : 0;
  return {range.offset,
          static_cast<uint32_t>(layout.row_pitch / format.bytes * format.block_width),
          static_cast<uint32_t>(rows * format.block_height),
          region.vulkan_layers(aspect),
          region.vulkan_offset(),
          region.vulkan_extent()};
}

// Whether Vulkan can express the layout: whole blocks of colour throughout, and rows and layers that do not
// overlap.
bool is_addressable(const BufferRange& range, const PixelLayout& layout, Extent extent) {
  const FormatInfo& format = layout.format;
  const bool layers_apart =
      extent.depth == 1 || layout.layer_pitch >= layout.row_pitch * format.rows(extent.height);
  return format.is_color() && layout.is_plain() && range.offset % format.bytes == 0 &&
         layout.row_pitch % format.bytes == 0 &&
         layout.row_pitch >= PixelLayout::tight(format, extent).row_pitch && layout.row_pitch <= INT32_MAX &&
         layers_apart;
}

bool try_upload_in_place(Device& device, const ConstPixels& from, const Region& to) {
  Image& image = to.image();
  if (!image.is_mapped() || !device.is_idle(image, Access::write)) return false;
  convert_pixels(from, mapped_pixels(to, to.extent == image.extent(0)), to.extent);
  return true;
}

// One aspect of a region on its way to the host.
class Readback {
 public:
  Readback(Stream& stream, const Region& from, VkImageAspectFlags aspect)
      : stream_(stream),
        from_(from),
        layout_(PixelLayout::tight(aspect_layout(from.first.storage_format(), aspect), from.extent)),
        staging_(make_buffer(stream.device(), layout_.layer_pitch * from.extent.depth, Placement::readback)) {
    record_download(stream, from, staging_, layout_, aspect);
  }

  ConstPixels wait() const {
    stream_.wait_for(*staging_.block, Access::read);
    const ConstPixels pixels = in_row_order(from_, {staging_.read(), layout_});
    // The padding of an alias is that of another format.
    return from_.first.alias != Format::none && pads_alpha(from_.first) ? without_alpha(pixels) : pixels;
  }

 private:
  Stream& stream_;
  const Region& from_;
  PixelLayout layout_;
  BufferRange staging_;
};

void download_depth_and_stencil(Stream& stream, const Region& from, const Pixels& to) {
  const Readback depth(stream, from, VK_IMAGE_ASPECT_DEPTH_BIT);
  const Readback stencil(stream, from, VK_IMAGE_ASPECT_STENCIL_BIT);
  const auto layout = PixelLayout::tight(from.first.storage_format(), from.extent);
  std::vector<std::byte> bytes(layout.layer_pitch * from.extent.depth);
  const Pixels both{bytes.data(), layout};
  convert_pixels(depth.wait(), both, from.extent);
  insert_stencil(stencil.wait(), both, from.extent);
  convert_pixels(both, to, from.extent);
}

// Has the device convert the pixels, and the host only copy them.
bool try_download_packed(Stream& stream, const Region& from, const Pixels& to) {
  const VkImageAspectFlags aspect = aspects(to.layout.format);
  if (!is_worth_dispatch(from.extent) || !to.layout.is_plain() ||
      !converts_on_device(stream.device().adapter()) ||
      same_layout(info(aspect_layout(from.first.storage_format(), aspect)), to.layout.format))
    return false;
  const auto layout = PixelLayout::tight(to.layout.format, from.extent);
  const BufferRange staging =
      make_buffer(stream.device(), layout.layer_pitch * from.extent.depth, Placement::readback);
  if (!try_pack(stream, from, staging, layout)) return false;
  stream.wait_for(*staging.block, Access::read);
  convert_pixels({staging.read(), layout}, to, from.extent);
  return true;
}

}  // namespace

bool pads_alpha(const Subresource& picture) {
  const FormatInfo& format = info(picture.format());
  return format.alpha_bits == 0 && !format.is_compressed() && info(picture.storage_format()).alpha_bits != 0;
}

void record_upload(Stream& stream, const BufferRange& from, const PixelLayout& layout, const Region& to,
                   VkImageAspectFlags aspect) {
  const VkBufferImageCopy copy = buffer_copy(to, aspect, from, layout);
  Use written(to.image(), Access::write);
  if (aspect == kColor && to.is_whole_level()) written.replaced_levels = 1U << to.first.level;
  vkCmdCopyBufferToImage(stream.transfer({{*from.block, Access::read}, written}), from.buffer(),
                         to.image().handle(), written.layout, 1, &copy);
}

void record_download(Stream& stream, const Region& from, const BufferRange& to, const PixelLayout& layout,
                     VkImageAspectFlags aspect) {
  const VkBufferImageCopy copy = buffer_copy(from, aspect, to, layout);
  Use read(from.image(), Access::read);
  read.aspects = aspect;
  vkCmdCopyImageToBuffer(stream.transfer({read, {*to.block, Access::write}}), from.image().handle(),
                         read.layout, to.buffer(), 1, &copy);
}

void upload(Stream& stream, const ConstPixels& given, const Region& to) {
  const ConstPixels from = pads_alpha(to.first) ? without_alpha(given) : given;
  if (stream.may_bypass(to.image()) && try_upload_in_place(stream.device(), from, to)) return;
  for (const uint32_t bit : SetBits(aspects(to.first.format()) & aspects(from.layout.format))) {
    const VkImageAspectFlags aspect = 1U << bit;
    const auto layout = PixelLayout::tight(aspect_layout(to.first.storage_format(), aspect), to.extent);
    const BufferRange staging = stream.scratch(layout.layer_pitch * to.extent.depth);
    convert_pixels(from, in_row_order(to, {staging.host(), layout}), to.extent);
    record_upload(stream, staging, layout, to, aspect);
  }
  if (to.image().is_decoded()) convert_pixels(from, kept_blocks(to), to.extent);
}

void download(Stream& stream, const Region& from, const Pixels& to) {
  Image& image = from.image();
  const bool wants_blocks = to.layout.format.is_compressed();
  if (image.desc().samples > 1) return download(stream, snapshot(stream, from, from.first.format()), to);
  if (wants_blocks && image.is_decoded()) return convert_pixels(kept_blocks(from), to, from.extent);
  if (!wants_blocks && info(image.storage_format()).is_compressed())
    return download(stream, resample(stream, from, from.extent), to);
  if (image.is_mapped() && stream.may_bypass(image) &&
      (from.first.alias == Format::none || !pads_alpha(from.first))) {
    stream.flush_for(image, Access::read);
    const Pixels pixels = mapped_pixels(from, false);
    stream.wait_for(image, Access::read);
    return convert_pixels(pixels, to, from.extent);
  }
  const VkImageAspectFlags aspect = aspects(to.layout.format);
  if (!std::has_single_bit(aspect)) return download_depth_and_stencil(stream, from, to);
  if (!try_download_packed(stream, from, to))
    convert_pixels(Readback(stream, from, aspect).wait(), to, from.extent);
}

bool try_upload(Stream& stream, const BufferRange& from, const PixelLayout& layout, const Region& to,
                bool host_can_read) {
  if (same_layout(layout.format, info(to.first.storage_format())) && !pads_alpha(to.first) &&
      !to.is_flipped() && is_addressable(from, layout, to.extent)) {
    record_upload(stream, from, layout, to, kColor);
    return true;
  }
  return (!host_can_read || is_worth_dispatch(to.extent)) && try_unpack(stream, from, layout, to);
}

bool try_download(Stream& stream, const Region& from, const BufferRange& to, const PixelLayout& layout) {
  if (!same_layout(info(from.first.storage_format()), layout.format) || from.is_flipped() ||
      from.image().desc().samples > 1 || !is_addressable(to, layout, from.extent))
    return try_pack(stream, from, to, layout);
  record_download(stream, from, to, layout, kColor);
  return true;
}

}  // namespace paneless::gpu
