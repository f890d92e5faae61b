#include "gpu/transfer/mipmaps.h"

#include "gpu/record/stream.h"
#include "gpu/transfer/blit.h"

namespace paneless::gpu {
namespace {

VkOffset3D far_corner(Extent extent) {
  return {static_cast<int32_t>(extent.width), static_cast<int32_t>(extent.height),
          static_cast<int32_t>(extent.depth)};
}

// Scales one level of `from` into the next level of `to`.
void halve(Stream& stream, Image& from, Image& to, uint32_t level) {
  const bool linear = is_filterable(stream.device().adapter(), from.storage_format());
  const uint32_t layers = from.desc().layers;
  const VkImageBlit blit{{VK_IMAGE_ASPECT_COLOR_BIT, level, 0, layers},
                         {{}, far_corner(from.extent(level))},
                         {VK_IMAGE_ASPECT_COLOR_BIT, level + 1, 0, layers},
                         {{}, far_corner(to.extent(level + 1))}};
  vkCmdBlitImage(stream.filtering_transfer({{from, Access::read}, {to, Access::write}}), from.handle(),
                 VK_IMAGE_LAYOUT_GENERAL, to.handle(), VK_IMAGE_LAYOUT_GENERAL, 1, &blit,
                 linear ? VK_FILTER_LINEAR : VK_FILTER_NEAREST);
}

// For a format that the device can draw to but not blit to. Draws alone could not filter across slices.
void generate_in_floats(Stream& stream, Image& image, uint32_t base, uint32_t last) {
  ImageDesc desc = image.desc();
  desc.format = Format::rgba16f;
  const auto floats = Image::create(stream.device(), desc);
  const auto shared = std::static_pointer_cast<Image>(image.shared_from_this());
  for (uint32_t level = base + 1; level <= last; ++level) {
    halve(stream, image, *floats, level - 1);
    for (uint32_t layer = 0; layer < image.layers(level); ++layer) {
      copy_picture(stream, {floats, level, layer}, {shared, level, layer});
    }
  }
}

}  // namespace

void generate_mipmaps(Stream& stream, Image& image, uint32_t base, uint32_t last) {
  if (!(format_features(stream.device().adapter(), image.storage_format()) &
        VK_FORMAT_FEATURE_BLIT_DST_BIT)) {
    return generate_in_floats(stream, image, base, last);
  }
  for (uint32_t level = base; level < last; ++level) halve(stream, image, image, level);
}

}  // namespace paneless::gpu
