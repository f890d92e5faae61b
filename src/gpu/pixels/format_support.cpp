// What a device can do with each format.
#include "base/settings.h"
#include "gpu/adapter/adapter.h"
#include "gpu/pixels/format.h"

namespace paneless::gpu {
namespace {

// What GL may ask of images of this kind.
VkFormatFeatureFlags needed_features(const FormatInfo& format) {
  constexpr VkFormatFeatureFlags kBasic = VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT |
                                          VK_FORMAT_FEATURE_TRANSFER_SRC_BIT |
                                          VK_FORMAT_FEATURE_TRANSFER_DST_BIT;
  constexpr VkFormatFeatureFlags kFiltered = kBasic | VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT;
  if (!format.is_color()) return kBasic | VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT;
  if (format.is_compressed() || format.encoding() == Encoding::snorm) return kFiltered;
  return kFiltered | VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT | VK_FORMAT_FEATURE_BLIT_SRC_BIT;
}

bool has_format(const Adapter& adapter, const FormatInfo& format) {
  if (format.vulkan == VK_FORMAT_UNDEFINED) return false;
  if (format.compression == Compression::etc && !adapter.has(Capability::etc2)) return false;
  if (format.compression == Compression::astc && !adapter.has(Capability::astc)) return false;
  // Between them, discrete GPUs lack all of these.
  const bool is_rare = format.is_compressed() || format.depth_bits == 24 || format.format == Format::s8;
  if (is_rare && settings().debug.discrete) return false;
  const VkFormatFeatureFlags needed = needed_features(format);
  return (adapter.format_properties(format.vulkan).optimalTilingFeatures & needed) == needed;
}

}  // namespace

Format storage_format(const Adapter& adapter, Format format) {
  while (info(format).stand_in != Format::none && !has_format(adapter, info(format))) {
    format = info(format).stand_in;
  }
  return format;
}

VkFormatFeatureFlags format_features(const Adapter& adapter, Format format) {
  return adapter.format_properties(info(storage_format(adapter, format)).vulkan).optimalTilingFeatures;
}

bool is_renderable(const Adapter& adapter, Format format, uint32_t samples) {
  const bool is_color = info(format).is_color();
  const VkFormatFeatureFlags feature =
      is_color ? VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT : VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT;
  if (!(format_features(adapter, format) & feature)) return false;
  if (samples == 1) return true;

  const VkImageUsageFlags usage =
      is_color ? VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT : VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
  VkImageFormatProperties properties{};
  const VkResult result = vkGetPhysicalDeviceImageFormatProperties(
      adapter.handle(), info(storage_format(adapter, format)).vulkan, VK_IMAGE_TYPE_2D,
      VK_IMAGE_TILING_OPTIMAL, usage | VK_IMAGE_USAGE_SAMPLED_BIT, 0, &properties);
  return result == VK_SUCCESS && std::has_single_bit(samples) && (properties.sampleCounts & samples);
}

bool is_filterable(const Adapter& adapter, Format format) {
  return format_features(adapter, format) & VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT;
}

bool is_storable(const Adapter& adapter, Format format) {
  return format_features(adapter, format) & VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT;
}

bool is_blendable(const Adapter& adapter, Format format) {
  return format_features(adapter, format) & VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT;
}

}  // namespace paneless::gpu
