// EGL 1.5 §3.9 and EGL_KHR_image_base.
#include "egl/api_table.h"
#include "egl/context.h"
#include "egl/display.h"
#include "egl/dma_buf/import.h"
#include "egl/image.h"
#include "gl/texture/interop.h"

namespace paneless::egl {
namespace {

GLenum gl_target_of(EGLenum target) {
  if (target >= EGL_GL_TEXTURE_CUBE_MAP_POSITIVE_X && target <= EGL_GL_TEXTURE_CUBE_MAP_NEGATIVE_Z) {
    return GL_TEXTURE_CUBE_MAP_POSITIVE_X + (target - EGL_GL_TEXTURE_CUBE_MAP_POSITIVE_X);
  }
  switch (target) {
    case EGL_GL_TEXTURE_2D: return GL_TEXTURE_2D;
    case EGL_GL_TEXTURE_3D: return GL_TEXTURE_3D;
    case EGL_GL_RENDERBUFFER: return GL_RENDERBUFFER;
    default: fail(EGL_BAD_PARAMETER, "0x%04X is not a source of images on this display", target);
  }
}

EGLint error_of(gl::ExportedImage::Refusal refusal) {
  switch (refusal) {
    case gl::ExportedImage::Refusal::bad_level: return EGL_BAD_MATCH;
    case gl::ExportedImage::Refusal::already_shared: return EGL_BAD_ACCESS;
    default: return EGL_BAD_PARAMETER;
  }
}

// EGL_KHR_gl_image
std::shared_ptr<Image> image_from_gl(Context& context, GLenum target, EGLClientBuffer buffer,
                                     Attributes attributes) {
  GLint level = 0;
  GLint slice = 0;
  for (const Attribute attribute : attributes) {
    switch (attribute.name) {
      case EGL_GL_TEXTURE_LEVEL: level = target == GL_RENDERBUFFER ? 0 : attribute.integer(); break;
      case EGL_GL_TEXTURE_ZOFFSET: slice = target == GL_TEXTURE_3D ? attribute.integer() : 0; break;
      // Pixels are always preserved.
      case EGL_IMAGE_PRESERVED: attribute.one_of({EGL_FALSE, EGL_TRUE}, EGL_BAD_PARAMETER); break;
      default: unknown_attribute(attribute.name, "an image from GL", EGL_BAD_PARAMETER);
    }
  }
  const auto name = reinterpret_cast<uintptr_t>(buffer);
  if (name != static_cast<GLuint>(name)) fail(EGL_BAD_PARAMETER, "%p is not the name of a GL object", buffer);
  gl::ExportedImage source = gl::export_image(context.gl(), target, name, level, slice);
  if (source.refusal != gl::ExportedImage::Refusal::none) fail(error_of(source.refusal), "%s", source.reason);
  for (const auto& other : context.display().all(Image::kKind)) {
    if (static_cast<const Image&>(*other).picture == source.picture)
      fail(EGL_BAD_ACCESS, "the object is the source of an EGLImage already");
  }
  context.flush();  // So that siblings in other contexts start from the pixels as they are now.
  return std::make_shared<Image>(context.device(), std::move(source.picture));
}

EGLImage CreateImage(Display& display, EGLContext context_handle, EGLenum target, EGLClientBuffer buffer,
                     Attributes attributes) {
  const auto context = context_handle == EGL_NO_CONTEXT ? nullptr : context_argument(display, context_handle);
  const auto setup = display.setup();
  if (target == EGL_LINUX_DMA_BUF_EXT && setup->imports_dma_bufs()) {
    if (context || buffer) fail(EGL_BAD_PARAMETER, "an image from a dma-buf takes no context and no buffer");
    return display.add(image_from_dma_buf(*setup, attributes));
  }
  if (target == EGL_NATIVE_PIXMAP_KHR && setup->is_gbm()) {
    if (context) fail(EGL_BAD_PARAMETER, "an image from a gbm_bo takes no context");
    return display.add(image_from_gbm_buffer(*setup, buffer, attributes));
  }
  const GLenum gl_target = gl_target_of(target);
  if (!context) fail(EGL_BAD_CONTEXT, "an image from a GL object needs its context");
  return display.add(image_from_gl(*context, gl_target, buffer, attributes));
}

void DestroyImage(Display& display, EGLImage image) {
  display.remove<Image>(image);
}

}  // namespace

ApiTable image_api() {
  static const EntryPoint entry_points[] = {
      PANELESS_EGL(CreateImage),
      PANELESS_EGL_AS(CreateImageKHR, CreateImage),
      PANELESS_EGL(DestroyImage),
      PANELESS_EGL_AS(DestroyImageKHR, DestroyImage),
  };
  return entry_points;
}

}  // namespace paneless::egl
