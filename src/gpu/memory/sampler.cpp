#include "gpu/memory/sampler.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "gpu/memory/device_core.h"
#include "gpu/pixels/texel.h"

namespace paneless::gpu {
namespace {

constexpr size_t kMaxIdleSamplers = 1024;
constexpr size_t kCrowd = 3000;
constexpr size_t kLeastNewBetweenTrims = 256;
// GPUs keep 8 bits of a bias's fraction, so one that fades needs few samplers.
constexpr float kBiasSteps = 256;
// Vulkan has no filter without mipmaps. A level of detail that is kept this low never leaves the first level,
// and still tells minification from magnification.
constexpr float kFirstLevelOnly = 0.25F;

// The border stands in for a texel, so it is clamped like one and goes where the view's swizzle will look.
VkClearColorValue border_texel(const FormatInfo& format, const std::array<uint32_t, 4>& border) {
  VkClearColorValue texel{};
  for (size_t c = 4; c-- > 0;) {
    const Channel channel = format.format == Format::s8 ? format.channels[1] : format.channels[c];
    if (format.swizzle[c] >= Component::zero) continue;
    const auto stored = static_cast<size_t>(format.swizzle[c]);
    if (channel.encoding == Encoding::uint) {
      texel.uint32[stored] = static_cast<uint32_t>(clamp_to_channel(channel, border[c]));
    } else if (channel.encoding == Encoding::sint) {
      texel.int32[stored] = static_cast<int32_t>(clamp_to_channel(channel, static_cast<int32_t>(border[c])));
    } else if (channel.encoding == Encoding::unit_float) {
      texel.uint32[stored] = border[c];  // Only fixed-point depths are clamped.
    } else if (channel.bits != 0) {
      texel.float32[stored] = static_cast<float>(clamp_to_channel(channel, std::bit_cast<float>(border[c])));
    }
  }
  return texel;
}

// Without VK_EXT_border_color_swizzle, a device may or may not swizzle a border. So each channel that the
// swizzle does not read gets what it would turn into, which makes the two agree as far as they can.
VkClearColorValue swizzled_where_free(const VkClearColorValue& texel, const Swizzle& swizzle,
                                      bool is_integer) {
  VkClearColorValue result = texel;
  for (size_t c = 0; c < 4; ++c) {
    if (std::count(swizzle.begin(), swizzle.end(), static_cast<Component>(c)) > 0) continue;
    const uint32_t one = is_integer ? 1 : std::bit_cast<uint32_t>(1.0F);
    result.uint32[c] = swizzle[c] == Component::zero  ? 0
                       : swizzle[c] == Component::one ? one
                                                      : texel.uint32[static_cast<size_t>(swizzle[c])];
  }
  return result;
}

struct Border {
  Border(const DeviceCore& device, const SamplerDesc& desc, VkSamplerCreateInfo& sampler) {
    if (desc.border_format == Format::none) return;
    const FormatInfo& format = info(desc.border_is_stencil ? Format::s8 : desc.border_format);
    const bool is_integer = format.is_integer() || desc.border_is_stencil;
    const VkClearColorValue texel = border_texel(format, desc.border);
    // Every device swizzles this one, and has no limit on it.
    if (std::count(texel.uint32, texel.uint32 + 4, 0) == 4) {
      sampler.borderColor =
          is_integer ? VK_BORDER_COLOR_INT_TRANSPARENT_BLACK : VK_BORDER_COLOR_FLOAT_TRANSPARENT_BLACK;
      return;
    }
    const Swizzle swizzle = compose(format.swizzle, desc.border_swizzle);
    sampler.borderColor = is_integer ? VK_BORDER_COLOR_INT_CUSTOM_EXT : VK_BORDER_COLOR_FLOAT_CUSTOM_EXT;
    color.customBorderColor = swizzled_where_free(texel, swizzle, is_integer);
    if (!desc.border_is_stencil) color.format = info(storage_format(device.adapter(), format.format)).vulkan;
    chain(sampler, color);
    if (!device.has(Capability::border_color_swizzle)) return;
    color.customBorderColor = texel;
    mapping.components = component_mapping(swizzle);
    mapping.srgb = format.srgb;
    chain(sampler, mapping);
  }

