// Storage that is shared with EGL: EGL_KHR_gl_image, eglBindTexImage and OES_EGL_image.
#include "gl/texture/interop.h"

#include "gl/api/api_table.h"
#include "gl/framebuffer/renderbuffer.h"
#include "gl/texture/image_units.h"
#include "gl/texture/targets.h"

namespace paneless::gl {

class TextureLoan {
 public:
  TextureLoan(ShareGroup& group, const std::shared_ptr<Texture>& texture)
      : group_(group.shared_from_this()), texture_(texture) {}
  TextureLoan(const TextureLoan&) = delete;
  TextureLoan& operator=(const TextureLoan&) = delete;

  ~TextureLoan() {
    visit_borrower([](ShareGroup&, Texture& texture) { texture.loan = nullptr; });
  }

  // Under the group's lock. False if no texture has the loan any more.
  bool visit_borrower(void (*visit)(ShareGroup&, Texture&)) const {
    const auto group = group_.lock();
    if (!group) return false;
    const std::lock_guard lock(group->lock);
    const auto texture = texture_.lock();
    if (!texture || texture->loan != this) return false;
    visit(*group, *texture);
    return true;
  }

 private:
  std::weak_ptr<ShareGroup> group_;
  std::weak_ptr<Texture> texture_;
};

namespace {

using Refusal = ExportedImage::Refusal;

ExportedImage refuse(Refusal refusal, const char* reason) {
  return {{}, refusal, reason};
}

ExportedImage export_renderbuffer(Renderbuffer* renderbuffer) {
  if (!renderbuffer) return refuse(Refusal::bad_object, "there is no such renderbuffer");
  if (!renderbuffer->image.has_pixels())
    return refuse(Refusal::bad_object, "the renderbuffer has no storage");
  if (renderbuffer->image.samples != 0)
    return refuse(Refusal::bad_object, "the renderbuffer is multisampled");
  if (renderbuffer->sharing == Sharing::imported)
    return refuse(Refusal::already_shared, "the renderbuffer's storage is an EGLImage");
  renderbuffer->sharing = Sharing::exported;
  return {renderbuffer->image.picture};
}

ExportedImage export_texture(Context& gl, Texture* texture, Target target, uint32_t level, uint32_t slice) {
  if (!texture || texture->type != target.type)
    return refuse(Refusal::bad_object, "there is no such texture of that type");
  if (texture->sharing() == Sharing::imported)
    return refuse(Refusal::already_shared, "the texture's storage comes from EGL");
  if (!texture->has_levels_for(texture->sampler) &&
      (level != 0 || texture->has_levels_after(0) || !texture->is_consistent({0, 0}))) {
    return refuse(Refusal::bad_object, "the texture is incomplete, and has not just level 0");
  }
  if (!texture->is_consistent({level, level}))
    return refuse(Refusal::bad_level, "the texture has no such level");
  if (slice >= texture->image(level).extent.depth)
    return refuse(Refusal::bad_slice, "the level has no such slice");

  if (texture->image(level).picture.alias != gpu::Format::none)
    return refuse(Refusal::bad_object, "the texture is a view in another format");

  // Whatever might move the storage later is done now.
  texture->gather(gl, texture->chain_around(level));
  if (texture->is_immutable() && gl.has(es31) && is_image_format(gl, texture->image(0).requested))
    texture->make_writable(gl);
  texture->mark_exported();
  return {texture->image(level, target.face).layer(slice)};
}

std::optional<StoredImage> find_egl_image(Context& gl, GLeglImageOES handle) {
  gpu::Subresource picture =
      gl.options().find_egl_image ? gl.options().find_egl_image(handle) : gpu::Subresource();
  if (!picture.image) return gl.fail(GL_INVALID_VALUE, "%p is not an EGLImage of this display", handle);
  return StoredImage::of(std::move(picture));
}

// False, with the error, if the texture is left as it was.
bool take_egl_image(Context& gl, Texture& texture, GLeglImageOES handle) {
  const auto image = find_egl_image(gl, handle);
  if (!image) return false;
  if (texture.is_immutable()) return gl.fail(GL_INVALID_OPERATION, "the texture is immutable");
  if (texture.type != TextureType::texture_2d && texture.type != TextureType::external)
    return gl.fail(GL_INVALID_OPERATION, "an EGLImage is one picture, of two dimensions");
  if (image->picture.image->desc().type == gpu::ImageType::volume &&
      !gl.device().has(gpu::Capability::slice_views)) {
    return gl.fail(GL_INVALID_OPERATION, "the device cannot sample a slice of a 3D texture as a 2D one");
  }
  if (image->format->name == GL_STENCIL_INDEX8)
    return gl.fail(GL_INVALID_OPERATION, "a stencil buffer cannot be a texture");
  texture.adopt({*image});
  texture.touch_storage(gl);
  return true;
}

void EGLImageTargetTexture2DOES(Context& gl, GLenum target, GLeglImageOES handle) {
  if (Texture* texture =
          find_texture(gl, {By::target, target}, {TextureType::texture_2d, TextureType::external}))
    take_egl_image(gl, *texture, handle);
}

template <By by>
void EGLImageTargetTexStorageEXT(Context& gl, GLuint id, GLeglImageOES handle, const GLint* attributes) {
  Texture* texture = find_texture(gl, {by, id});
  if (!texture) return;
  if (attributes && *attributes != GL_NONE)
    return gl.error(GL_INVALID_VALUE, "0x%04X is not an attribute", *attributes);
  if (texture->name == 0) return gl.error(GL_INVALID_OPERATION, "the default texture cannot be immutable");
  if (take_egl_image(gl, *texture, handle)) texture->make_immutable();
}

void EGLImageTargetRenderbufferStorageOES(Context& gl, GLenum target, GLeglImageOES handle) {
  Renderbuffer* renderbuffer = find_renderbuffer(gl, {By::target, target});
  const auto image = renderbuffer ? find_egl_image(gl, handle) : std::nullopt;
  if (!image) return;
  if (!gl.has(image->format->renderable))
    return gl.error(GL_INVALID_OPERATION, "format 0x%04X is not renderable", image->format->name);
  renderbuffer->image = *image;
  renderbuffer->sharing = Sharing::imported;
  gl.touch_shared(Dirty::framebuffer);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY(EGLImageTargetTexture2DOES, OES_EGL_image | OES_EGL_image_external),
    GL_ENTRY(EGLImageTargetRenderbufferStorageOES, OES_EGL_image),
    GL_BOUND_AND_DIRECT(EGLImageTargetTexStorageEXT, EGLImageTargetTextureStorageEXT, EXT_EGL_image_storage),
};

}  // namespace

constinit const ApiTable kEglImageApi{kEntryPoints};

ExportedImage export_image(Context& gl, GLenum target, GLuint name, GLint level, GLint slice) {
  const std::lock_guard lock(gl.shared().lock);
  if (target == GL_RENDERBUFFER) return export_renderbuffer(gl.shared().renderbuffers.find(name));
  Texture* texture = gl.shared().textures.find(name);
  if (target == GL_TEXTURE_3D) return export_texture(gl, texture, {TextureType::texture_3d}, level, slice);
  if (target == GL_TEXTURE_2D) return export_texture(gl, texture, {TextureType::texture_2d}, level, 0);
  return export_texture(gl, texture, {TextureType::cube_map, target - GL_TEXTURE_CUBE_MAP_POSITIVE_X}, level,
                        0);
}

std::shared_ptr<TextureLoan> lend_to_texture(Context& gl, const std::shared_ptr<gpu::Image>& color,
                                             bool with_alpha) {
  const std::lock_guard lock(gl.shared().lock);
  const std::shared_ptr<Texture>& texture =
      gl.textures.bound(gl.textures.active_unit, TextureType::texture_2d);
  if (texture->is_immutable()) return nullptr;

  std::vector<StoredImage> levels;
  for (uint32_t level = 0; level < color->desc().levels; ++level) {
    StoredImage& image = levels.emplace_back(StoredImage::of({color, level}));
    if (!with_alpha && image.bits(3) != 0) {
      image.format = format_with_layout(image.format->info().srgb ? gpu::Format::srgb8 : gpu::Format::rgb8);
    }
    image.requested = image.format->format;
  }
  auto loan = std::make_shared<TextureLoan>(gl.shared(), texture);
  texture->adopt(std::move(levels));
  texture->loan = loan.get();
  texture->touch_storage(gl);
  return loan;
}

bool is_on_loan(const TextureLoan& loan) {
  return loan.visit_borrower([](ShareGroup&, Texture&) {});
}

void take_back(const TextureLoan& loan) {
  loan.visit_borrower([](ShareGroup& group, Texture& texture) {
    texture.adopt({});
    group.changes.add({Dirty::textures, Dirty::framebuffer});
  });
}

}  // namespace paneless::gl
