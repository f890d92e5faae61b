#include "gpu/transfer/mipmaps.h"

#include "gpu/record/stream.h"
#include "gpu/transfer/blit.h"
#include "gpu/transfer/copy.h"

namespace paneless::gpu {
namespace {

VkOffset3D far_corner(const Region& region) {
  const VkOffset3D near = region.vulkan_offset();
  const VkExtent3D size = region.vulkan_extent();
  return {static_cast<int32_t>(near.x + size.width), static_cast<int32_t>(near.y + size.height),
          static_cast<int32_t>(near.z + size.depth)};
}

void record_scaling(Stream& stream, const Region& from, const Region& to) {
  const bool linear =
      from.extent != to.extent && is_filterable(stream.device().adapter(), from.image().storage_format());
  const VkImageBlit blit{from.vulkan_layers(VK_IMAGE_ASPECT_COLOR_BIT),
                         {from.vulkan_offset(), far_corner(from)},
                         to.vulkan_layers(VK_IMAGE_ASPECT_COLOR_BIT),
                         {to.vulkan_offset(), far_corner(to)}};
  const auto [read, written] = ImageUses(from.image(), to.image());
  vkCmdBlitImage(stream.filtering_transfer({read, written}), from.image().handle(), read.layout,
                 to.image().handle(), written.layout, 1, &blit,
                 linear ? VK_FILTER_LINEAR : VK_FILTER_NEAREST);
}

// Returns what the next level is best made from: for a compressed one, its pixels before they were.
Region halve(Stream& stream, const Region& from, const Region& to) {
  const Format format = to.first.format();
  if (!info(format).is_color()) {
    const BlitAxis x{0, from.extent.width, 0, to.extent.width};
    const BlitAxis y{0, from.extent.height, 0, to.extent.height};
    for (uint32_t layer = 0; layer < to.extent.depth; ++layer) {
      blit(stream, {.from = from.first.moved(0, layer),
                    .to = to.first.moved(0, layer),
                    .x = x,
                    .y = y,
                    .aspect = Aspect::depth,
                    .filter = Filter::linear});
    }
  } else if (to.first.alias == Format::none &&
             (format_features(stream.device().adapter(), format) & VK_FORMAT_FEATURE_BLIT_DST_BIT)) {
    record_scaling(stream, from, to);
  } else {
    // Draws alone could not filter across slices.
    Region scaled = resample(stream, from, to.extent);
    for (uint32_t layer = 0; layer < to.extent.depth; ++layer)
      copy_picture(stream, scaled.first.moved(0, layer), to.first.moved(0, layer));
    if (info(format).is_compressed()) return scaled;
  }
  return to;
}

}  // namespace

void generate_mipmaps(Stream& stream, Region base, uint32_t levels) {
  Region source = base;
  for (uint32_t i = 0; i < levels; ++i) {
    Region next = Region::of(base.first.moved(1, 0));
    next.extent.depth = base.is_volume() ? base.image().layers(next.first.level) : base.extent.depth;
    source = halve(stream, source, next);
    base = next;
  }
}

Region resample(Stream& stream, const Region& from, Extent extent) {
  const Format format = info(from.first.format()).srgb ? Format::srgba8 : Format::rgba32f;
  Region scaled = image_like(stream, from, format, extent);
  record_scaling(stream, without_alias(stream, from), scaled);
  return scaled;
}

}  // namespace paneless::gpu
