#include "gl/texture/pixel_formats.h"

#include "gl/context/context.h"

namespace paneless::gl {
namespace {

using gpu::Encoding;
using gpu::Format;

struct PixelFormat {
  GLenum name;
  Features needs;
  std::string_view order;
  bool is_integer = false;
};

constexpr Features kDepth = es30 | OES_depth_texture;

// Table 8.3
constexpr PixelFormat kFormats[] = {
    {GL_RGBA, any_api, "rgba"},
    {GL_RGB, any_api, "rgb"},
    {GL_BGRA, desktop | EXT_texture_format_BGRA8888, "bgra"},
    {GL_BGR, desktop, "bgr"},
    {GL_RG, es30 | EXT_texture_rg, "rg"},
    {GL_RED, es30 | EXT_texture_rg, "r"},
    {GL_GREEN, desktop, "g"},
    {GL_BLUE, desktop, "b"},
    {GL_ALPHA, es | compat, "a"},
    {GL_LUMINANCE, es | compat, "l"},
    {GL_LUMINANCE_ALPHA, es | compat, "la"},
    {GL_SRGB, EXT_sRGB, "rgb"},
    {GL_SRGB_ALPHA, EXT_sRGB, "rgba"},
    {GL_RGBA_INTEGER, es30, "rgba", true},
    {GL_RGB_INTEGER, es30, "rgb", true},
    {GL_BGRA_INTEGER, desktop, "bgra", true},
    {GL_BGR_INTEGER, desktop, "bgr", true},
    {GL_RG_INTEGER, es30, "rg", true},
    {GL_RED_INTEGER, es30, "r", true},
    {GL_GREEN_INTEGER, desktop, "g", true},
    {GL_BLUE_INTEGER, desktop, "b", true},
    {GL_DEPTH_COMPONENT, kDepth, "d"},
    {GL_STENCIL_INDEX, desktop | OES_texture_stencil8, "s", true},
    {GL_DEPTH_STENCIL, kDepth, "ds"},
    {GL_ABGR_EXT, compat, "abgr"},
    {GL_ALPHA_INTEGER, compat, "a", true},
    {GL_LUMINANCE_INTEGER_EXT, compat, "l", true},
    {GL_LUMINANCE_ALPHA_INTEGER_EXT, compat, "la", true},
    {GL_COLOR_INDEX, compat, "r", true},
};

struct PixelType {
  GLenum name;
  Features needs;
  uint8_t bytes;
  Encoding encoding;                // If the format is not an integer one.
  std::array<uint8_t, 4> fields{};  // Of a packed type: their bits, from the lowest up.
  bool is_reversed = false;         // The first component is in the lowest bits.
  Format layout = Format::none;     // If it has only one.
};

// Tables 8.2 and 8.5
constexpr PixelType kTypes[] = {
    {GL_UNSIGNED_BYTE, any_api, 1, Encoding::unorm},
    {GL_BYTE, es30, 1, Encoding::snorm},
    {GL_UNSIGNED_SHORT, kDepth, 2, Encoding::unorm},
    {GL_SHORT, es30, 2, Encoding::snorm},
    {GL_UNSIGNED_INT, kDepth, 4, Encoding::unorm},
    {GL_INT, es30, 4, Encoding::snorm},
    {GL_HALF_FLOAT, es30, 2, Encoding::sfloat},
    {GL_HALF_FLOAT_OES, OES_texture_half_float, 2, Encoding::sfloat},
    {GL_FLOAT, es30 | OES_texture_float, 4, Encoding::sfloat},
    {GL_UNSIGNED_BYTE_3_3_2, desktop, 1, Encoding::unorm, {2, 3, 3}},
    {GL_UNSIGNED_BYTE_2_3_3_REV, desktop, 1, Encoding::unorm, {3, 3, 2}, true},
    {GL_UNSIGNED_SHORT_5_6_5, any_api, 2, Encoding::unorm, {5, 6, 5}},
    {GL_UNSIGNED_SHORT_5_6_5_REV, desktop, 2, Encoding::unorm, {5, 6, 5}, true},
    {GL_UNSIGNED_SHORT_4_4_4_4, any_api, 2, Encoding::unorm, {4, 4, 4, 4}},
    {GL_UNSIGNED_SHORT_4_4_4_4_REV, desktop, 2, Encoding::unorm, {4, 4, 4, 4}, true},
    {GL_UNSIGNED_SHORT_5_5_5_1, any_api, 2, Encoding::unorm, {1, 5, 5, 5}},
    {GL_UNSIGNED_SHORT_1_5_5_5_REV, desktop, 2, Encoding::unorm, {5, 5, 5, 1}, true},
    {GL_UNSIGNED_INT_8_8_8_8, desktop, 4, Encoding::unorm, {8, 8, 8, 8}},
    {GL_UNSIGNED_INT_8_8_8_8_REV, desktop, 4, Encoding::unorm, {8, 8, 8, 8}, true},
    {GL_UNSIGNED_INT_10_10_10_2, desktop, 4, Encoding::unorm, {2, 10, 10, 10}},
    {GL_UNSIGNED_INT_2_10_10_10_REV,
     es30 | EXT_texture_type_2_10_10_10_REV,
     4,
     Encoding::unorm,
     {10, 10, 10, 2},
     true},
    {GL_UNSIGNED_INT_10F_11F_11F_REV, es30, 4, Encoding::ufloat, {11, 11, 10}, true, Format::rg11_b10f},
    {GL_UNSIGNED_INT_5_9_9_9_REV, es30, 4, Encoding::ufloat, {9, 9, 9}, true, Format::rgb9_e5},
    {GL_UNSIGNED_INT_24_8, kDepth, 4, Encoding::unorm, {8, 24}, false, Format::d24_s8},
    {GL_FLOAT_32_UNSIGNED_INT_24_8_REV, es30, 4, Encoding::sfloat, {32, 8}, true, Format::d32f_s8},
    {GL_BITMAP, compat, 1, Encoding::unorm},  // Once it is unpacked.
};

template <class Row, size_t count>
const Row* find_row(const Row (&table)[count], GLenum name) {
  const Row* found = std::find_if(table, table + count, [name](const Row& row) { return row.name == name; });
  return found == table + count ? nullptr : found;
}

bool is_index(GLenum format) {
  return format == GL_STENCIL_INDEX || format == GL_COLOR_INDEX;
}

bool go_together(const PixelFormat& format, const PixelType& type) {
  const bool is_float = type.encoding == Encoding::sfloat || type.encoding == Encoding::ufloat;
  if (format.is_integer && is_float && !is_index(format.name)) return false;
  if (type.fields[0] == 0) return format.name != GL_DEPTH_STENCIL;
  if (type.fields[2] == 0) return format.name == GL_DEPTH_STENCIL;
  return type.fields[3] == 0 ? format.order == "rgb" : format.order.size() == 4;
}

}  // namespace

PixelKind kind_of(const gpu::FormatInfo& layout) {
  if (layout.is_color()) return layout.is_integer() ? PixelKind::integer : PixelKind::color;
  if (layout.depth_bits == 0) return PixelKind::stencil;
  return layout.stencil_bits == 0 ? PixelKind::depth : PixelKind::depth_stencil;
}

bool are_pixel_enums(const Context& gl, GLenum format, GLenum type) {
  const PixelFormat* components = find_row(kFormats, format);
  const PixelType* packing = find_row(kTypes, type);
  return components && packing && gl.has(components->needs) && gl.has(packing->needs) &&
         go_together(*components, *packing) && (type != GL_BITMAP || is_index(format));
}

bool check_pixel_enums(Context& gl, GLenum format, GLenum type) {
  const PixelFormat* components = gl.look_up(kFormats, format, "pixel format");
  const PixelType* packing = components ? gl.look_up(kTypes, type, "pixel type") : nullptr;
  if (!packing || gl.has(es)) return packing != nullptr;
  if (format == GL_DEPTH_STENCIL && kind_of(gpu::info(packing->layout)) != PixelKind::depth_stencil)
    return gl.fail(GL_INVALID_ENUM, "type 0x%04X does not hold depth and stencil", type);
  if (type == GL_BITMAP && !is_index(format)) return gl.fail(GL_INVALID_ENUM, "GL_BITMAP holds only indices");
  if (go_together(*components, *packing)) return true;
  // EXT_texture_integer, which the compatibility profile follows, differs from the core in this.
  const bool is_bad_enum = gl.has(compat) && components->is_integer && packing->encoding == Encoding::sfloat;
  return gl.fail(is_bad_enum ? GL_INVALID_ENUM : GL_INVALID_OPERATION,
                 "format 0x%04X does not go with type 0x%04X", format, type);
}

bool is_color_pair(const Context& gl, GLenum format, GLenum type) {
  return are_pixel_enums(gl, format, type) && !is_index(format) && client_layout(format, type).is_color();
}

gpu::FormatInfo client_layout(GLenum format, GLenum type) {
  const PixelFormat& components = *find_row(kFormats, format);
  const PixelType& packing = *find_row(kTypes, type);
  if (packing.layout != Format::none) return gpu::info(packing.layout);
  Encoding encoding = packing.encoding;
  if (components.is_integer && encoding == Encoding::unorm) encoding = Encoding::uint;
  if (components.is_integer && encoding == Encoding::snorm) encoding = Encoding::sint;
  const auto bits = static_cast<uint8_t>(packing.bytes * 8);
  if (packing.fields[0] == 0) {
    gpu::FormatInfo layout = gpu::describe_pixels(components.order, {bits, bits, bits, bits}, encoding);
    if (format == GL_COLOR_INDEX)
      layout.numeric = NumericType::floating;  // As the colours that it stands for.
    return layout;
  }

  std::string order(components.order);
  if (packing.fields[3] != 0)
    order.resize(4, 'x');  // EXT_texture_type_2_10_10_10_REV has RGB in four fields.
  if (!packing.is_reversed) std::reverse(order.begin(), order.end());
  return gpu::describe_pixels(order, packing.fields, encoding);
}

GLenum core_type(GLenum type) {
  return type == GL_HALF_FLOAT_OES ? GL_HALF_FLOAT : type;
}

uint32_t type_size(GLenum type) {
  return find_row(kTypes, type)->bytes;
}

}  // namespace paneless::gl
