#include "gpu/pixels/format.h"

#include <algorithm>

namespace paneless::gpu {
namespace {

using enum Format;
using enum Encoding;

constexpr FormatInfo color(FormatInfo row) {
  const auto& [red, green, blue, alpha] = row.channels;
  row.linear = row.format;
  row.red_bits = red.bits;
  row.green_bits = green.bits;
  row.blue_bits = blue.bits;
  row.alpha_bits = alpha.bits;
  for (const Channel& channel : row.channels) {
    if (channel.encoding == uint) row.numeric = NumericType::unsigned_integer;
    if (channel.encoding == sint) row.numeric = NumericType::signed_integer;
  }
  if (alpha.bits == 0) row.swizzle[3] = Component::one;
  return row;
}

// Adds fields, named from the lowest bit up.
constexpr FormatInfo with_fields(FormatInfo row, std::string_view order, std::array<uint8_t, 4> bits,
                                 Encoding encoding) {
  uint32_t offset = 0;
  for (size_t i = 0; i < order.size(); offset += bits[i++]) {
    for (size_t c = 0; c < 4; ++c) {
      if (order[i] == "rgba"[c] || order[i] == "lll-"[c])
        row.channels[c] = {static_cast<uint8_t>(offset), bits[i], encoding};
    }
  }
  row.bytes = offset / 8;
  // Vulkan has neither luminance nor alpha formats, so these are kept in red and green.
  if (order[0] == 'l') row.swizzle = {Component::red, Component::red, Component::red, Component::green};
  if (order == "a") row.swizzle = {Component::zero, Component::zero, Component::zero, Component::red};
  return color(row);
}

// Channels of one size, named in the order of their addresses.
constexpr FormatInfo array(Format format, std::string_view order, uint8_t bits, Encoding encoding,
                           VkFormat vulkan, Format stand_in = none) {
  return with_fields({format, vulkan, stand_in}, order, {bits, bits, bits, bits}, encoding);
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
          .linear = format,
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
  row.block_width = row.block_height = 4;
  if (format == bc2 || format == bc2_srgb) row.alpha_bits = 4;
  row.compression = format < bc1_rgb    ? Compression::etc
                    : format < astc_4x4 ? Compression::bc
                                        : Compression::astc;
  return row;
}

constexpr FormatInfo srgb(Format linear, FormatInfo row) {
  row.linear = linear;
  row.srgb = true;
  return row;
}

// Hardly any device renders to three channels of bytes or words, so such images always get a fourth.
constexpr VkFormat kNever = VK_FORMAT_UNDEFINED;

constexpr FormatInfo kNamedFormats[] = {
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
    srgb(rgb8, array(srgb8, "rgb", 8, unorm, kNever, srgba8)),
    srgb(rgba8, array(srgba8, "rgba", 8, unorm, VK_FORMAT_R8G8B8A8_SRGB)),
    srgb(bgra8, array(sbgra8, "bgra", 8, unorm, VK_FORMAT_B8G8R8A8_SRGB)),

    // The other layouts of dma-bufs. Their padding may hold anything.
    array(rgbx8, "rgbx", 8, unorm, VK_FORMAT_R8G8B8A8_UNORM),
    array(bgrx8, "bgrx", 8, unorm, VK_FORMAT_B8G8R8A8_UNORM),
    srgb(bgrx8, array(sbgrx8, "bgrx", 8, unorm, VK_FORMAT_B8G8R8A8_SRGB)),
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
    srgb(etc2_rgb8, compressed(etc2_srgb8, 8, "rgb", 8, unorm, VK_FORMAT_ETC2_R8G8B8_SRGB_BLOCK, srgba8)),
    compressed(etc2_rgb8_a1, 8, "rgba", 8, unorm, VK_FORMAT_ETC2_R8G8B8A1_UNORM_BLOCK, rgba8),
    srgb(etc2_rgb8_a1,
         compressed(etc2_srgb8_a1, 8, "rgba", 8, unorm, VK_FORMAT_ETC2_R8G8B8A1_SRGB_BLOCK, srgba8)),
    compressed(etc2_rgba8, 16, "rgba", 8, unorm, VK_FORMAT_ETC2_R8G8B8A8_UNORM_BLOCK, rgba8),
    srgb(etc2_rgba8,
         compressed(etc2_srgba8, 16, "rgba", 8, unorm, VK_FORMAT_ETC2_R8G8B8A8_SRGB_BLOCK, srgba8)),
    compressed(eac_r11, 8, "r", 11, unorm, VK_FORMAT_EAC_R11_UNORM_BLOCK, r16),
    compressed(eac_r11_snorm, 8, "r", 11, snorm, VK_FORMAT_EAC_R11_SNORM_BLOCK, r16_snorm),
    compressed(eac_rg11, 16, "rg", 11, unorm, VK_FORMAT_EAC_R11G11_UNORM_BLOCK, rg16),
    compressed(eac_rg11_snorm, 16, "rg", 11, snorm, VK_FORMAT_EAC_R11G11_SNORM_BLOCK, rg16_snorm),
    compressed(bc1_rgb, 8, "rgb", 8, unorm, VK_FORMAT_BC1_RGB_UNORM_BLOCK),
    compressed(bc1_rgba, 8, "rgba", 8, unorm, VK_FORMAT_BC1_RGBA_UNORM_BLOCK),
    compressed(bc2, 16, "rgba", 8, unorm, VK_FORMAT_BC2_UNORM_BLOCK),
    compressed(bc3, 16, "rgba", 8, unorm, VK_FORMAT_BC3_UNORM_BLOCK),
    compressed(bc7, 16, "rgba", 8, unorm, VK_FORMAT_BC7_UNORM_BLOCK),
    srgb(bc1_rgb, compressed(bc1_srgb, 8, "rgb", 8, unorm, VK_FORMAT_BC1_RGB_SRGB_BLOCK)),
    srgb(bc1_rgba, compressed(bc1_srgba, 8, "rgba", 8, unorm, VK_FORMAT_BC1_RGBA_SRGB_BLOCK)),
    srgb(bc2, compressed(bc2_srgb, 16, "rgba", 8, unorm, VK_FORMAT_BC2_SRGB_BLOCK)),
    srgb(bc3, compressed(bc3_srgb, 16, "rgba", 8, unorm, VK_FORMAT_BC3_SRGB_BLOCK)),
    srgb(bc7, compressed(bc7_srgb, 16, "rgba", 8, unorm, VK_FORMAT_BC7_SRGB_BLOCK)),
    compressed(bc4, 8, "r", 8, unorm, VK_FORMAT_BC4_UNORM_BLOCK),
    compressed(bc4_snorm, 8, "r", 8, snorm, VK_FORMAT_BC4_SNORM_BLOCK),
    compressed(bc5, 16, "rg", 8, unorm, VK_FORMAT_BC5_UNORM_BLOCK),
    compressed(bc5_snorm, 16, "rg", 8, snorm, VK_FORMAT_BC5_SNORM_BLOCK),
    compressed(bc6h, 16, "rgb", 16, ufloat, VK_FORMAT_BC6H_UFLOAT_BLOCK),
    compressed(bc6h_signed, 16, "rgb", 16, sfloat, VK_FORMAT_BC6H_SFLOAT_BLOCK),
};

constexpr FormatInfo astc_row(uint32_t size, bool is_srgb) {
  constexpr uint8_t kWidths[kAstcBlockSizes] = {4, 5, 5, 6, 6, 8, 8, 8, 10, 10, 10, 10, 12, 12};
  constexpr uint8_t kHeights[kAstcBlockSizes] = {4, 4, 5, 5, 6, 5, 6, 8, 5, 6, 8, 10, 10, 12};
  const auto vulkan = static_cast<VkFormat>(VK_FORMAT_ASTC_4x4_UNORM_BLOCK + 2 * size + is_srgb);
  FormatInfo row =
      compressed(astc_format(size, is_srgb), 16, "rgba", 8, unorm, vulkan, is_srgb ? srgba8 : rgba8);
  row.block_width = kWidths[size];
  row.block_height = kHeights[size];
  return is_srgb ? srgb(astc_format(size, false), row) : row;
}

constexpr auto kFormats = [] {
  std::array<FormatInfo, static_cast<size_t>(count)> rows{};
  auto next = std::copy(std::begin(kNamedFormats), std::end(kNamedFormats), rows.begin());
  for (uint32_t i = 0; i < 2 * kAstcBlockSizes; ++i)
    *next++ = astc_row(i % kAstcBlockSizes, i >= kAstcBlockSizes);
  return rows;
}();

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

FormatInfo describe_pixels(std::string_view order, std::array<uint8_t, 4> bits, Encoding encoding) {
  FormatInfo pixels = with_fields({}, order, bits, encoding);
  const Channel only{0, bits[0], order == "d" && bits[0] == 32 && encoding == sfloat ? unit_float : encoding};
  if (order == "d") pixels = depth_stencil(none, pixels.bytes, only, {}, kNever);
  if (order == "s") pixels = depth_stencil(none, pixels.bytes, {}, only, kNever);
  for (const FormatInfo& row : kNamedFormats) {
    if (same_layout(row, pixels) && row.is_color() == pixels.is_color()) return row;
  }
  return pixels;
}

VkFormat texel_buffer_format(Format format) {
  switch (format) {
    case rgb32f: return VK_FORMAT_R32G32B32_SFLOAT;
    case rgb32i: return VK_FORMAT_R32G32B32_SINT;
    case rgb32ui: return VK_FORMAT_R32G32B32_UINT;
    default: return info(format).vulkan;
  }
}

VkImageAspectFlags aspects(const FormatInfo& row) {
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

bool same_layout(const FormatInfo& a, const FormatInfo& b) {
  if (a.is_compressed() || b.is_compressed()) return a.linear == b.linear;
  return a.bytes == b.bytes && a.channels == b.channels;
}

Format aspect_layout(Format format, VkImageAspectFlags aspect) {
  if (aspect == VK_IMAGE_ASPECT_STENCIL_BIT) return s8;
  if (format == d24_s8) return d24;
  return format == d32f_s8 ? d32f : format;
}

Format with_other_sign(Format format) {
  // Each row of unsigned formats is followed by its signed one.
  constexpr int kRow = static_cast<int>(Format::r8i) - static_cast<int>(Format::r8ui);
  if (format < Format::r8ui || format > Format::rgba32i) return Format::none;
  const bool is_signed = info(format).numeric == NumericType::signed_integer;
  return static_cast<Format>(static_cast<int>(format) + (is_signed ? -kRow : kRow));
}

}  // namespace paneless::gpu
