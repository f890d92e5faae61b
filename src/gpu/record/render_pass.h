#pragma once

#include <algorithm>

#include "gpu/adapter/vulkan.h"
#include "gpu/program/render_target.h"
#include "gpu/record/layouts.h"

namespace paneless::gpu {

inline VkRect2D to_vulkan(const Rect& rect) {
  return {{rect.x, rect.y}, {static_cast<uint32_t>(rect.width), static_cast<uint32_t>(rect.height)}};
}

inline bool has_colors(const RenderTarget& target) {
  return std::ranges::any_of(target.colors, [](const Subresource& color) { return !!color.image; });
}

// With an alpha of 1 if the format has none.
ClearColor stored_clear_color(const Subresource& attachment, ClearColor color);

// Attachments with a value in `loads` start out cleared. The others keep their contents, unless discarded.
void record_begin_pass(VkCommandBuffer commands, const RenderTarget& target, const ClearValues& loads,
                       const Attachments& discarded, const Layouts& layouts);
// Inside a pass on `target`.
void record_clear(VkCommandBuffer commands, const RenderTarget& target, const ClearValues& values,
                  const Rect& rect);

}  // namespace paneless::gpu
