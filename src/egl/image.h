#pragma once

#include <optional>

#include "egl/object.h"
#include "gbm/dma_buf.h"
#include "gpu/memory/image.h"
#include "gpu/record/device.h"

namespace paneless::egl {

// An EGLImage. Its siblings share the storage, which outlives the handle.
struct Image : Object {
  static constexpr ObjectKind kKind{EGL_OBJECT_IMAGE_KHR, "an image", EGL_BAD_PARAMETER};

  Image(gpu::Device& device, gpu::Subresource picture, std::optional<gbm::Layout> imported = {})
      : Object(kKind), device(device), picture(std::move(picture)), imported(std::move(imported)) {}

  gpu::Device& device;
  const gpu::Subresource picture;
  const std::optional<gbm::Layout> imported;  // The dma-bufs that it was made from.
};

}  // namespace paneless::egl
