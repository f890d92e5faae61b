// Formats whose channels are alike and of whole bytes, but differ in their order or their number.
#pragma once

#include "gpu/pixels/format.h"

namespace paneless::gpu {

bool differ_only_in_order(const FormatInfo& from, const FormatInfo& to);
void reorder_pixels(const FormatInfo& from_format, const std::byte* from, const FormatInfo& to_format,
                    std::byte* to, size_t count);

}  // namespace paneless::gpu
