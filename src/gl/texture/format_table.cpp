#include "gl/texture/formats.h"

namespace paneless::gl {
namespace {

using enum gpu::Format;

constexpr Features kRg = es30 | EXT_texture_rg;
constexpr Features kBgra = EXT_texture_format_BGRA8888;
constexpr Features kNorm16 = EXT_texture_norm16;
constexpr Features kHalf = OES_texture_half_float;
constexpr Features kHalfLinear = es30 | OES_texture_half_float_linear;
constexpr Features kHalfTarget = EXT_color_buffer_half_float | EXT_color_buffer_float;
constexpr Features kFloat = OES_texture_float;
constexpr Features kFloatLinear = OES_texture_float_linear;
constexpr Features kFloatTarget = EXT_color_buffer_float;
constexpr Features kDxt1 = EXT_texture_compression_dxt1 | EXT_texture_compression_s3tc;

constexpr InternalFormat compressed(GLenum name, gpu::Format layout, Features needs) {
  return {name, layout, GL_NONE, {}, needs, {}, {}, any_api};
}

// Where several rows would do, the first one counts. The last columns are: sized, unsized, renderable and
// filterable.
constexpr InternalFormat kInternalFormats[] = {
    {GL_RGBA8, rgba8, GL_RGBA, {GL_UNSIGNED_BYTE}, es30, any_api, es30 | OES_rgb8_rgba8, any_api},
    {GL_RGB8, rgb8, GL_RGB, {GL_UNSIGNED_BYTE}, es30, any_api, es30 | OES_rgb8_rgba8, any_api},
    {GL_RG8, rg8, GL_RG, {GL_UNSIGNED_BYTE}, kRg, EXT_texture_rg, kRg, any_api},
    {GL_R8, r8, GL_RED, {GL_UNSIGNED_BYTE}, kRg, EXT_texture_rg, kRg, any_api},
    {GL_BGRA8_EXT, bgra8, GL_BGRA_EXT, {GL_UNSIGNED_BYTE}, kBgra, kBgra, kBgra, any_api},
    {GL_BGRA_EXT, bgra8, GL_BGRA_EXT, {GL_UNSIGNED_BYTE}, kBgra, {}, kBgra, any_api},
    {GL_RGB565, rgb565, GL_RGB, {GL_UNSIGNED_SHORT_5_6_5, GL_UNSIGNED_BYTE}, es30, any_api, any_api, any_api},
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
     {GL_UNSIGNED_SHORT_5_5_5_1, GL_UNSIGNED_BYTE, GL_UNSIGNED_INT_2_10_10_10_REV},
     es30,
     any_api,
     any_api,
     any_api},
    {GL_RGB10_A2, rgb10_a2, GL_RGBA, {GL_UNSIGNED_INT_2_10_10_10_REV}, es30, {}, es30, any_api},
    {GL_SRGB8_ALPHA8, srgba8, GL_RGBA, {GL_UNSIGNED_BYTE}, es30, {}, es30, any_api},
    {GL_RGB10_A2, rgb10_x2, GL_RGB, {GL_UNSIGNED_INT_2_10_10_10_REV}, {}, {}, es30, any_api},  // Only from
                                                                                               // EGL.
    {GL_SRGB8, srgb8, GL_RGB, {GL_UNSIGNED_BYTE}, es30, {}, {}, any_api},

    {GL_ALPHA8_EXT, a8, GL_ALPHA, {GL_UNSIGNED_BYTE}, {}, any_api, {}, any_api},
    {GL_LUMINANCE8_EXT, l8, GL_LUMINANCE, {GL_UNSIGNED_BYTE}, {}, any_api, {}, any_api},
    {GL_LUMINANCE8_ALPHA8_EXT, la8, GL_LUMINANCE_ALPHA, {GL_UNSIGNED_BYTE}, {}, any_api, {}, any_api},
    {GL_ALPHA16F_EXT, a16f, GL_ALPHA, {GL_HALF_FLOAT}, {}, kHalf, {}, kHalfLinear},
    {GL_LUMINANCE16F_EXT, l16f, GL_LUMINANCE, {GL_HALF_FLOAT}, {}, kHalf, {}, kHalfLinear},
    {GL_LUMINANCE_ALPHA16F_EXT, la16f, GL_LUMINANCE_ALPHA, {GL_HALF_FLOAT}, {}, kHalf, {}, kHalfLinear},
    {GL_ALPHA32F_EXT, a32f, GL_ALPHA, {GL_FLOAT}, {}, kFloat, {}, kFloatLinear},
    {GL_LUMINANCE32F_EXT, l32f, GL_LUMINANCE, {GL_FLOAT}, {}, kFloat, {}, kFloatLinear},
    {GL_LUMINANCE_ALPHA32F_EXT, la32f, GL_LUMINANCE_ALPHA, {GL_FLOAT}, {}, kFloat, {}, kFloatLinear},

