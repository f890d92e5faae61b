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

Encoding encoding_of(VertexFormat format) {
  if (format.type == Type::f11_11_10) return Encoding::ufloat;
  if (format.type >= Type::f16 && format.type <= Type::f64) return Encoding::sfloat;
  const bool is_signed = info(format.type).is_signed;
  if (format.reading == Reading::normalized) return is_signed ? Encoding::snorm : Encoding::unorm;
  return is_signed ? Encoding::sint : Encoding::uint;
}

// For the types that no device fetches as floats, and those that need no conversion.
template <class Number>
void convert_to_floats(size_t components, float scale, const std::byte* from, size_t stride, size_t count,
                       std::byte* to) {
  for (; count > 0; --count, from += stride) {
    for (size_t c = 0; c < components; ++c, to += sizeof(float))
      store_unaligned(to, static_cast<float>(load_unaligned<Number>(from + c * sizeof(Number))) * scale);
  }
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

std::array<Channel, 4> VertexFormat::channels() const {
  const uint8_t width = type == Type::f11_11_10 ? 11 : is_packed(type) ? 10 : 8 * info(type).size;
  std::array<Channel, 4> result{};
  for (uint32_t c = 0; c < components; ++c) {
    const uint32_t offset = c * width;
    const uint32_t bits = std::min<uint32_t>(width, 8 * size() - offset);
    result[c] = {static_cast<uint8_t>(offset), static_cast<uint8_t>(bits), encoding_of(*this)};
  }
  if (bgra) std::swap(result[0], result[2]);
  return result;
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

void convert_vertices(VertexFormat format, const std::byte* from, size_t stride, size_t count,
                      std::byte* to) {
  const size_t components = format.components;
  if (format.type == Type::f32) return convert_to_floats<float>(components, 1, from, stride, count, to);
  if (format.type == Type::f64) return convert_to_floats<double>(components, 1, from, stride, count, to);
  if (format.type == Type::fixed16_16)
    return convert_to_floats<int32_t>(components, 0x1p-16F, from, stride, count, to);
  if (format.type == Type::i32 && format.reading == Reading::scaled)
    return convert_to_floats<int32_t>(components, 1, from, stride, count, to);

  const FormatInfo stored{.bytes = static_cast<uint8_t>(format.size()), .channels = format.channels()};
  for (; count > 0; --count, from += stride) {
    const Texel values = read_texel(stored, from);
    for (size_t c = 0; c < components; ++c, to += sizeof(float)) {
      if (format.reading == Reading::integer) {
        store_unaligned(to, static_cast<uint32_t>(static_cast<int64_t>(values[c])));
      } else {
        store_unaligned(to, static_cast<float>(values[c]));
      }
    }
  }
}

}  // namespace paneless::gpu
