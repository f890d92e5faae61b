#pragma once

#include "egl/attributes.h"
#include "egl/image.h"

namespace paneless::egl {

class DisplaySetup;

// EGL_EXT_image_dma_buf_import and its modifiers.
std::shared_ptr<Image> image_from_dma_buf(const DisplaySetup& setup, Attributes attributes);
// EGL_KHR_image_pixmap, whose pixmaps are gbm_bos.
std::shared_ptr<Image> image_from_gbm_buffer(const DisplaySetup& setup, void* buffer, Attributes attributes);

}  // namespace paneless::egl