    {GL_R8_SNORM, r8_snorm, GL_RED, {GL_BYTE}, es30, {}, {}, any_api},
    {GL_RG8_SNORM, rg8_snorm, GL_RG, {GL_BYTE}, es30, {}, {}, any_api},
    {GL_RGB8_SNORM, rgb8_snorm, GL_RGB, {GL_BYTE}, es30, {}, {}, any_api},
    {GL_RGBA8_SNORM, rgba8_snorm, GL_RGBA, {GL_BYTE}, es30, {}, {}, any_api},
    {GL_R16_EXT, r16, GL_RED, {GL_UNSIGNED_SHORT}, kNorm16, {}, kNorm16, any_api},
    {GL_RG16_EXT, rg16, GL_RG, {GL_UNSIGNED_SHORT}, kNorm16, {}, kNorm16, any_api},
    {GL_RGB16_EXT, rgb16, GL_RGB, {GL_UNSIGNED_SHORT}, kNorm16, {}, {}, any_api},
    {GL_RGBA16_EXT, rgba16, GL_RGBA, {GL_UNSIGNED_SHORT}, kNorm16, {}, kNorm16, any_api},
    {GL_R16_SNORM_EXT, r16_snorm, GL_RED, {GL_SHORT}, kNorm16, {}, {}, any_api},
    {GL_RG16_SNORM_EXT, rg16_snorm, GL_RG, {GL_SHORT}, kNorm16, {}, {}, any_api},
    {GL_RGB16_SNORM_EXT, rgb16_snorm, GL_RGB, {GL_SHORT}, kNorm16, {}, {}, any_api},
    {GL_RGBA16_SNORM_EXT, rgba16_snorm, GL_RGBA, {GL_SHORT}, kNorm16, {}, {}, any_api},

    {GL_R16F, r16f, GL_RED, {GL_HALF_FLOAT, GL_FLOAT}, es30, kHalf, kHalfTarget, kHalfLinear},
    {GL_RG16F, rg16f, GL_RG, {GL_HALF_FLOAT, GL_FLOAT}, es30, kHalf, kHalfTarget, kHalfLinear},
    {GL_RGB16F,
     rgb16f,
     GL_RGB,
     {GL_HALF_FLOAT, GL_FLOAT},
     es30,
     kHalf,
     EXT_color_buffer_half_float,
     kHalfLinear},
    {GL_RGBA16F, rgba16f, GL_RGBA, {GL_HALF_FLOAT, GL_FLOAT}, es30, kHalf, kHalfTarget, kHalfLinear},
    {GL_R32F, r32f, GL_RED, {GL_FLOAT}, es30, kFloat, kFloatTarget, kFloatLinear},
    {GL_RG32F, rg32f, GL_RG, {GL_FLOAT}, es30, kFloat, kFloatTarget, kFloatLinear},
    {GL_RGB32F, rgb32f, GL_RGB, {GL_FLOAT}, es30, kFloat, {}, kFloatLinear},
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
     {},
     any_api},

