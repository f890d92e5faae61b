#include "gpu/transfer/pack.h"

#include "gpu/record/stream.h"
#include "gpu/transfer/blit.h"
#include "gpu/transfer/converter.h"
#include "gpu/transfer/pixel_transfer.h"

namespace paneless::gpu {
namespace {

constexpr size_t kStencil = 1;  // Its channel.

PixelLayout stored_layout(const Region& region, VkImageAspectFlags aspect) {
  return PixelLayout::tight(aspect_layout(region.first.storage_format(), aspect), region.extent);
}

BufferRange make_staging(Stream& stream, const PixelLayout& layout, Extent extent) {
  return make_buffer(stream.device(), align_up(layout.layer_pitch * extent.depth, 4), Placement::device);
}

bool suits_converter(const Adapter& adapter, const Region& region, const BufferRange& range,
                     const PixelLayout& layout) {
  const auto stored = PixelLayout::tight(region.first.storage_format(), region.extent);
  return can_convert(adapter, std::max<uint64_t>(range.size, stored.layer_pitch * region.extent.depth)) &&
         !layout.map && !layout.format.is_compressed() && !info(region.first.format()).is_compressed() &&
         layout.row_pitch >= 0;
}

// Whether no two pixels share a byte.
bool lie_apart(const PixelLayout& layout, Extent extent) {
  return layout.row_pitch >= PixelLayout::tight(layout.format, extent).row_pitch &&
         (extent.depth == 1 || layout.layer_pitch >= layout.row_pitch * extent.height);
}

// Depths are not fetched: a sampler does not give all 24 bits on every device.
bool can_fetch(const Region& from) {
  const ImageDesc& desc = from.image().desc();
  const FormatInfo& stored = info(from.first.storage_format());
  return stored.is_color() && stored.encoding() != Encoding::snorm && from.extent.depth == 1 &&
         !from.is_volume() && !desc.is_line() && info(from.first.format()).linear == info(desc.format).linear;
}

// As a fetch gives them.
ElementLayout fetched_layout(const FormatInfo& stored) {
  ElementLayout layout{stored.channels};
  for (Channel& channel : layout.channels) {
    if (channel.bits == 0 || channel.encoding == Encoding::unorm) continue;
    channel = {0, 32, stored.is_integer() ? channel.encoding : Encoding::sfloat};
  }
  return layout;
}

// Leaves the conversion only the channels of one aspect.
void keep_aspect(Conversion& conversion, VkImageAspectFlags aspect) {
  if (aspect == VK_IMAGE_ASPECT_DEPTH_BIT) conversion.to.channels[kStencil] = {};
  if (aspect != VK_IMAGE_ASPECT_STENCIL_BIT) return;
  conversion.to.channels[0] = {};
  // An index that is too large loses its top bits (GL 4.6 table 18.1).
  const Channel to = conversion.to.channels[kStencil];
  Channel& from = conversion.from.channels[kStencil];
  from = {from.offset, std::min<uint8_t>(from.bits, to.bits - (to.encoding == Encoding::sint)),
          Encoding::uint};
}

}  // namespace

bool try_pack(Stream& stream, const Region& given, const BufferRange& to, const PixelLayout& layout,
              RowOrder order) {
  const VkImageAspectFlags wanted = aspects(layout.format);
  if (!suits_converter(stream.device().adapter(), given, to, layout) || !lie_apart(layout, given.extent) ||
      layout.format.encoding() == Encoding::shared_exponent || (wanted & ~aspects(given.first.format())))
    return false;

  const Region from =
      given.image().desc().samples > 1 ? snapshot(stream, given, given.first.format()) : given;
  const bool fetches = can_fetch(from);
  bool is_later_aspect = false;
  for (const uint32_t bit : SetBits(wanted)) {
    const PixelLayout stored = stored_layout(from, 1U << bit);
    Conversion conversion{.from = fetches ? fetched_layout(stored.format) : ElementLayout::of(stored),
                          .to = ElementLayout::of(layout),
                          .extent = from.extent,
                          .reverses_rows = from.is_flipped() != (order == RowOrder::top_first),
                          .keeps_other_bits = std::exchange(is_later_aspect, true)};
    keep_aspect(conversion, 1U << bit);
    if (pads_alpha(from.first)) conversion.from.channels[3] = {};
    if (fetches) {
      conversion.corner = {from.x, from.stored_y()};
      convert(stream, from.first, to, conversion);
    } else {
      const BufferRange staging = make_staging(stream, stored, from.extent);
      record_download(stream, from, staging, stored, 1U << bit);
      convert(stream, staging, to, conversion);
    }
  }
  return true;
}

bool try_unpack(Stream& stream, const BufferRange& from, const PixelLayout& layout, const Region& to) {
  const bool has_float_indices =
      layout.format.stencil_bits != 0 && layout.format.channels[kStencil].encoding == Encoding::sfloat;
  if (!suits_converter(stream.device().adapter(), to, from, layout) || has_float_indices ||
      info(to.first.storage_format()).encoding() == Encoding::shared_exponent)
    return false;

  for (const uint32_t bit : SetBits(aspects(to.first.format()) & aspects(layout.format))) {
    const PixelLayout stored = stored_layout(to, 1U << bit);
    Conversion conversion{.from = ElementLayout::of(layout),
                          .to = ElementLayout::of(stored),
                          .extent = to.extent,
                          .reverses_rows = to.is_flipped()};
    keep_aspect(conversion, 1U << bit);
    if (pads_alpha(to.first)) conversion.from.channels[3] = {};
    const BufferRange staging = make_staging(stream, stored, to.extent);
    convert(stream, from, staging, conversion);
    record_upload(stream, staging, stored, to, 1U << bit);
  }
  return true;
}

}  // namespace paneless::gpu
