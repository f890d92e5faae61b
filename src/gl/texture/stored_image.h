#pragma once

#include "gl/texture/formats.h"
#include "gpu/memory/image.h"

namespace paneless::gl {

// Whether EGL has an object's storage too (EGL_KHR_image_base). Such storage never moves, and is never
// reused.
enum class Sharing : uint8_t { none, exported, imported };

// What the spec calls an image: a renderbuffer's storage, or one face of one level of a texture.
struct StoredImage {
  const InternalFormat* format = nullptr;  // Null until it is specified.
  GLenum requested = GL_NONE;              // The internal format as the program named it.
  gpu::Extent extent{0, 0, 0};             // The depth counts slices or layers, those of a 1D array too.
  uint32_t samples = 0;                    // 0 unless it is multisampled.
  bool fixed_sample_locations = true;
  gpu::Subresource picture;  // Its first layer. Has no image if the extent is empty.
  // Of the compatibility profile. The extent and the picture leave it out. See border.h.
  uint32_t border = 0;
  gpu::Subresource bordered;

  // For storage that comes from EGL.
  static StoredImage of(gpu::Subresource picture) {
    const InternalFormat* format = format_with_layout(picture.format());
    const uint32_t samples = picture.image->desc().samples;
    return {format, format->name, picture.extent(), samples > 1 ? samples : 0, true, std::move(picture)};
  }

  bool has_pixels() const { return picture.image != nullptr; }
  GLint bits(size_t component) const { return format ? format->bits(component) : 0; }
  bool is_unsized() const { return requested != format->name; }
  bool has_shape_of(const StoredImage& other) const {
    return format == other.format && extent == other.extent && samples == other.samples &&
           border == other.border;
  }
  gpu::Subresource layer(uint32_t index) const { return picture.moved(0, index); }
};

}  // namespace paneless::gl