  VkSamplerCustomBorderColorCreateInfoEXT color{
      VK_STRUCTURE_TYPE_SAMPLER_CUSTOM_BORDER_COLOR_CREATE_INFO_EXT};
  VkSamplerBorderColorComponentMappingCreateInfoEXT mapping{
      VK_STRUCTURE_TYPE_SAMPLER_BORDER_COLOR_COMPONENT_MAPPING_CREATE_INFO_EXT};
};

}  // namespace

Sampler::Sampler(DeviceCore& device, const SamplerDesc& desc) {
  const float highest = desc.mip_filter == MipFilter::none ? kFirstLevelOnly : VK_LOD_CLAMP_NONE;
  const auto bound = [highest](float lod) { return lod > 0 ? std::min(lod, highest) : 0; };
  const float most_bias = device.adapter().limits().maxSamplerLodBias;
  VkSamplerCreateInfo sampler{
      .sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
      .magFilter = static_cast<VkFilter>(desc.mag_filter),
      .minFilter = static_cast<VkFilter>(desc.min_filter),
      .mipmapMode = desc.mip_filter == MipFilter::linear ? VK_SAMPLER_MIPMAP_MODE_LINEAR
                                                         : VK_SAMPLER_MIPMAP_MODE_NEAREST,
      .addressModeU = static_cast<VkSamplerAddressMode>(desc.wrap[0]),
      .addressModeV = static_cast<VkSamplerAddressMode>(desc.wrap[1]),
      .addressModeW = static_cast<VkSamplerAddressMode>(desc.wrap[2]),
      .mipLodBias = std::isnan(desc.lod_bias) ? 0 : std::clamp(desc.lod_bias, -most_bias, most_bias),
      .anisotropyEnable = desc.anisotropy > 1,
      .maxAnisotropy = static_cast<float>(desc.anisotropy),
      .compareEnable = desc.compare,
      .compareOp = static_cast<VkCompareOp>(desc.compare_op),
      .minLod = std::min(bound(desc.min_lod), bound(desc.max_lod)),
      .maxLod = bound(desc.max_lod),
  };
  if (!desc.seamless && device.has(Capability::non_seamless_cube_maps)) {
    sampler.flags |= VK_SAMPLER_CREATE_NON_SEAMLESS_CUBE_MAP_BIT_EXT;
  }
  Border border(device, desc, sampler);
  handle_ = {device.handle(), vkCreateSampler, sampler, "create a sampler"};
}

std::shared_ptr<Sampler> SamplerCache::get(SamplerDesc desc) {
  desc.lod_bias = std::round(desc.lod_bias * kBiasSteps) / kBiasSteps;
  const std::lock_guard lock(mutex_);
  if (const auto found = samplers_.find(desc); found != samplers_.end()) return found->second;
  if (samplers_.size() >= kept_ + kMaxIdleSamplers) drop_unused();
  return samplers_.emplace(desc, std::make_shared<Sampler>(device_, desc)).first->second;
}

bool SamplerCache::is_crowded() {
  const std::lock_guard lock(mutex_);
  return samplers_.size() >= std::max(kCrowd, pinned_ + kLeastNewBetweenTrims);
}

void SamplerCache::trim() {
  const std::lock_guard lock(mutex_);
  drop_unused();
  pinned_ = kept_;
}

void SamplerCache::drop_unused() {
  std::erase_if(samplers_, [](const auto& entry) { return entry.second.use_count() == 1; });
  kept_ = samplers_.size();
  pinned_ = std::min(pinned_, kept_);
}

}  // namespace paneless::gpu
