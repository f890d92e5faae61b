// What EGL needs from textures and renderbuffers. Each function takes the share group's lock itself.
#pragma once

#include "gl/gl.h"
#include "gpu/memory/image.h"

namespace paneless::gl {

class Context;

struct ExportedImage {
  // The cases that EGL_KHR_gl_image tells apart.
  enum class Refusal : uint8_t { none, bad_object, bad_level, bad_slice, already_shared };

  gpu::Subresource picture;
  Refusal refusal = Refusal::none;
  const char* reason = "";
};

// Makes the storage an EGLImage source: it stays where it is until it is respecified. `target` is
// GL_TEXTURE_2D, GL_TEXTURE_3D, a cube map face or GL_RENDERBUFFER.
ExportedImage export_image(Context& gl, GLenum target, GLuint name, GLint level, GLint slice);

// A pbuffer lent to a texture by eglBindTexImage. The loan ends when EGL takes it back or the texture is
// respecified or deleted; then the texture has no images. If this is destroyed first, it keeps them (EGL 1.5
// §3.5.5).
class TextureLoan;
// Lends `color` and its levels to the context's current 2D texture. Null if that texture is immutable.
std::shared_ptr<TextureLoan> lend_to_texture(Context& gl, const std::shared_ptr<gpu::Image>& color,
                                             bool with_alpha);
bool is_on_loan(const TextureLoan& loan);
void take_back(const TextureLoan& loan);

}  // namespace paneless::gl
