#include "gpu/record/render_pass.h"

#include <bit>

namespace paneless::gpu {
namespace {

VkClearValue color_value(const Subresource& attachment, const ClearColor& color) {
  return std::bit_cast<VkClearValue>(stored_clear_color(attachment, color));
}

VkClearValue depth_stencil_value(const ClearValues& values) {
  return {.depthStencil = {values.depth.value_or(0), values.stencil.value_or(0)}};
}

VkImageView view_of(const Subresource& attachment, uint32_t layers) {
  ImageType type = layers == 1 ? ImageType::flat : ImageType::array;
  if (attachment.image->desc().is_line()) type = ImageType::line_array;
  return attachment.image->view({.usage = ViewDesc::Usage::attachment,
                                 .type = type,
                                 .layer = attachment.layer,
                                 .layers = layers,
                                 .level = attachment.level,
                                 .format = attachment.alias});
}

// The host writes to a mapped image unseen, and may have done so since the discard.
VkAttachmentLoadOp load_op(const Subresource& attachment, bool cleared, bool discarded) {
  if (cleared) return VK_ATTACHMENT_LOAD_OP_CLEAR;
  return discarded && attachment.image && !attachment.image->is_mapped() ? VK_ATTACHMENT_LOAD_OP_DONT_CARE
                                                                         : VK_ATTACHMENT_LOAD_OP_LOAD;
}

VkRenderingAttachmentInfo attachment_info(const Subresource& attachment, uint32_t layers, bool cleared,
                                          bool discarded, VkClearValue value, const Layouts& layouts) {
  VkRenderingAttachmentInfo info{
      .sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
      .imageLayout = attachment.image ? layouts.of(*attachment.image) : VK_IMAGE_LAYOUT_GENERAL,
      .loadOp = load_op(attachment, cleared, discarded),
      .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
      .clearValue = value};
  if (attachment.image) info.imageView = view_of(attachment, layers);
  return info;
}

}  // namespace

ClearColor stored_clear_color(const Subresource& attachment, ClearColor color) {
  const FormatInfo& format = info(attachment.format());
  if (!format.alpha_bits)
    color[3] = format.numeric == NumericType::floating ? std::bit_cast<uint32_t>(1.0F) : 1;
  return color;
}

void record_begin_pass(VkCommandBuffer commands, const RenderTarget& target, const ClearValues& loads,
                       const Attachments& discarded, const Layouts& layouts) {
  VkRenderingAttachmentInfo colors[kMaxColorAttachments];
  uint32_t color_count = 0;
  for (uint32_t i = 0; i < kMaxColorAttachments; ++i) {
    const Subresource& color = target.colors[i];
    const std::optional<ClearColor>& load = loads.colors[i];
    const bool cleared = color.image && load;
    colors[i] = attachment_info(color, target.layers, cleared, discarded.colors[i],
                                cleared ? color_value(color, *load) : VkClearValue{}, layouts);
    if (color.image) color_count = i + 1;
  }
  const VkClearValue value = depth_stencil_value(loads);
  const auto depth = attachment_info(target.depth_stencil, target.layers, loads.depth.has_value(),
                                     discarded.depth, value, layouts);
  const auto stencil = attachment_info(target.depth_stencil, target.layers, loads.stencil.has_value(),
                                       discarded.stencil, value, layouts);
  const VkRenderingInfo info{.sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
                             .renderArea = to_vulkan(Rect::of(target.extent)),
                             .layerCount = target.layers,
                             .colorAttachmentCount = color_count,
                             .pColorAttachments = colors,
                             .pDepthAttachment = target.has_depth ? &depth : nullptr,
                             .pStencilAttachment = target.has_stencil ? &stencil : nullptr};
  vkCmdBeginRendering(commands, &info);
}

void record_clear(VkCommandBuffer commands, const RenderTarget& target, const ClearValues& values,
                  const Rect& rect) {
  VkClearAttachment attachments[kMaxColorAttachments + 1];
  uint32_t count = 0;
  for (uint32_t i = 0; i < kMaxColorAttachments; ++i) {
    const std::optional<ClearColor>& color = values.colors[i];
    if (!target.colors[i].image || !color) continue;
    attachments[count++] = {VK_IMAGE_ASPECT_COLOR_BIT, i, color_value(target.colors[i], *color)};
  }
  VkImageAspectFlags aspects = 0;
  if (target.has_depth && values.depth) aspects |= VK_IMAGE_ASPECT_DEPTH_BIT;
  if (target.has_stencil && values.stencil) aspects |= VK_IMAGE_ASPECT_STENCIL_BIT;
  if (aspects) attachments[count++] = {aspects, 0, depth_stencil_value(values)};

  const VkClearRect area{to_vulkan(target.stored(rect)), 0, target.layers};
  if (count) vkCmdClearAttachments(commands, count, attachments, 1, &area);
}

}  // namespace paneless::gpu
