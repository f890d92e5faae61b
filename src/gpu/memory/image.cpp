#include "gpu/memory/image.h"

#include <cstring>

#include "base/bytes.h"
#include "base/flags.h"
#include "base/log.h"
#include "base/settings.h"
#include "gpu/adapter/labels.h"
#include "gpu/memory/block.h"
#include "gpu/memory/depth_mirror.h"
#include "gpu/memory/device_core.h"
#include "gpu/pixels/texel.h"

namespace paneless::gpu {
namespace {

// An allocation is a call into the kernel, which only a large render target repays.
constexpr uint64_t kLeastDedicatedBytes = 4 << 20;

// By ImageType.
constexpr VkImageViewType kViewTypes[] = {VK_IMAGE_VIEW_TYPE_2D,         VK_IMAGE_VIEW_TYPE_CUBE,
                                          VK_IMAGE_VIEW_TYPE_2D_ARRAY,   VK_IMAGE_VIEW_TYPE_3D,
                                          VK_IMAGE_VIEW_TYPE_CUBE_ARRAY, VK_IMAGE_VIEW_TYPE_1D,
                                          VK_IMAGE_VIEW_TYPE_1D_ARRAY};
// By ViewDesc::Usage.
constexpr VkImageUsageFlags kColorViewUsages[] = {VK_IMAGE_USAGE_SAMPLED_BIT, VK_IMAGE_USAGE_SAMPLED_BIT,
                                                  VK_IMAGE_USAGE_STORAGE_BIT,
                                                  VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT};

VkExtent3D vulkan_extent(Extent extent) {
  return {extent.width, extent.height, extent.depth};
}

}  // namespace

std::shared_ptr<Image> Image::create(DeviceCore& device, const ImageDesc& desc) {
  auto image = std::make_shared<Image>(device, desc, gpu::storage_format(device.adapter(), desc.format));
  image->allocate();
  device.initialize_later(image);
  return image;
}

Extent Image::extent(uint32_t level) const {
  const auto shrink = [level](uint32_t size) { return std::max(size >> level, 1U); };
  return {shrink(desc_.extent.width), shrink(desc_.extent.height), shrink(desc_.extent.depth)};
}

Format Image::storage_format(Format seen_as) const {
  return seen_as == desc_.format ? storage_format_ : gpu::storage_format(device_.adapter(), seen_as);
}

bool Image::can_be_seen_as(Format format) const {
  if (format == desc_.format || format == info(desc_.format).linear) return true;
  const FormatInfo& own = info(storage_format_);
  const FormatInfo& seen = info(storage_format(format));
  return desc_.writable && own.is_color() && own.bytes == seen.bytes && own.compression == seen.compression;
}

VkImageCreateFlags Image::create_flags() const {
  const FormatInfo& format = info(storage_format_);
  VkImageCreateFlags flags = 0;
  if (desc_.writable && format.is_color()) flags |= VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT;
  if (desc_.writable && format.is_color() && !format.is_compressed())
    flags |= VK_IMAGE_CREATE_EXTENDED_USAGE_BIT;
  const bool could_be_cubes = desc_.type == ImageType::array && desc_.layers >= 6 && desc_.samples == 1 &&
                              desc_.extent.width == desc_.extent.height;
  if (desc_.type == ImageType::cube || desc_.type == ImageType::cube_array ||
      (desc_.writable && could_be_cubes))
    flags |= VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT;
  if (desc_.type == ImageType::volume && !format.is_compressed()) {
    flags |= VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT;
    if (device_.has(Capability::slice_views)) flags |= VK_IMAGE_CREATE_2D_VIEW_COMPATIBLE_BIT_EXT;
  }
  return flags;
}

VkImageCreateInfo Image::create_info(VkImageTiling tiling) const {
  const bool is_volume = desc_.type == ImageType::volume;
  VkImageCreateInfo image{
      .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
      .flags = create_flags(),
      .imageType = is_volume         ? VK_IMAGE_TYPE_3D
                   : desc_.is_line() ? VK_IMAGE_TYPE_1D
                                     : VK_IMAGE_TYPE_2D,
      .format = info(storage_format_).vulkan,
      .extent = vulkan_extent(desc_.extent),
      .mipLevels = desc_.levels,
      .arrayLayers = desc_.layers,
      .samples = static_cast<VkSampleCountFlagBits>(desc_.samples),
      .tiling = tiling,
      .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT,
      .initialLayout =
          tiling == VK_IMAGE_TILING_LINEAR ? VK_IMAGE_LAYOUT_PREINITIALIZED : VK_IMAGE_LAYOUT_UNDEFINED,
  };
  const VkFormatFeatureFlags features =
      device_.adapter().format_properties(image.format).optimalTilingFeatures;
  if (features & VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT) image.usage |= VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
  if (!info(storage_format_).is_color()) image.usage |= VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
  if (is_storable_) image.usage |= VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
  if (takes_compute_draws_) image.usage |= VK_IMAGE_USAGE_STORAGE_BIT;
  if (takes_compute_draws_ && info(storage_format_).srgb)
    image.flags |= VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | VK_IMAGE_CREATE_EXTENDED_USAGE_BIT;
  return image;
}

bool Image::is_supported(const VkImageCreateInfo& image) const {
  VkImageFormatProperties most{};
  return vkGetPhysicalDeviceImageFormatProperties(device_.adapter().handle(), image.format, image.imageType,
                                                  image.tiling, image.usage, image.flags,
                                                  &most) == VK_SUCCESS &&
         image.extent.width <= most.maxExtent.width && image.extent.height <= most.maxExtent.height &&
         image.extent.depth <= most.maxExtent.depth && image.arrayLayers <= most.maxArrayLayers &&
         (image.samples & most.sampleCounts);
}

// A linear image saves a copy on the way in and out. A GPU would pay with its compression and fast clears.
bool Image::suits_mapping() const {
  const Adapter& adapter = device_.adapter();
  const FormatInfo& format = info(desc_.format);
  if (!adapter.is_software() || settings().debug.discrete || settings().debug.no_mapped_images ||
      desc_.type != ImageType::flat || desc_.levels != 1 || desc_.samples != 1 || !format.is_color() ||
      format.is_compressed()) {
    return false;
  }
  const VkFormatProperties features = adapter.format_properties(info(storage_format_).vulkan);
  return (features.optimalTilingFeatures & ~features.linearTilingFeatures) == 0 &&
         is_supported(create_info(VK_IMAGE_TILING_LINEAR));
}

void Image::prepare_compute_draws() {
  if (!device_.has(Capability::compute_draws) || desc_.type == ImageType::volume || desc_.is_line()) return;
  if (desc_.samples > 1 && !settings().debug.compute_draws) return;
  const FormatInfo& format = info(storage_format_);
  if (!format.is_color()) depth_mirror_ = std::make_shared<DepthMirror>();
  takes_compute_draws_ =
      format.is_color() && !format.is_integer() && gpu::is_storable(device_.adapter(), format.linear);
  if (takes_compute_draws_) takes_compute_draws_ = is_supported(create_info(VK_IMAGE_TILING_OPTIMAL));
}

void Image::allocate() {
  is_storable_ = (create_flags() & VK_IMAGE_CREATE_EXTENDED_USAGE_BIT) &&
                 (desc_.samples == 1 || device_.has(Capability::multisample_images));
  if (is_storable_) is_storable_ = is_supported(create_info(VK_IMAGE_TILING_OPTIMAL));
  prepare_compute_draws();
  const bool mapped = suits_mapping();
  VkImageCreateInfo image = create_info(mapped ? VK_IMAGE_TILING_LINEAR : VK_IMAGE_TILING_OPTIMAL);
  const SrgbViews srgb_views(image, desc_.writable ? Format::none : storage_format_);
  if (!mapped && !is_supported(image)) {
    throw Error(Error::Kind::out_of_memory,
                format_text("the device has no images of %u x %u x %u pixels in Vulkan format %d",
                            desc_.extent.width, desc_.extent.height, layers(0), image.format));
  }
  handle_ = {device_.handle(), vkCreateImage, image, "create an image"};
  name_object(device_.handle(), VK_OBJECT_TYPE_IMAGE, handle_, "%s of %u x %u x %u",
              desc_.drawn_to ? "a renderbuffer" : "a texture", desc_.extent.width, desc_.extent.height,
              layers(0));
  VkMemoryRequirements requirements{};
  vkGetImageMemoryRequirements(device_.handle(), handle_, &requirements);
  std::optional<Allocation> dedicated;
  if (desc_.drawn_to && !mapped && requirements.size >= kLeastDedicatedBytes)
    dedicated = device_.allocator().allocate_dedicated(handle_, requirements);
  allocation_ = dedicated ? std::move(*dedicated)
                          : device_.allocator().allocate_image(
                                requirements, mapped ? Placement::shared : Placement::device);
  check(vkBindImageMemory(device_.handle(), handle_, allocation_.memory(), allocation_.offset()),
        "bind an image's memory");
  set_footprint(requirements.size);
  if (desc_.drawn_to && !mapped && (image.usage & VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT))
    resting_layout_ = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
  if (desc_.drawn_to && !info(storage_format_).is_color())
    resting_layout_ = VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL;

  if (mapped) {
    const VkImageSubresource first{VK_IMAGE_ASPECT_COLOR_BIT, 0, 0};
    VkSubresourceLayout layout{};
    vkGetImageSubresourceLayout(device_.handle(), handle_, &first, &layout);
    mapping_ = {allocation_.host() + layout.offset, {storage_format_, static_cast<int64_t>(layout.rowPitch)}};
  }
  if (info(desc_.format).is_compressed() && storage_format_ != desc_.format) {
    for (uint32_t level = 0; level < desc_.levels; ++level) {
      blocks_.emplace_back(PixelLayout::tight(desc_.format, extent(level)).layer_pitch * layers(level));
    }
  }
}

VkImageCreateInfo Image::prepare_import(VkImageTiling tiling) {
  constexpr VkFormatFeatureFlags kStorable =
      VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT | VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT;
  const VkFormatProperties features = device_.adapter().format_properties(info(storage_format_).vulkan);
  is_storable_ = (features.optimalTilingFeatures & kStorable) == kStorable && desc_.samples == 1;
  VkImageCreateInfo image = create_info(tiling);
  image.initialLayout = VK_IMAGE_LAYOUT_UNDEFINED;
  if (image.usage & (VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT))
    image.usage |= VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT;
  return image;
}

void Image::adopt(Owned<VkImage, vkDestroyImage> handle, Allocation memory, uint64_t size) {
  handle_ = std::move(handle);
  allocation_ = std::move(memory);
  set_footprint(size);
}

void Image::swap_storage(Image& other) {
  std::swap(allocation_, other.allocation_);
  std::swap(handle_, other.handle_);
  std::swap(is_storable_, other.is_storable_);
  std::swap(takes_compute_draws_, other.takes_compute_draws_);
  std::swap(depth_mirror_, other.depth_mirror_);
  std::swap(resting_layout_, other.resting_layout_);
  std::swap(mapping_, other.mapping_);
  std::swap(views_, other.views_);
}

Pixels Image::blocks(uint32_t level) {
  return {blocks_[level].data(), PixelLayout::tight(desc_.format, extent(level))};
}

VkImageViewCreateInfo Image::view_info(const ViewDesc& desc) const {
  const Format format = desc.format == Format::none ? desc_.format : desc.format;
  VkImageViewCreateInfo view{
      .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
      .image = handle_,
      .viewType = kViewTypes[static_cast<size_t>(desc.type)],
      .format = info(storage_format(format)).vulkan,
      .subresourceRange = {aspects(storage_format_), desc.level, desc.levels, desc.layer, desc.layers},
  };
  if (desc.usage == ViewDesc::Usage::sampled || desc.usage == ViewDesc::Usage::sampled_stencil) {
    view.components = component_mapping(compose(info(format).swizzle, desc.swizzle));
    VkImageAspectFlags& aspect = view.subresourceRange.aspectMask;
    aspect &=
        desc.usage == ViewDesc::Usage::sampled ? ~VK_IMAGE_ASPECT_STENCIL_BIT : VK_IMAGE_ASPECT_STENCIL_BIT;
  }
  return view;
}

VkImageView Image::view(const ViewDesc& desc) {
  const std::lock_guard lock(mutex_);
  for (const View& known : views_) {
    if (known.desc == desc) return known.handle;
  }
  VkImageViewCreateInfo view = view_info(desc);
  // The format of a view need not have the image's other usages.
  VkImageViewUsageCreateInfo usage{.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_USAGE_CREATE_INFO,
                                   .usage = kColorViewUsages[static_cast<size_t>(desc.usage)]};
  if (info(storage_format_).is_color()) chain(view, usage);
  views_.push_back({desc, {device_.handle(), vkCreateImageView, view, "create an image view"}});
  return views_.back().handle;
}

ViewDesc Image::desc_of(VkImageView view) {
  const std::lock_guard lock(mutex_);
  const auto known = std::ranges::find_if(views_, [&](const View& each) { return each.handle == view; });
  return known == views_.end() ? ViewDesc() : known->desc;
}

VkImageAspectFlags Image::aspect_of(VkImageView view) {
  return view_info(desc_of(view)).subresourceRange.aspectMask;
}

VkImageSubresourceRange Image::whole_range() const {
  return {aspects(storage_format_), 0, desc_.levels, 0, VK_REMAINING_ARRAY_LAYERS};
}

bool Image::has_padding_alpha() const {
  return info(desc_.format).alpha_bits == 0 && info(storage_format_).alpha_bits != 0;
}

VkImageLayout Image::transfer_layout(Access access) const {
  if (!changes_layout()) return VK_IMAGE_LAYOUT_GENERAL;
  return access == Access::read ? VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL : VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
}

VkImageMemoryBarrier Image::layout_change(VkImageLayout from, VkImageLayout to) const {
  return {.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
          .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
          .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
          .oldLayout = from,
          .newLayout = to,
          .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
          .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
          .image = handle_,
          .subresourceRange = whole_range()};
}

std::shared_ptr<Block> Image::record_initialization(VkCommandBuffer commands, uint32_t replaced_levels) {
  if (is_mapped()) map(false);
  const std::lock_guard lock(mutex_);
  const auto change = [&](VkImageLayout from, VkImageLayout to) {
    const VkImageMemoryBarrier barrier = layout_change(from, to);
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0,
                         0, nullptr, 0, nullptr, 1, &barrier);
  };
  change(is_mapped() ? VK_IMAGE_LAYOUT_PREINITIALIZED : VK_IMAGE_LAYOUT_UNDEFINED,
         transfer_layout(Access::write));
  // The mark stays: if this submission fails, the next one records it all again.
  const uint32_t levels = needs_blanking_ ? ((1U << desc_.levels) - 1) & ~replaced_levels : 0;
  std::shared_ptr<Block> zeros = levels != 0 ? record_blanking(commands, levels) : nullptr;
  if (changes_layout()) change(transfer_layout(Access::write), resting_layout_);
  return zeros;
}

