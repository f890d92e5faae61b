#pragma once

#include <cstddef>

#include "base/shader_abi.h"
#include "gpu/adapter/vulkan.h"
#include "gpu/pixels/format.h"

namespace paneless::gpu {

class Adapter;

// How one vertex attribute is stored.
struct VertexFormat {
  enum class Type : uint8_t {
    i8,
    u8,
    i16,
    u16,
    i32,
    u32,
    f16,
    f32,
    f64,
    fixed16_16,
    i10_10_10_2,
    u10_10_10_2,
    f11_11_10,
  };
  // What the shader gets from an integer type. The other types are always `scaled`.
  enum class Reading : uint8_t { scaled, normalized, integer };

  Type type = Type::f32;
  Reading reading = Reading::scaled;
  uint8_t components = 4;
  bool bgra = false;  // Only of four normalized components in 32 bits.

  // The 32-bit format that every device can fetch, and that convert_vertices() writes.
  static VertexFormat plain(NumericType numeric, uint8_t components);

  uint32_t size() const;
  uint32_t alignment() const;
  NumericType numeric() const;
  // Of fixed-point numbers, as the integers that they are stored as.
  std::array<Channel, 4> channels() const;
  VkFormat vulkan() const;  // Undefined where Vulkan has none.
  bool operator==(const VertexFormat&) const = default;
};

bool can_fetch(const Adapter& adapter, VertexFormat format);

// Writes vertices of VertexFormat::plain(format.numeric(), format.components), with no gaps.
void convert_vertices(VertexFormat format, const std::byte* from, size_t stride, size_t count, std::byte* to);

}  // namespace paneless::gpu
