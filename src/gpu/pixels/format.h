#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "base/shader_abi.h"
#include "gpu/adapter/vulkan.h"

namespace paneless::gpu {

class Adapter;

// A layout of pixels in memory, in an image or in a program's array. "l" is luminance, "x" padding.
// clang-format off
enum class Format : uint8_t {
  none,
  r8,        rg8,        rgb8,        rgba8,        a8,   l8,   la8,
  r8_snorm,  rg8_snorm,  rgb8_snorm,  rgba8_snorm,
  r16,       rg16,       rgb16,       rgba16,
  r16_snorm, rg16_snorm, rgb16_snorm, rgba16_snorm,
  r16f,      rg16f,      rgb16f,      rgba16f,      a16f, l16f, la16f,
  r32f,      rg32f,      rgb32f,      rgba32f,      a32f, l32f, la32f,
  r8ui,      rg8ui,      rgb8ui,      rgba8ui,
  r8i,       rg8i,       rgb8i,       rgba8i,
  r16ui,     rg16ui,     rgb16ui,     rgba16ui,
  r16i,      rg16i,      rgb16i,      rgba16i,
  r32ui,     rg32ui,     rgb32ui,     rgba32ui,
  r32i,      rg32i,      rgb32i,      rgba32i,
  bgra8, srgb8, srgba8, sbgra8,
  rgbx8, bgrx8, sbgrx8, rgb10_x2, bgr10_x2, bgr8, argb8, xrgb8, abgr8, xbgr8,
  rgb565, rgba4, rgb5_a1, rgb10_a2, bgr10_a2, rgb10_a2ui, rg11_b10f, rgb9_e5,
  d16, d24, d32, d32f, d24_s8, d32f_s8, s8,
  etc2_rgb8, etc2_srgb8, etc2_rgb8_a1, etc2_srgb8_a1, etc2_rgba8, etc2_srgba8,
  eac_r11, eac_r11_snorm, eac_rg11, eac_rg11_snorm,
  bc1_rgb,  bc1_rgba,  bc2,      bc3,      bc7,
  bc1_srgb, bc1_srgba, bc2_srgb, bc3_srgb, bc7_srgb,
  bc4, bc4_snorm, bc5, bc5_snorm, bc6h, bc6h_signed,
  // Each is followed by the thirteen larger blocks. See astc_format().
  astc_4x4, astc_4x4_srgb = astc_4x4 + 14,
  count = astc_4x4_srgb + 14,
};
// clang-format on

constexpr uint32_t kAstcBlockSizes = 14;
// The sizes are counted in rising order, from 4 x 4 to 12 x 12.
constexpr Format astc_format(uint32_t size, bool srgb) {
  return static_cast<Format>(static_cast<uint32_t>(srgb ? Format::astc_4x4_srgb : Format::astc_4x4) + size);
}

enum class Compression : uint8_t { none, etc, bc, astc };

enum class Encoding : uint8_t {
  unorm,
  snorm,
  uint,
  sint,
  sfloat,
  ufloat,
  unit_float,       // A float that is kept between 0 and 1.
  shared_exponent,  // A mantissa. The exponent is in the pixel's top five bits.
};

// A field of a pixel, counted in bits from the low end of its first byte.
struct Channel {
  uint8_t offset = 0;
  uint8_t bits = 0;  // 0 if the format lacks the channel.
  Encoding encoding = Encoding::unorm;

  bool operator==(const Channel&) const = default;
};

enum class Component : uint8_t { red, green, blue, alpha, zero, one };
using Swizzle = std::array<Component, 4>;
constexpr Swizzle kIdentitySwizzle = {Component::red, Component::green, Component::blue, Component::alpha};

// The one swizzle that does what `first` and `then` do in turn.
constexpr Swizzle compose(const Swizzle& first, Swizzle then) {
  for (Component& component : then) {
    if (component < Component::zero) component = first[static_cast<size_t>(component)];
  }
  return then;
}

struct FormatInfo {
  Format format = Format::none;
  VkFormat vulkan = VK_FORMAT_UNDEFINED;  // Undefined if images never have this layout.
  Format stand_in = Format::none;         // What to store it as on a device that lacks it.
  uint8_t bytes = 0;                      // Of a block.
  uint8_t block_width = 1;
  uint8_t block_height = 1;
  Compression compression = Compression::none;
  bool srgb = false;
  Format linear = Format::none;  // The same bits, read without the sRGB curve.
  NumericType numeric = NumericType::floating;
  // Red, green, blue and alpha; or depth and stencil. Luminance is in all of the first three.
  std::array<Channel, 4> channels{};
  Swizzle swizzle = kIdentitySwizzle;  // From what the device stores to what a shader must read.
  uint8_t red_bits = 0, green_bits = 0, blue_bits = 0, alpha_bits = 0;
  uint8_t depth_bits = 0, stencil_bits = 0;

  bool is_compressed() const { return compression != Compression::none; }
  bool is_color() const { return depth_bits == 0 && stencil_bits == 0; }
  bool is_integer() const { return numeric != NumericType::floating; }
  // Of the first channel that it has.
  Encoding encoding() const;
  // Of blocks.
  uint32_t columns(uint32_t width) const { return (width + block_width - 1) / block_width; }
  uint32_t rows(uint32_t height) const { return (height + block_height - 1) / block_height; }
};

const FormatInfo& info(Format format);
// Any layout of a program's pixels. `order` names the fields from the lowest bit up, with "d" for depth and
// "s" for stencil. The result's `format` is none unless one has this layout.
FormatInfo describe_pixels(std::string_view order, std::array<uint8_t, 4> bits, Encoding encoding);
VkImageAspectFlags aspects(const FormatInfo& row);
inline VkImageAspectFlags aspects(Format format) {
  return aspects(info(format));
}
// Unlike an image, a texel buffer can have three channels.
VkFormat texel_buffer_format(Format format);
VkComponentMapping component_mapping(const Swizzle& swizzle);
// Whether pixels can be copied as they are. Transfers never apply the sRGB curve.
bool same_layout(const FormatInfo& a, const FormatInfo& b);
inline bool same_layout(Format a, Format b) {
  return same_layout(info(a), info(b));
}
// The same integers with the other sign; none if there is no such format.
Format with_other_sign(Format format);
// The layout in which Vulkan copies one aspect of an image to or from a buffer.
Format aspect_layout(Format format, VkImageAspectFlags aspect);

// What images of this format are stored as: the format itself, or the first stand-in that the device has.
Format storage_format(const Adapter& adapter, Format format);
inline bool is_native(const Adapter& adapter, Format format) {
  return storage_format(adapter, format) == format;
}
// What the device can do with the format's storage.
VkFormatFeatureFlags format_features(const Adapter& adapter, Format format);
// Whether the device can render to the format, or to its stand-in, with this many samples.
bool is_renderable(const Adapter& adapter, Format format, uint32_t samples = 1);
bool is_filterable(const Adapter& adapter, Format format);
bool is_storable(const Adapter& adapter, Format format);
bool is_blendable(const Adapter& adapter, Format format);

}  // namespace paneless::gpu
