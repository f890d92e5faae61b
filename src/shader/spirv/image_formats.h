#pragma once

#include <array>

#include "shader/spirv/enums.h"

namespace paneless::shader {

// In the order of ImageFormat.
inline constexpr std::array kImageFormats = {
    spv::ImageFormatUnknown, spv::ImageFormatRgba32f,    spv::ImageFormatRgba16f,  spv::ImageFormatR32f,
    spv::ImageFormatRgba8,   spv::ImageFormatRgba8Snorm, spv::ImageFormatRgba32i,  spv::ImageFormatRgba16i,
    spv::ImageFormatRgba8i,  spv::ImageFormatR32i,       spv::ImageFormatRgba32ui, spv::ImageFormatRgba16ui,
    spv::ImageFormatRgba8ui, spv::ImageFormatR32ui};

}  // namespace paneless::shader
