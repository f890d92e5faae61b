// The alpha, luminance and intensity formats: GL 4.6 compatibility tables 8.18 to 8.20. Each is stored as
// red, or else as RGBA, so that its channels lie where a draw writes them. A view then spreads them.
#pragma once

#include "gl/texture/formats.h"

namespace paneless::gl {

// clang-format off
#define PANELESS_FAMILY(alpha, luminance, luminance_alpha, intensity, channel, type, filterable)                         \
  {alpha,           gpu::Format::rgba##channel, GL_ALPHA,           {type}, compat, {}, compat, filterable}, \
  {luminance,       gpu::Format::r##channel,    GL_LUMINANCE,       {type}, compat, {}, compat, filterable}, \
  {luminance_alpha, gpu::Format::rgba##channel, GL_LUMINANCE_ALPHA, {type}, compat, {}, compat, filterable}, \
  {intensity,       gpu::Format::r##channel,    GL_INTENSITY,       {type}, compat, {}, compat, filterable}
#define PANELESS_SUFFIXED(suffix, channel, type, filterable) \
  PANELESS_FAMILY(GL_ALPHA##suffix, GL_LUMINANCE##suffix, GL_LUMINANCE_ALPHA##suffix, GL_INTENSITY##suffix, channel, type, filterable)
#define PANELESS_NORMALIZED(suffix, bits, channel, type) \
  PANELESS_FAMILY(GL_ALPHA##suffix, GL_LUMINANCE##suffix, GL_LUMINANCE##bits##_ALPHA##suffix, GL_INTENSITY##suffix, channel, type, any_api)

inline constexpr InternalFormat kLegacyFormats[] = {
    PANELESS_NORMALIZED(8,        8,  8,        GL_UNSIGNED_BYTE),
    PANELESS_NORMALIZED(16,       16, 16,       GL_UNSIGNED_SHORT),
    PANELESS_NORMALIZED(8_SNORM,  8,  8_snorm,  GL_BYTE),
    PANELESS_NORMALIZED(16_SNORM, 16, 16_snorm, GL_SHORT),
    PANELESS_SUFFIXED(16F_ARB,  16f,  GL_HALF_FLOAT,     any_api),
    PANELESS_SUFFIXED(32F_ARB,  32f,  GL_FLOAT,          any_api),
    PANELESS_SUFFIXED(8UI_EXT,  8ui,  GL_UNSIGNED_BYTE,  {}),
    PANELESS_SUFFIXED(8I_EXT,   8i,   GL_BYTE,           {}),
    PANELESS_SUFFIXED(16UI_EXT, 16ui, GL_UNSIGNED_SHORT, {}),
    PANELESS_SUFFIXED(16I_EXT,  16i,  GL_SHORT,          {}),
    PANELESS_SUFFIXED(32UI_EXT, 32ui, GL_UNSIGNED_INT,   {}),
    PANELESS_SUFFIXED(32I_EXT,  32i,  GL_INT,            {}),
    {GL_SLUMINANCE8,        gpu::Format::srgb8,  GL_LUMINANCE,       {GL_UNSIGNED_BYTE}, compat, {}, {}, any_api},
    {GL_SLUMINANCE8_ALPHA8, gpu::Format::srgba8, GL_LUMINANCE_ALPHA, {GL_UNSIGNED_BYTE}, compat, {}, {}, any_api},
};

#undef PANELESS_NORMALIZED
#undef PANELESS_SUFFIXED
#undef PANELESS_FAMILY

#define PANELESS_CHOICE(name, chosen, kind) {name, chosen, FormatChoice::Kind::kind, compat}
#define PANELESS_CHOICES(base, eight, snorm)                                                      \
  PANELESS_CHOICE(GL_##base, eight, unsized), PANELESS_CHOICE(GL_##base##_SNORM, snorm, unsized), \
  PANELESS_CHOICE(GL_COMPRESSED_##base, eight, generic_compressed)
#define PANELESS_ONE_CHANNEL(base)                                                                         \
  PANELESS_CHOICES(base, GL_##base##8, GL_##base##8_SNORM),                                                \
  PANELESS_CHOICE(GL_##base##4, GL_##base##8, sized), PANELESS_CHOICE(GL_##base##12, GL_##base##16, sized)

inline constexpr FormatChoice kLegacyChoices[] = {
    PANELESS_ONE_CHANNEL(ALPHA),
    PANELESS_ONE_CHANNEL(LUMINANCE),
    PANELESS_ONE_CHANNEL(INTENSITY),
    PANELESS_CHOICES(LUMINANCE_ALPHA, GL_LUMINANCE8_ALPHA8, GL_LUMINANCE8_ALPHA8_SNORM),
    PANELESS_CHOICE(GL_LUMINANCE4_ALPHA4,           GL_LUMINANCE8_ALPHA8,   sized),
    PANELESS_CHOICE(GL_LUMINANCE6_ALPHA2,           GL_LUMINANCE8_ALPHA8,   sized),
    PANELESS_CHOICE(GL_LUMINANCE12_ALPHA4,          GL_LUMINANCE16_ALPHA16, sized),
    PANELESS_CHOICE(GL_LUMINANCE12_ALPHA12,         GL_LUMINANCE16_ALPHA16, sized),
    PANELESS_CHOICE(GL_SLUMINANCE,                  GL_SLUMINANCE8,         unsized),
    PANELESS_CHOICE(GL_SLUMINANCE_ALPHA,            GL_SLUMINANCE8_ALPHA8,  unsized),
    PANELESS_CHOICE(GL_COMPRESSED_SLUMINANCE,       GL_SLUMINANCE8,         generic_compressed),
    PANELESS_CHOICE(GL_COMPRESSED_SLUMINANCE_ALPHA, GL_SLUMINANCE8_ALPHA8,  generic_compressed),
    PANELESS_CHOICE(1, GL_LUMINANCE8,        component_count),
    PANELESS_CHOICE(2, GL_LUMINANCE8_ALPHA8, component_count),
    PANELESS_CHOICE(3, GL_RGB8,              component_count),
    PANELESS_CHOICE(4, GL_RGBA8,             component_count),
};

#undef PANELESS_ONE_CHANNEL
#undef PANELESS_CHOICES
#undef PANELESS_CHOICE
// clang-format on

}  // namespace paneless::gl
