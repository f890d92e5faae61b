#pragma once

#include "egl/object.h"
#include "gpu/image.h"

namespace paneless::egl {

// An EGLImage. Its siblings share the storage, which outlives the handle.
struct Image : Object {
  static constexpr ObjectKind kKind{EGL_OBJECT_IMAGE_KHR, "an image", EGL_BAD_PARAMETER};

  Image(gpu::Device& device, gpu::Subresource picture)
      : Object(kKind), device(device), picture(std::move(picture)) {}

  gpu::Device& device;
  const gpu::Subresource picture;
};

}  // namespace paneless::egl
