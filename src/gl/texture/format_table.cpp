#include <algorithm>

#include "gl/texture/formats.h"
#include "gl/texture/legacy_formats.h"

namespace paneless::gl {
namespace {

using enum gpu::Format;

constexpr Features kRg = es30 | EXT_texture_rg;
constexpr Features kBgra = EXT_texture_format_BGRA8888;
constexpr Features kNorm16 = EXT_texture_norm16 | desktop;
constexpr Features kHalf = OES_texture_half_float;
constexpr Features kHalfLinear = es30 | OES_texture_half_float_linear;
constexpr Features kHalfTarget = EXT_color_buffer_half_float | EXT_color_buffer_float | desktop;
constexpr Features kFloat = OES_texture_float;
constexpr Features kFloatLinear = OES_texture_float_linear | desktop;
constexpr Features kFloatTarget = EXT_color_buffer_float | desktop;
constexpr Features kDxt1 = EXT_texture_compression_dxt1 | EXT_texture_compression_s3tc;
constexpr Features kSrgbS3tc = EXT_texture_compression_s3tc_srgb | EXT_texture_sRGB;
constexpr Features kRgtc = EXT_texture_compression_rgtc | ARB_texture_compression_rgtc;
constexpr Features kRequired = OES_required_internalformat;
constexpr Features kStorage = EXT_texture_storage;
constexpr Features kTenBits = EXT_texture_type_2_10_10_10_REV;
constexpr GLenum kTenBitType = GL_UNSIGNED_INT_2_10_10_10_REV;

constexpr InternalFormat compressed(GLenum name, gpu::Format layout, Features needs) {
  return {name, layout, GL_NONE, {}, needs, {}, {}, any_api};
}

// Where several rows would do, the first one counts. The last columns are: sized, unsized, renderable and
// filterable.
constexpr InternalFormat kNamedFormats[] = {
    {GL_RGBA8, rgba8, GL_RGBA, {GL_UNSIGNED_BYTE}, es30, any_api, es30 | OES_rgb8_rgba8, any_api},
    {GL_RGB8, rgb8, GL_RGB, {GL_UNSIGNED_BYTE, kTenBitType}, es30, any_api, es30 | OES_rgb8_rgba8, any_api},
    {GL_RG8, rg8, GL_RG, {GL_UNSIGNED_BYTE}, kRg, EXT_texture_rg, kRg, any_api},
    {GL_R8, r8, GL_RED, {GL_UNSIGNED_BYTE}, kRg, EXT_texture_rg, kRg, any_api},
    {GL_BGRA8_EXT, bgra8, GL_BGRA_EXT, {GL_UNSIGNED_BYTE}, kBgra, kBgra, kBgra, any_api},
    {GL_BGRA_EXT, bgra8, GL_BGRA_EXT, {GL_UNSIGNED_BYTE}, kBgra, {}, kBgra, any_api},
    {GL_RGB565,
     rgb565,
     GL_RGB,
     {GL_UNSIGNED_SHORT_5_6_5, GL_UNSIGNED_BYTE, kTenBitType},
     es30,
     any_api,
     any_api,
     any_api},
    {GL_RGBA4,
     rgba4,
     GL_RGBA,
     {GL_UNSIGNED_SHORT_4_4_4_4, GL_UNSIGNED_BYTE},
     es30,
     any_api,
     any_api,
     any_api},
    {GL_RGB5_A1,
     rgb5_a1,
     GL_RGBA,
     {GL_UNSIGNED_SHORT_5_5_5_1, GL_UNSIGNED_BYTE, kTenBitType},
     es30,
     any_api,
     any_api,
     any_api},
    {GL_RGB10_A2, rgb10_a2, GL_RGBA, {kTenBitType}, es30, kTenBits, es30, any_api},
    {GL_SRGB8_ALPHA8, srgba8, GL_RGBA, {GL_UNSIGNED_BYTE}, es30, {}, es30, any_api},
    // Only from EGL.
    {GL_RGB10_A2, rgb10_x2, GL_RGB, {kTenBitType}, {}, {}, es30, any_api},
    {GL_RGB10, rgb10_x2, GL_RGB, {kTenBitType}, kRequired | kStorage | desktop, kTenBits, desktop, any_api},
    {GL_SRGB8, srgb8, GL_RGB, {GL_UNSIGNED_BYTE}, es30, {}, desktop, any_api},
    {GL_SRGB8_ALPHA8, srgba8, GL_SRGB_ALPHA, {GL_UNSIGNED_BYTE}, {}, EXT_sRGB, EXT_sRGB, any_api},
    {GL_SRGB8, srgb8, GL_SRGB, {GL_UNSIGNED_BYTE}, {}, EXT_sRGB, {}, any_api},

    {GL_ALPHA8_EXT, a8, GL_ALPHA, {GL_UNSIGNED_BYTE}, kStorage | kRequired, any_api, {}, any_api},
    {GL_LUMINANCE8_EXT, l8, GL_LUMINANCE, {GL_UNSIGNED_BYTE}, kStorage | kRequired, any_api, {}, any_api},
    {GL_LUMINANCE8_ALPHA8_EXT,
     la8,
     GL_LUMINANCE_ALPHA,
     {GL_UNSIGNED_BYTE},
     kStorage | kRequired,
     any_api,
     {},
     any_api},
    {GL_LUMINANCE4_ALPHA4, la8, GL_LUMINANCE_ALPHA, {GL_UNSIGNED_BYTE}, kRequired, {}, {}, any_api},
    {GL_ALPHA16F_EXT, a16f, GL_ALPHA, {GL_HALF_FLOAT}, kStorage, kHalf, {}, kHalfLinear},
    {GL_LUMINANCE16F_EXT, l16f, GL_LUMINANCE, {GL_HALF_FLOAT}, kStorage, kHalf, {}, kHalfLinear},
    {GL_LUMINANCE_ALPHA16F_EXT, la16f, GL_LUMINANCE_ALPHA, {GL_HALF_FLOAT}, kStorage, kHalf, {}, kHalfLinear},
    {GL_ALPHA32F_EXT, a32f, GL_ALPHA, {GL_FLOAT}, kStorage, kFloat, {}, kFloatLinear},
    {GL_LUMINANCE32F_EXT, l32f, GL_LUMINANCE, {GL_FLOAT}, kStorage, kFloat, {}, kFloatLinear},
    {GL_LUMINANCE_ALPHA32F_EXT, la32f, GL_LUMINANCE_ALPHA, {GL_FLOAT}, kStorage, kFloat, {}, kFloatLinear},

    {GL_R8_SNORM, r8_snorm, GL_RED, {GL_BYTE}, es30, {}, desktop, any_api},
    {GL_RG8_SNORM, rg8_snorm, GL_RG, {GL_BYTE}, es30, {}, desktop, any_api},
    {GL_RGB8_SNORM, rgb8_snorm, GL_RGB, {GL_BYTE}, es30, {}, desktop, any_api},
    {GL_RGBA8_SNORM, rgba8_snorm, GL_RGBA, {GL_BYTE}, es30, {}, desktop, any_api},
    {GL_R16_EXT, r16, GL_RED, {GL_UNSIGNED_SHORT}, kNorm16, {}, kNorm16, any_api},
    {GL_RG16_EXT, rg16, GL_RG, {GL_UNSIGNED_SHORT}, kNorm16, {}, kNorm16, any_api},
    {GL_RGB16_EXT, rgb16, GL_RGB, {GL_UNSIGNED_SHORT}, kNorm16, {}, desktop, any_api},
    {GL_RGBA16_EXT, rgba16, GL_RGBA, {GL_UNSIGNED_SHORT}, kNorm16, {}, kNorm16, any_api},
    {GL_R16_SNORM_EXT, r16_snorm, GL_RED, {GL_SHORT}, kNorm16, {}, desktop, any_api},
    {GL_RG16_SNORM_EXT, rg16_snorm, GL_RG, {GL_SHORT}, kNorm16, {}, desktop, any_api},
    {GL_RGB16_SNORM_EXT, rgb16_snorm, GL_RGB, {GL_SHORT}, kNorm16, {}, desktop, any_api},
    {GL_RGBA16_SNORM_EXT, rgba16_snorm, GL_RGBA, {GL_SHORT}, kNorm16, {}, desktop, any_api},

    {GL_R16F, r16f, GL_RED, {GL_HALF_FLOAT, GL_FLOAT}, es30, kHalf, kHalfTarget, kHalfLinear},
    {GL_RG16F, rg16f, GL_RG, {GL_HALF_FLOAT, GL_FLOAT}, es30, kHalf, kHalfTarget, kHalfLinear},
    {GL_RGB16F,
     rgb16f,
     GL_RGB,
     {GL_HALF_FLOAT, GL_FLOAT},
     es30,
     kHalf,
     EXT_color_buffer_half_float | desktop,
     kHalfLinear},
    {GL_RGBA16F, rgba16f, GL_RGBA, {GL_HALF_FLOAT, GL_FLOAT}, es30, kHalf, kHalfTarget, kHalfLinear},
    {GL_R32F, r32f, GL_RED, {GL_FLOAT}, es30, kFloat, kFloatTarget, kFloatLinear},
    {GL_RG32F, rg32f, GL_RG, {GL_FLOAT}, es30, kFloat, kFloatTarget, kFloatLinear},
    {GL_RGB32F, rgb32f, GL_RGB, {GL_FLOAT}, es30, kFloat, desktop, kFloatLinear},
    {GL_RGBA32F, rgba32f, GL_RGBA, {GL_FLOAT}, es30, kFloat, kFloatTarget, kFloatLinear},
    {GL_R11F_G11F_B10F,
     rg11_b10f,
     GL_RGB,
     {GL_UNSIGNED_INT_10F_11F_11F_REV, GL_HALF_FLOAT, GL_FLOAT},
     es30,
     {},
     kFloatTarget,
     any_api},
    {GL_RGB9_E5,
     rgb9_e5,
     GL_RGB,
     {GL_UNSIGNED_INT_5_9_9_9_REV, GL_HALF_FLOAT, GL_FLOAT},
     es30,
     {},
     EXT_texture_shared_exponent,
     any_api},

    {GL_R8UI, r8ui, GL_RED_INTEGER, {GL_UNSIGNED_BYTE}, es30, {}, es30, {}},
    {GL_RG8UI, rg8ui, GL_RG_INTEGER, {GL_UNSIGNED_BYTE}, es30, {}, es30, {}},
    {GL_RGB8UI, rgb8ui, GL_RGB_INTEGER, {GL_UNSIGNED_BYTE}, es30, {}, desktop, {}},
    {GL_RGBA8UI, rgba8ui, GL_RGBA_INTEGER, {GL_UNSIGNED_BYTE}, es30, {}, es30, {}},
    {GL_R8I, r8i, GL_RED_INTEGER, {GL_BYTE}, es30, {}, es30, {}},
    {GL_RG8I, rg8i, GL_RG_INTEGER, {GL_BYTE}, es30, {}, es30, {}},
    {GL_RGB8I, rgb8i, GL_RGB_INTEGER, {GL_BYTE}, es30, {}, desktop, {}},
    {GL_RGBA8I, rgba8i, GL_RGBA_INTEGER, {GL_BYTE}, es30, {}, es30, {}},
    {GL_R16UI, r16ui, GL_RED_INTEGER, {GL_UNSIGNED_SHORT}, es30, {}, es30, {}},
    {GL_RG16UI, rg16ui, GL_RG_INTEGER, {GL_UNSIGNED_SHORT}, es30, {}, es30, {}},
    {GL_RGB16UI, rgb16ui, GL_RGB_INTEGER, {GL_UNSIGNED_SHORT}, es30, {}, desktop, {}},
    {GL_RGBA16UI, rgba16ui, GL_RGBA_INTEGER, {GL_UNSIGNED_SHORT}, es30, {}, es30, {}},
    {GL_R16I, r16i, GL_RED_INTEGER, {GL_SHORT}, es30, {}, es30, {}},
    {GL_RG16I, rg16i, GL_RG_INTEGER, {GL_SHORT}, es30, {}, es30, {}},
    {GL_RGB16I, rgb16i, GL_RGB_INTEGER, {GL_SHORT}, es30, {}, desktop, {}},
    {GL_RGBA16I, rgba16i, GL_RGBA_INTEGER, {GL_SHORT}, es30, {}, es30, {}},
    {GL_R32UI, r32ui, GL_RED_INTEGER, {GL_UNSIGNED_INT}, es30, {}, es30, {}},
    {GL_RG32UI, rg32ui, GL_RG_INTEGER, {GL_UNSIGNED_INT}, es30, {}, es30, {}},
    {GL_RGB32UI, rgb32ui, GL_RGB_INTEGER, {GL_UNSIGNED_INT}, es30, {}, desktop, {}},
    {GL_RGBA32UI, rgba32ui, GL_RGBA_INTEGER, {GL_UNSIGNED_INT}, es30, {}, es30, {}},
    {GL_R32I, r32i, GL_RED_INTEGER, {GL_INT}, es30, {}, es30, {}},
    {GL_RG32I, rg32i, GL_RG_INTEGER, {GL_INT}, es30, {}, es30, {}},
    {GL_RGB32I, rgb32i, GL_RGB_INTEGER, {GL_INT}, es30, {}, desktop, {}},
    {GL_RGBA32I, rgba32i, GL_RGBA_INTEGER, {GL_INT}, es30, {}, es30, {}},
    {GL_RGB10_A2UI, rgb10_a2ui, GL_RGBA_INTEGER, {kTenBitType}, es30, {}, es30, {}},

    {GL_DEPTH_COMPONENT16,
     d16,
     GL_DEPTH_COMPONENT,
     {GL_UNSIGNED_SHORT, GL_UNSIGNED_INT},
     es30,
     OES_depth_texture,
     any_api,
     desktop},
    {GL_DEPTH_COMPONENT24,
     d24,
     GL_DEPTH_COMPONENT,
     {GL_UNSIGNED_INT},
     es30,
     OES_depth_texture,
     es30 | OES_depth24,
     desktop},
    {GL_DEPTH_COMPONENT32F, d32f, GL_DEPTH_COMPONENT, {GL_FLOAT}, es30, {}, es30, desktop},
    {GL_DEPTH_COMPONENT32, d32, GL_DEPTH_COMPONENT, {GL_UNSIGNED_INT}, desktop, {}, desktop, desktop},
    {GL_DEPTH24_STENCIL8,
     d24_s8,
     GL_DEPTH_STENCIL,
     {GL_UNSIGNED_INT_24_8},
     es30,
     OES_depth_texture,
     es30 | OES_packed_depth_stencil,
     desktop},
    {GL_DEPTH32F_STENCIL8,
     d32f_s8,
     GL_DEPTH_STENCIL,
     {GL_FLOAT_32_UNSIGNED_INT_24_8_REV},
     es30,
     {},
     es30,
     desktop},
    {GL_STENCIL_INDEX8,
     s8,
     GL_STENCIL_INDEX,
     {GL_UNSIGNED_BYTE},
     OES_texture_stencil8 | desktop,
     {},
     any_api,
     {}},

    compressed(GL_COMPRESSED_RGB8_ETC2, etc2_rgb8, es30),
    compressed(GL_COMPRESSED_SRGB8_ETC2, etc2_srgb8, es30),
    compressed(GL_COMPRESSED_RGB8_PUNCHTHROUGH_ALPHA1_ETC2, etc2_rgb8_a1, es30),
    compressed(GL_COMPRESSED_SRGB8_PUNCHTHROUGH_ALPHA1_ETC2, etc2_srgb8_a1, es30),
    compressed(GL_COMPRESSED_RGBA8_ETC2_EAC, etc2_rgba8, es30),
    compressed(GL_COMPRESSED_SRGB8_ALPHA8_ETC2_EAC, etc2_srgba8, es30),
    compressed(GL_COMPRESSED_R11_EAC, eac_r11, es30),
    compressed(GL_COMPRESSED_SIGNED_R11_EAC, eac_r11_snorm, es30),
    compressed(GL_COMPRESSED_RG11_EAC, eac_rg11, es30),
    compressed(GL_COMPRESSED_SIGNED_RG11_EAC, eac_rg11_snorm, es30),
    compressed(GL_ETC1_RGB8_OES, etc2_rgb8, OES_compressed_ETC1_RGB8_texture),
    compressed(GL_COMPRESSED_RGB_S3TC_DXT1_EXT, bc1_rgb, kDxt1),
    compressed(GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, bc1_rgba, kDxt1),
    compressed(GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, bc2, EXT_texture_compression_s3tc),
    compressed(GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, bc3, EXT_texture_compression_s3tc),
    compressed(GL_COMPRESSED_SRGB_S3TC_DXT1_EXT, bc1_srgb, kSrgbS3tc),
    compressed(GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT, bc1_srgba, kSrgbS3tc),
    compressed(GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT, bc2_srgb, kSrgbS3tc),
    compressed(GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT, bc3_srgb, kSrgbS3tc),
    compressed(GL_COMPRESSED_RED_RGTC1, bc4, kRgtc),
    compressed(GL_COMPRESSED_SIGNED_RED_RGTC1, bc4_snorm, kRgtc),
    compressed(GL_COMPRESSED_RG_RGTC2, bc5, kRgtc),
    compressed(GL_COMPRESSED_SIGNED_RG_RGTC2, bc5_snorm, kRgtc),
    compressed(GL_COMPRESSED_RGBA_BPTC_UNORM, bc7, bptc),
    compressed(GL_COMPRESSED_SRGB_ALPHA_BPTC_UNORM, bc7_srgb, bptc),
    compressed(GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT, bc6h_signed, bptc),
    compressed(GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT, bc6h, bptc),
};

constexpr auto kInternalFormats = [] {
  std::array<InternalFormat, std::size(kNamedFormats) + 2 * gpu::kAstcBlockSizes + std::size(kLegacyFormats)>
      rows{};
  auto next = std::copy(std::begin(kNamedFormats), std::end(kNamedFormats), rows.begin());
  for (const GLenum first : {GL_COMPRESSED_RGBA_ASTC_4x4, GL_COMPRESSED_SRGB8_ALPHA8_ASTC_4x4}) {
    for (uint32_t size = 0; size < gpu::kAstcBlockSizes; ++size) {
      *next++ = compressed(first + size, gpu::astc_format(size, first != GL_COMPRESSED_RGBA_ASTC_4x4),
                           KHR_texture_compression_astc_ldr);
    }
  }
  std::ranges::copy(kLegacyFormats, next);
  return rows;
}();

using enum FormatChoice::Kind;

constexpr FormatChoice kCoreChoices[] = {
    {GL_RED, GL_R8, unsized},
    {GL_RG, GL_RG8, unsized},
    {GL_RGB, GL_RGB8, unsized},
    {GL_RGBA, GL_RGBA8, unsized},
    {GL_BGRA, GL_RGBA8, unsized},  // Not in GL 4.6's tables, but Khronos's tests of it need it.
    {GL_SRGB, GL_SRGB8, unsized},
    {GL_SRGB_ALPHA, GL_SRGB8_ALPHA8, unsized},
    {GL_RED_SNORM, GL_R8_SNORM, unsized},
    {GL_RG_SNORM, GL_RG8_SNORM, unsized},
    {GL_RGB_SNORM, GL_RGB8_SNORM, unsized},
    {GL_RGBA_SNORM, GL_RGBA8_SNORM, unsized},
    {GL_DEPTH_COMPONENT, GL_DEPTH_COMPONENT24, unsized},
    {GL_DEPTH_STENCIL, GL_DEPTH24_STENCIL8, unsized},
    {GL_STENCIL_INDEX, GL_STENCIL_INDEX8, unsized},
    {GL_R3_G3_B2, GL_RGB565, sized},
    {GL_RGB4, GL_RGB565, sized},
    {GL_RGB5, GL_RGB565, sized},
    {GL_RGB12, GL_RGB16, sized},
    {GL_RGBA2, GL_RGBA4, sized},
    {GL_RGBA12, GL_RGBA16, sized},
    {GL_STENCIL_INDEX1, GL_STENCIL_INDEX8, sized},
    {GL_STENCIL_INDEX4, GL_STENCIL_INDEX8, sized},
    {GL_STENCIL_INDEX16, GL_STENCIL_INDEX8, sized},
    {GL_COMPRESSED_RED, GL_R8, generic_compressed},
    {GL_COMPRESSED_RG, GL_RG8, generic_compressed},
    {GL_COMPRESSED_RGB, GL_RGB8, generic_compressed},
    {GL_COMPRESSED_RGBA, GL_RGBA8, generic_compressed},
    {GL_COMPRESSED_SRGB, GL_SRGB8, generic_compressed},
    {GL_COMPRESSED_SRGB_ALPHA, GL_SRGB8_ALPHA8, generic_compressed},
};

constexpr auto kChoices = [] {
  std::array<FormatChoice, std::size(kCoreChoices) + std::size(kLegacyChoices)> rows{};
  std::ranges::copy(kLegacyChoices, std::ranges::copy(kCoreChoices, rows.begin()).out);
  return rows;
}();

}  // namespace

std::span<const InternalFormat> internal_formats() {
  return kInternalFormats;
}

std::span<const FormatChoice> format_choices() {
  return kChoices;
}

}  // namespace paneless::gl