    {GL_R8UI, r8ui, GL_RED_INTEGER, {GL_UNSIGNED_BYTE}, es30, {}, es30, {}},
    {GL_RG8UI, rg8ui, GL_RG_INTEGER, {GL_UNSIGNED_BYTE}, es30, {}, es30, {}},
    {GL_RGB8UI, rgb8ui, GL_RGB_INTEGER, {GL_UNSIGNED_BYTE}, es30, {}, {}, {}},
    {GL_RGBA8UI, rgba8ui, GL_RGBA_INTEGER, {GL_UNSIGNED_BYTE}, es30, {}, es30, {}},
    {GL_R8I, r8i, GL_RED_INTEGER, {GL_BYTE}, es30, {}, es30, {}},
    {GL_RG8I, rg8i, GL_RG_INTEGER, {GL_BYTE}, es30, {}, es30, {}},
    {GL_RGB8I, rgb8i, GL_RGB_INTEGER, {GL_BYTE}, es30, {}, {}, {}},
    {GL_RGBA8I, rgba8i, GL_RGBA_INTEGER, {GL_BYTE}, es30, {}, es30, {}},
    {GL_R16UI, r16ui, GL_RED_INTEGER, {GL_UNSIGNED_SHORT}, es30, {}, es30, {}},
    {GL_RG16UI, rg16ui, GL_RG_INTEGER, {GL_UNSIGNED_SHORT}, es30, {}, es30, {}},
    {GL_RGB16UI, rgb16ui, GL_RGB_INTEGER, {GL_UNSIGNED_SHORT}, es30, {}, {}, {}},
    {GL_RGBA16UI, rgba16ui, GL_RGBA_INTEGER, {GL_UNSIGNED_SHORT}, es30, {}, es30, {}},
    {GL_R16I, r16i, GL_RED_INTEGER, {GL_SHORT}, es30, {}, es30, {}},
    {GL_RG16I, rg16i, GL_RG_INTEGER, {GL_SHORT}, es30, {}, es30, {}},
    {GL_RGB16I, rgb16i, GL_RGB_INTEGER, {GL_SHORT}, es30, {}, {}, {}},
    {GL_RGBA16I, rgba16i, GL_RGBA_INTEGER, {GL_SHORT}, es30, {}, es30, {}},
    {GL_R32UI, r32ui, GL_RED_INTEGER, {GL_UNSIGNED_INT}, es30, {}, es30, {}},
    {GL_RG32UI, rg32ui, GL_RG_INTEGER, {GL_UNSIGNED_INT}, es30, {}, es30, {}},
    {GL_RGB32UI, rgb32ui, GL_RGB_INTEGER, {GL_UNSIGNED_INT}, es30, {}, {}, {}},
    {GL_RGBA32UI, rgba32ui, GL_RGBA_INTEGER, {GL_UNSIGNED_INT}, es30, {}, es30, {}},
    {GL_R32I, r32i, GL_RED_INTEGER, {GL_INT}, es30, {}, es30, {}},
    {GL_RG32I, rg32i, GL_RG_INTEGER, {GL_INT}, es30, {}, es30, {}},
    {GL_RGB32I, rgb32i, GL_RGB_INTEGER, {GL_INT}, es30, {}, {}, {}},
    {GL_RGBA32I, rgba32i, GL_RGBA_INTEGER, {GL_INT}, es30, {}, es30, {}},
    {GL_RGB10_A2UI, rgb10_a2ui, GL_RGBA_INTEGER, {GL_UNSIGNED_INT_2_10_10_10_REV}, es30, {}, es30, {}},

    {GL_DEPTH_COMPONENT16,
     d16,
     GL_DEPTH_COMPONENT,
     {GL_UNSIGNED_SHORT, GL_UNSIGNED_INT},
     es30,
     OES_depth_texture,
     any_api,
     {}},
    {GL_DEPTH_COMPONENT24,
     d24,
     GL_DEPTH_COMPONENT,
     {GL_UNSIGNED_INT},
     es30,
     OES_depth_texture,
     es30 | OES_depth24,
     {}},
    {GL_DEPTH_COMPONENT32F, d32f, GL_DEPTH_COMPONENT, {GL_FLOAT}, es30, {}, es30, {}},
    {GL_DEPTH24_STENCIL8,
     d24_s8,
     GL_DEPTH_STENCIL,
     {GL_UNSIGNED_INT_24_8},
     es30,
     OES_depth_texture,
     es30 | OES_packed_depth_stencil,
     {}},
    {GL_DEPTH32F_STENCIL8,
     d32f_s8,
     GL_DEPTH_STENCIL,
     {GL_FLOAT_32_UNSIGNED_INT_24_8_REV},
     es30,
     {},
     es30,
     {}},
    {GL_STENCIL_INDEX8, s8, GL_STENCIL_INDEX, {GL_UNSIGNED_BYTE}, OES_texture_stencil8, {}, any_api, {}},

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
};

}  // namespace

std::span<const InternalFormat> internal_formats() {
  return kInternalFormats;
}

}  // namespace paneless::gl
