#include "gpu/pixels/format.h"

#include <string_view>

namespace paneless::gpu {
namespace {

using enum Format;
using enum Encoding;

constexpr FormatInfo color(FormatInfo row) {
  const auto& [red, green, blue, alpha] = row.channels;
  row.red_bits = red.bits;
  row.green_bits = green.bits;
  row.blue_bits = blue.bits;
  row.alpha_bits = alpha.bits;
  if (red.encoding == uint) row.numeric = NumericType::unsigned_integer;
  if (red.encoding == sint) row.numeric = NumericType::signed_integer;
  if (alpha.bits == 0) row.swizzle[3] = Component::one;
  return row;
}

// Channels of one size, named in the order of their addresses.
constexpr FormatInfo array(Format format, std::string_view order, uint8_t bits, Encoding encoding,
                           VkFormat vulkan, Format stand_in = none) {
  FormatInfo row{format, vulkan, stand_in, static_cast<uint8_t>(order.size() * bits / 8)};
  for (size_t i = 0; i < order.size(); ++i) {
    const Channel channel{static_cast<uint8_t>(i * bits), bits, encoding};
    for (size_t c = 0; c < 4; ++c) {
      if (order[i] == "rgba"[c] || order[i] == "lll-"[c]) row.channels[c] = channel;
    }
  }
  // Vulkan has neither luminance nor alpha formats, so these are kept in red and green.
  if (order[0] == 'l') row.swizzle = {Component::red, Component::red, Component::red, Component::green};
  if (order == "a") row.swizzle = {Component::zero, Component::zero, Component::zero, Component::red};
  return color(row);
}

// Fields of one word, as {offset, bits} of red, green, blue and alpha.
constexpr FormatInfo packed(Format format, uint8_t bytes, std::array<Channel, 4> fields, Encoding encoding,
                            VkFormat vulkan, Format stand_in = none) {
  for (Channel& field : fields) field.encoding = encoding;
  return color(
      {.format = format, .vulkan = vulkan, .stand_in = stand_in, .bytes = bytes, .channels = fields});
}

constexpr FormatInfo depth_stencil(Format format, uint8_t bytes, Channel depth, Channel stencil,
                                   VkFormat vulkan, Format stand_in = none) {
  return {.format = format,
          .vulkan = vulkan,
          .stand_in = stand_in,
          .bytes = bytes,
          .channels = {depth, stencil},
          .swizzle = {Component::red, Component::zero, Component::zero, Component::one},
          .depth_bits = depth.bits,
          .stencil_bits = stencil.bits};
}

// The stand-in is also what the blocks decode to.
constexpr FormatInfo compressed(Format format, uint8_t bytes, std::string_view channels, uint8_t bits,
                                Encoding encoding, VkFormat vulkan, Format stand_in = none) {
  FormatInfo row = array(format, channels, bits, encoding, vulkan, stand_in);
  row.bytes = bytes;
  row.block = 4;
  return row;
}

constexpr FormatInfo srgb(FormatInfo row) {
  row.srgb = true;
  return row;
}

// Hardly any device renders to three channels of bytes or words, so such images always get a fourth.
constexpr VkFormat kNever = VK_FORMAT_UNDEFINED;

constexpr FormatInfo kFormats[] = {
    {},
    array(r8, "r", 8, unorm, VK_FORMAT_R8_UNORM),
    array(rg8, "rg", 8, unorm, VK_FORMAT_R8G8_UNORM),
    array(rgb8, "rgb", 8, unorm, kNever, rgba8),
    array(rgba8, "rgba", 8, unorm, VK_FORMAT_R8G8B8A8_UNORM),
    array(a8, "a", 8, unorm, VK_FORMAT_R8_UNORM),
    array(l8, "l", 8, unorm, VK_FORMAT_R8_UNORM),
    array(la8, "la", 8, unorm, VK_FORMAT_R8G8_UNORM),
    array(r8_snorm, "r", 8, snorm, VK_FORMAT_R8_SNORM),
    array(rg8_snorm, "rg", 8, snorm, VK_FORMAT_R8G8_SNORM),
    array(rgb8_snorm, "rgb", 8, snorm, kNever, rgba8_snorm),
    array(rgba8_snorm, "rgba", 8, snorm, VK_FORMAT_R8G8B8A8_SNORM),
    array(r16, "r", 16, unorm, VK_FORMAT_R16_UNORM, r16f),
    array(rg16, "rg", 16, unorm, VK_FORMAT_R16G16_UNORM, rg16f),
    array(rgb16, "rgb", 16, unorm, kNever, rgba16),
    array(rgba16, "rgba", 16, unorm, VK_FORMAT_R16G16B16A16_UNORM, rgba16f),
    array(r16_snorm, "r", 16, snorm, VK_FORMAT_R16_SNORM, r16f),
    array(rg16_snorm, "rg", 16, snorm, VK_FORMAT_R16G16_SNORM, rg16f),
    array(rgb16_snorm, "rgb", 16, snorm, kNever, rgba16_snorm),
    array(rgba16_snorm, "rgba", 16, snorm, VK_FORMAT_R16G16B16A16_SNORM, rgba16f),
    array(r16f, "r", 16, sfloat, VK_FORMAT_R16_SFLOAT),
    array(rg16f, "rg", 16, sfloat, VK_FORMAT_R16G16_SFLOAT),
    array(rgb16f, "rgb", 16, sfloat, kNever, rgba16f),
    array(rgba16f, "rgba", 16, sfloat, VK_FORMAT_R16G16B16A16_SFLOAT),
    array(a16f, "a", 16, sfloat, VK_FORMAT_R16_SFLOAT),
    array(l16f, "l", 16, sfloat, VK_FORMAT_R16_SFLOAT),
    array(la16f, "la", 16, sfloat, VK_FORMAT_R16G16_SFLOAT),
    array(r32f, "r", 32, sfloat, VK_FORMAT_R32_SFLOAT),
    array(rg32f, "rg", 32, sfloat, VK_FORMAT_R32G32_SFLOAT),
    array(rgb32f, "rgb", 32, sfloat, kNever, rgba32f),
    array(rgba32f, "rgba", 32, sfloat, VK_FORMAT_R32G32B32A32_SFLOAT),
    array(a32f, "a", 32, sfloat, VK_FORMAT_R32_SFLOAT),
    array(l32f, "l", 32, sfloat, VK_FORMAT_R32_SFLOAT),
    array(la32f, "la", 32, sfloat, VK_FORMAT_R32G32_SFLOAT),
    array(r8ui, "r", 8, uint, VK_FORMAT_R8_UINT),
    array(rg8ui, "rg", 8, uint, VK_FORMAT_R8G8_UINT),
    array(rgb8ui, "rgb", 8, uint, kNever, rgba8ui),
    array(rgba8ui, "rgba", 8, uint, VK_FORMAT_R8G8B8A8_UINT),
    array(r8i, "r", 8, sint, VK_FORMAT_R8_SINT),
    array(rg8i, "rg", 8, sint, VK_FORMAT_R8G8_SINT),
    array(rgb8i, "rgb", 8, sint, kNever, rgba8i),
    array(rgba8i, "rgba", 8, sint, VK_FORMAT_R8G8B8A8_SINT),
    array(r16ui, "r", 16, uint, VK_FORMAT_R16_UINT),
    array(rg16ui, "rg", 16, uint, VK_FORMAT_R16G16_UINT),
    array(rgb16ui, "rgb", 16, uint, kNever, rgba16ui),
    array(rgba16ui, "rgba", 16, uint, VK_FORMAT_R16G16B16A16_UINT),
    array(r16i, "r", 16, sint, VK_FORMAT_R16_SINT),
    array(rg16i, "rg", 16, sint, VK_FORMAT_R16G16_SINT),
    array(rgb16i, "rgb", 16, sint, kNever, rgba16i),
    array(rgba16i, "rgba", 16, sint, VK_FORMAT_R16G16B16A16_SINT),
    array(r32ui, "r", 32, uint, VK_FORMAT_R32_UINT),
    array(rg32ui, "rg", 32, uint, VK_FORMAT_R32G32_UINT),
    array(rgb32ui, "rgb", 32, uint, kNever, rgba32ui),
    array(rgba32ui, "rgba", 32, uint, VK_FORMAT_R32G32B32A32_UINT),
    array(r32i, "r", 32, sint, VK_FORMAT_R32_SINT),
    array(rg32i, "rg", 32, sint, VK_FORMAT_R32G32_SINT),
    array(rgb32i, "rgb", 32, sint, kNever, rgba32i),
    array(rgba32i, "rgba", 32, sint, VK_FORMAT_R32G32B32A32_SINT),
    array(bgra8, "bgra", 8, unorm, VK_FORMAT_B8G8R8A8_UNORM),
    srgb(array(srgb8, "rgb", 8, unorm, kNever, srgba8)),
    srgb(array(srgba8, "rgba", 8, unorm, VK_FORMAT_R8G8B8A8_SRGB)),
    srgb(array(sbgra8, "bgra", 8, unorm, VK_FORMAT_B8G8R8A8_SRGB)),

    // The other layouts of dma-bufs. Their padding may hold anything.
    array(rgbx8, "rgbx", 8, unorm, VK_FORMAT_R8G8B8A8_UNORM),
    array(bgrx8, "bgrx", 8, unorm, VK_FORMAT_B8G8R8A8_UNORM),
    srgb(array(sbgrx8, "bgrx", 8, unorm, VK_FORMAT_B8G8R8A8_SRGB)),
    packed(rgb10_x2, 4, {{{0, 10}, {10, 10}, {20, 10}}}, unorm, VK_FORMAT_A2B10G10R10_UNORM_PACK32),
    packed(bgr10_x2, 4, {{{20, 10}, {10, 10}, {0, 10}}}, unorm, VK_FORMAT_A2R10G10B10_UNORM_PACK32, rgb10_x2),
    array(bgr8, "bgr", 8, unorm, kNever, rgba8),
    array(argb8, "argb", 8, unorm, kNever, rgba8),
    array(xrgb8, "xrgb", 8, unorm, kNever, rgba8),
    array(abgr8, "abgr", 8, unorm, kNever, rgba8),
    array(xbgr8, "xbgr", 8, unorm, kNever, rgba8),

    packed(rgb565, 2, {{{11, 5}, {5, 6}, {0, 5}}}, unorm, VK_FORMAT_R5G6B5_UNORM_PACK16, rgba8),
    packed(rgba4, 2, {{{12, 4}, {8, 4}, {4, 4}, {0, 4}}}, unorm, VK_FORMAT_R4G4B4A4_UNORM_PACK16, rgba8),
    packed(rgb5_a1, 2, {{{11, 5}, {6, 5}, {1, 5}, {0, 1}}}, unorm, VK_FORMAT_R5G5B5A1_UNORM_PACK16, rgba8),
    packed(rgb10_a2, 4, {{{0, 10}, {10, 10}, {20, 10}, {30, 2}}}, unorm, VK_FORMAT_A2B10G10R10_UNORM_PACK32),
    packed(bgr10_a2, 4, {{{20, 10}, {10, 10}, {0, 10}, {30, 2}}}, unorm, VK_FORMAT_A2R10G10B10_UNORM_PACK32,
           rgb10_a2),
    packed(rgb10_a2ui, 4, {{{0, 10}, {10, 10}, {20, 10}, {30, 2}}}, uint, VK_FORMAT_A2B10G10R10_UINT_PACK32),
    packed(rg11_b10f, 4, {{{0, 11}, {11, 11}, {22, 10}}}, ufloat, VK_FORMAT_B10G11R11_UFLOAT_PACK32, rgba16f),
    packed(rgb9_e5, 4, {{{0, 9}, {9, 9}, {18, 9}}}, shared_exponent, VK_FORMAT_E5B9G9R9_UFLOAT_PACK32),

    depth_stencil(d16, 2, {0, 16, unorm}, {}, VK_FORMAT_D16_UNORM),
    depth_stencil(d24, 4, {0, 24, unorm}, {}, VK_FORMAT_X8_D24_UNORM_PACK32, d32f),
    depth_stencil(d32, 4, {0, 32, unorm}, {}, kNever, d32f),
    depth_stencil(d32f, 4, {0, 32, unit_float}, {}, VK_FORMAT_D32_SFLOAT),
    depth_stencil(d24_s8, 4, {8, 24, unorm}, {0, 8, uint}, VK_FORMAT_D24_UNORM_S8_UINT, d32f_s8),
    depth_stencil(d32f_s8, 8, {0, 32, unit_float}, {32, 8, uint}, VK_FORMAT_D32_SFLOAT_S8_UINT),
    depth_stencil(s8, 1, {}, {0, 8, uint}, VK_FORMAT_S8_UINT, d24_s8),

    compressed(etc2_rgb8, 8, "rgb", 8, unorm, VK_FORMAT_ETC2_R8G8B8_UNORM_BLOCK, rgba8),
    srgb(compressed(etc2_srgb8, 8, "rgb", 8, unorm, VK_FORMAT_ETC2_R8G8B8_SRGB_BLOCK, srgba8)),
    compressed(etc2_rgb8_a1, 8, "rgba", 8, unorm, VK_FORMAT_ETC2_R8G8B8A1_UNORM_BLOCK, rgba8),
    srgb(compressed(etc2_srgb8_a1, 8, "rgba", 8, unorm, VK_FORMAT_ETC2_R8G8B8A1_SRGB_BLOCK, srgba8)),
    compressed(etc2_rgba8, 16, "rgba", 8, unorm, VK_FORMAT_ETC2_R8G8B8A8_UNORM_BLOCK, rgba8),
    srgb(compressed(etc2_srgba8, 16, "rgba", 8, unorm, VK_FORMAT_ETC2_R8G8B8A8_SRGB_BLOCK, srgba8)),
    compressed(eac_r11, 8, "r", 11, unorm, VK_FORMAT_EAC_R11_UNORM_BLOCK, r16),
    compressed(eac_r11_snorm, 8, "r", 11, snorm, VK_FORMAT_EAC_R11_SNORM_BLOCK, r16_snorm),
    compressed(eac_rg11, 16, "rg", 11, unorm, VK_FORMAT_EAC_R11G11_UNORM_BLOCK, rg16),
    compressed(eac_rg11_snorm, 16, "rg", 11, snorm, VK_FORMAT_EAC_R11G11_SNORM_BLOCK, rg16_snorm),
    compressed(bc1_rgb, 8, "rgb", 8, unorm, VK_FORMAT_BC1_RGB_UNORM_BLOCK),
    compressed(bc1_rgba, 8, "rgba", 8, unorm, VK_FORMAT_BC1_RGBA_UNORM_BLOCK),
    compressed(bc2, 16, "rgba", 8, unorm, VK_FORMAT_BC2_UNORM_BLOCK),
    compressed(bc3, 16, "rgba", 8, unorm, VK_FORMAT_BC3_UNORM_BLOCK),
};

constexpr bool follows_the_enum() {
  size_t index = 0;
  for (const FormatInfo& row : kFormats) {
    if (static_cast<size_t>(row.format) != index++) return false;
  }
  return index == static_cast<size_t>(count);
}
static_assert(follows_the_enum());

}  // namespace

Encoding FormatInfo::encoding() const {
  for (const Channel& channel : channels) {
    if (channel.bits != 0) return channel.encoding;
  }
  return unorm;
}

const FormatInfo& info(Format format) {
  return kFormats[static_cast<size_t>(format)];
}

VkImageAspectFlags aspects(Format format) {
  const FormatInfo& row = info(format);
  if (row.is_color()) return VK_IMAGE_ASPECT_COLOR_BIT;
  return (row.depth_bits ? VK_IMAGE_ASPECT_DEPTH_BIT : 0) |
         (row.stencil_bits ? VK_IMAGE_ASPECT_STENCIL_BIT : 0);
}

VkComponentMapping component_mapping(const Swizzle& swizzle) {
  constexpr VkComponentSwizzle kComponents[] = {VK_COMPONENT_SWIZZLE_R,    VK_COMPONENT_SWIZZLE_G,
                                                VK_COMPONENT_SWIZZLE_B,    VK_COMPONENT_SWIZZLE_A,
                                                VK_COMPONENT_SWIZZLE_ZERO, VK_COMPONENT_SWIZZLE_ONE};
  const auto of = [&](size_t channel) { return kComponents[static_cast<size_t>(swizzle[channel])]; };
  return {of(0), of(1), of(2), of(3)};
}

bool same_layout(Format a, Format b) {
  const FormatInfo& first = info(a);
  const FormatInfo& second = info(b);
  if (first.is_compressed() || second.is_compressed()) return a == b;
  return first.bytes == second.bytes && first.channels == second.channels;
}

Format aspect_layout(Format format, VkImageAspectFlags aspect) {
  if (aspect == VK_IMAGE_ASPECT_STENCIL_BIT) return s8;
  if (format == d24_s8) return d24;
  return format == d32f_s8 ? d32f : format;
}

}  // namespace paneless::gpu
