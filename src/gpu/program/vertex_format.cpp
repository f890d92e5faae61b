#include "gpu/program/vertex_format.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "base/bytes.h"
#include "gpu/adapter/adapter.h"
#include "gpu/pixels/texel.h"

namespace paneless::gpu {
namespace {

using Type = VertexFormat::Type;
using Reading = VertexFormat::Reading;

struct TypeInfo {
  uint8_t size;  // Of a component, or of all four if they are packed.
  bool is_signed;
  // By Reading, then by the number of components.
  VkFormat formats[3][4];
};

#define VECTORS(bits, kind)                                                                                 \
  {                                                                                                         \
    VK_FORMAT_R##bits##_##kind, VK_FORMAT_R##bits##G##bits##_##kind,                                        \
        VK_FORMAT_R##bits##G##bits##B##bits##_##kind, VK_FORMAT_R##bits##G##bits##B##bits##A##bits##_##kind \
  }
#define PACKED(kind) \
  { {}, {}, {}, VK_FORMAT_A2B10G10R10_##kind##_PACK32 }

// In the order of Type.
constexpr TypeInfo kTypes[] = {
    {1, true, {VECTORS(8, SSCALED), VECTORS(8, SNORM), VECTORS(8, SINT)}},
    {1, false, {VECTORS(8, USCALED), VECTORS(8, UNORM), VECTORS(8, UINT)}},
    {2, true, {VECTORS(16, SSCALED), VECTORS(16, SNORM), VECTORS(16, SINT)}},
    {2, false, {VECTORS(16, USCALED), VECTORS(16, UNORM), VECTORS(16, UINT)}},
    {4, true, {{}, {}, VECTORS(32, SINT)}},
    {4, false, {{}, {}, VECTORS(32, UINT)}},
    {2, true, {VECTORS(16, SFLOAT)}},
    {4, true, {VECTORS(32, SFLOAT)}},
    {8, true, {}},
    {4, true, {}},
    {4, true, {PACKED(SSCALED), PACKED(SNORM)}},
    {4, false, {PACKED(USCALED), PACKED(UNORM)}},
    {4, false, {{{}, {}, VK_FORMAT_B10G11R11_UFLOAT_PACK32}}},
};

#undef PACKED
#undef VECTORS

const TypeInfo& info(Type type) {
  return kTypes[static_cast<size_t>(type)];
}

bool is_packed(Type type) {
  return type >= Type::i10_10_10_2;
}

// ES 3.1 §2.3.4.1
double read_component(VertexFormat format, const std::byte* vertex, uint32_t component) {
  const TypeInfo& type = info(format.type);
  if (format.type == Type::f64) return load_unaligned<double>(vertex + size_t{component} * type.size);
  if (format.type == Type::f11_11_10) {
    // Halves with no sign and a shorter fraction.
    const uint32_t field = load_unaligned<uint32_t>(vertex) >> (11 * component) & 0x7ff;
    return decode_half(field << (component < 2 ? 4 : 5));
  }
  if (format.bgra && component % 2 == 0) component = 2 - component;
  uint32_t bits = 8 * type.size;
  uint32_t raw = 0;
  if (is_packed(format.type)) {
    bits = component < 3 ? 10 : 2;
    raw = load_unaligned<uint32_t>(vertex) >> (10 * component);
  } else {
    std::memcpy(&raw, vertex + size_t{component} * type.size, type.size);
  }
  if (format.type == Type::f32) return std::bit_cast<float>(raw);
  if (format.type == Type::f16) return decode_half(raw);

  raw <<= 32 - bits;
  const double value = type.is_signed ? static_cast<double>(static_cast<int32_t>(raw) >> (32 - bits))
                                      : static_cast<double>(raw >> (32 - bits));
  if (format.type == Type::fixed16_16) return value / 0x10000;
  if (format.reading != Reading::normalized) return value;
  return std::max(value / static_cast<double>((uint64_t{1} << (bits - type.is_signed)) - 1), -1.0);
}

}  // namespace

VertexFormat VertexFormat::plain(NumericType numeric, uint8_t components) {
  if (numeric == NumericType::floating) return {Type::f32, Reading::scaled, components};
  return {numeric == NumericType::signed_integer ? Type::i32 : Type::u32, Reading::integer, components};
}

uint32_t VertexFormat::size() const {
  return info(type).size * (is_packed(type) ? 1 : components);
}

uint32_t VertexFormat::alignment() const {
  return info(type).size;
}

NumericType VertexFormat::numeric() const {
  if (reading != Reading::integer) return NumericType::floating;
  return info(type).is_signed ? NumericType::signed_integer : NumericType::unsigned_integer;
}

VkFormat VertexFormat::vulkan() const {
  if (bgra && type == Type::u8) return VK_FORMAT_B8G8R8A8_UNORM;
  if (bgra)
    return info(type).is_signed ? VK_FORMAT_A2R10G10B10_SNORM_PACK32 : VK_FORMAT_A2R10G10B10_UNORM_PACK32;
  return info(type).formats[static_cast<size_t>(reading)][components - 1];
}

bool can_fetch(const Adapter& adapter, VertexFormat format) {
  if (format.type == Type::f32) return true;
  return adapter.format_properties(format.vulkan()).bufferFeatures & VK_FORMAT_FEATURE_VERTEX_BUFFER_BIT;
}

void convert_vertex(VertexFormat format, const std::byte* from, std::byte* to) {
  for (uint32_t component = 0; component < format.components; ++component, to += 4) {
    const double value = read_component(format, from, component);
    if (format.reading != Reading::integer) {
      store_unaligned(to, static_cast<float>(value));
    } else {
      store_unaligned(to, static_cast<uint32_t>(static_cast<int64_t>(value)));
    }
  }
}

}  // namespace paneless::gpu
