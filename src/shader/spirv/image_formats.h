#pragma once

#include <array>

#include "shader/spirv/enums.h"

namespace paneless::shader {

// In the order of ImageFormat.
inline constexpr std::array kImageFormats = {
    spv::ImageFormatUnknown,     spv::ImageFormatRgba32f,      spv::ImageFormatRgba16f,
    spv::ImageFormatR32f,        spv::ImageFormatRgba8,        spv::ImageFormatRgba8Snorm,
    spv::ImageFormatRgba32i,     spv::ImageFormatRgba16i,      spv::ImageFormatRgba8i,
    spv::ImageFormatR32i,        spv::ImageFormatRgba32ui,     spv::ImageFormatRgba16ui,
    spv::ImageFormatRgba8ui,     spv::ImageFormatR32ui,        spv::ImageFormatRg32f,
    spv::ImageFormatRg16f,       spv::ImageFormatR11fG11fB10f, spv::ImageFormatR16f,
    spv::ImageFormatRgba16,      spv::ImageFormatRgb10A2,      spv::ImageFormatRg16,
    spv::ImageFormatRg8,         spv::ImageFormatR16,          spv::ImageFormatR8,
    spv::ImageFormatRgba16Snorm, spv::ImageFormatRg16Snorm,    spv::ImageFormatRg8Snorm,
    spv::ImageFormatR16Snorm,    spv::ImageFormatR8Snorm,      spv::ImageFormatRg32i,
    spv::ImageFormatRg16i,       spv::ImageFormatRg8i,         spv::ImageFormatR16i,
    spv::ImageFormatR8i,         spv::ImageFormatRgb10a2ui,    spv::ImageFormatRg32ui,
    spv::ImageFormatRg16ui,      spv::ImageFormatRg8ui,        spv::ImageFormatR16ui,
    spv::ImageFormatR8ui};

}  // namespace paneless::shader