std::shared_ptr<Block> Image::record_blanking(VkCommandBuffer commands, uint32_t levels) {
  const FormatInfo& format = info(storage_format_);
  const VkImageLayout layout = transfer_layout(Access::write);
  std::vector<VkImageSubresourceRange> ranges;
  for (const uint32_t level : SetBits(levels))
    ranges.push_back({aspects(storage_format_), level, 1, 0, VK_REMAINING_ARRAY_LAYERS});
  if (!format.is_color()) {
    const VkClearDepthStencilValue zero{};
    vkCmdClearDepthStencilImage(commands, handle_, layout, &zero, ranges.size(), ranges.data());
    return nullptr;
  }
  if (!format.is_compressed()) {
    VkClearColorValue blank{};
    if (has_padding_alpha()) blank.uint32[3] = format.is_integer() ? 1 : std::bit_cast<uint32_t>(1.0F);
    vkCmdClearColorImage(commands, handle_, layout, &blank, ranges.size(), ranges.data());
    return nullptr;
  }
  // Vulkan cannot clear compressed images.
  const uint32_t largest = std::countr_zero(levels);
  const auto size = static_cast<uint64_t>(PixelLayout::tight(storage_format_, extent(largest)).layer_pitch) *
                    layers(largest);
  auto zeros = std::make_shared<Block>(device_, size, Placement::upload);
  std::memset(zeros->host(), 0, size);
  for (const uint32_t level : SetBits(levels)) {
    const VkBufferImageCopy copy{.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, level, 0, desc_.layers},
                                 .imageExtent = vulkan_extent(extent(level))};
    vkCmdCopyBufferToImage(commands, zeros->buffer(), handle_, layout, 1, &copy);
  }
  return zeros;
}

Pixels Image::map(bool overwrites_all) {
  const std::lock_guard lock(mutex_);
  if (!std::exchange(needs_blanking_, false) || overwrites_all) return mapping_;

  const FormatInfo& format = info(storage_format_);
  const Texel blank = has_padding_alpha() ? kBlankTexel : Texel{};
  for (uint32_t x = 0; x < desc_.extent.width; ++x) write_texel(format, blank, mapping_.from(x, 0, 0).data);
  for (uint32_t y = 1; y < desc_.extent.height; ++y) {
    std::memcpy(mapping_.from(0, y, 0).data, mapping_.data, size_t{desc_.extent.width} * format.bytes);
  }
  return mapping_;
}

}  // namespace paneless::gpu
