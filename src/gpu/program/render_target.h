#pragma once

#include <array>
#include <optional>

#include "base/shader_abi.h"
#include "gpu/memory/image.h"

namespace paneless::gpu {

// What a render pass draws into. Attachments without an image are unused.
struct RenderTarget {
  std::array<Subresource, kMaxColorAttachments> colors;
  Subresource depth_stencil;
  // Which aspects of `depth_stencil` take part. The tests of the other one always pass.
  bool has_depth = false;
  bool has_stencil = false;
  Extent extent;  // No larger than any attachment.
  uint32_t layers = 1;
  uint32_t samples = 1;
  bool flipped = false;  // As its images are.

  // `rect` in the rows that Vulkan counts.
  Rect stored(Rect rect) const {
    if (flipped) rect.y = static_cast<int32_t>(extent.height) - rect.y - rect.height;
    return rect;
  }
  bool operator==(const RenderTarget&) const = default;
};

// Some of those of a RenderTarget.
struct Attachments {
  std::array<bool, kMaxColorAttachments> colors{};
  bool depth = false;
  bool stencil = false;
};

// The bits of four floats or integers, as the attachment's format has it.
using ClearColor = std::array<uint32_t, 4>;

struct ClearValues {
  std::array<std::optional<ClearColor>, kMaxColorAttachments> colors;
  std::optional<float> depth;
  std::optional<uint32_t> stencil;
};

}  // namespace paneless::gpu
