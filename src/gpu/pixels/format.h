#pragma once

#include <cstdint>

#include "base/shader_abi.h"
#include "gpu/vulkan.h"

namespace paneless::gpu {

class Adapter;

// A layout of pixels in memory, in an image or in a program's array.
enum class Format : uint8_t {
  none,
  rgba8,
  rgb8,
  srgba8,
  srgb8,
  rgb565,
  rgb10_a2,
  d16,
  d24,
  d24_s8,
  s8,
};

struct FormatInfo {
  VkFormat vulkan = VK_FORMAT_UNDEFINED;
  NumericType numeric = NumericType::floating;
  uint8_t red_bits = 0, green_bits = 0, blue_bits = 0, alpha_bits = 0;
  uint8_t depth_bits = 0, stencil_bits = 0;
};

const FormatInfo& info(Format format);
VkImageAspectFlags aspects(Format format);

// Whether the device can render to the format, or to its stand-in, with this many samples.
bool is_renderable(const Adapter& adapter, Format format, uint32_t samples = 1);

}  // namespace paneless::gpu
