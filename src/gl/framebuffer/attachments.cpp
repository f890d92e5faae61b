// GL 4.6 §9.2.7 and §9.2.8
#include "gl/api/api_table.h"
#include "gl/framebuffer/framebuffer.h"
#include "gl/framebuffer/renderbuffer.h"
#include "gl/texture/targets.h"

namespace paneless::gl {
namespace {

// `find` returns what to attach; else nothing, with the error.
template <class Find>
void attach(Context& gl, Naming naming, GLenum point_name, Find find) {
  Framebuffer* framebuffer = find_framebuffer_object(gl, naming);
  const uint32_t points = framebuffer ? attachment_points(gl, point_name) : 0;
  if (points == 0) return;
  const std::optional<Attachment> attachment = find();
  if (!attachment) return;
  for (const uint32_t point : SetBits(points)) framebuffer->attachments[point] = *attachment;
  gl.touch(Dirty::framebuffer);
}

template <By by>
void FramebufferRenderbuffer(Context& gl, GLuint id, GLenum point, GLenum renderbuffer_target, GLuint name) {
  attach(gl, {by, id}, point, [&]() -> std::optional<Attachment> {
    if (renderbuffer_target != GL_RENDERBUFFER) {
      return gl.fail(GL_INVALID_ENUM, "0x%04X is not a valid renderbuffer target", renderbuffer_target);
    }
    auto renderbuffer = gl.shared().renderbuffers.share(name);
    if (name != 0 && !renderbuffer) return gl.fail(GL_INVALID_OPERATION, "%u is not a renderbuffer", name);
    return Attachment{std::move(renderbuffer)};
  });
}

// The faces of a cube map count as its layers.
std::optional<Attachment> texture_attachment(Context& gl, GLuint name, TextureTypes types, GLint level,
                                             GLint layer) {
  if (name == 0) return Attachment();
  const Texture* texture = find_texture(gl, {By::name, name}, types);
  if (!texture || !check_level(gl, texture->type, level)) return {};
  if (gl.has(es31 | desktop) && texture->is_immutable() &&
      static_cast<uint32_t>(level) >= texture->stored_levels())
    return gl.fail(GL_INVALID_VALUE, "texture %u has no level %d", name, level);
  const bool is_cube = texture->type == TextureType::cube_map;
  const GLint layers =
      texture->type == TextureType::texture_3d ? gl.limits.texture_3d_size : gl.limits.array_texture_layers;
  if (layer < 0 || layer >= (is_cube ? 6 : layers))
    return gl.fail(GL_INVALID_VALUE, "no texture of this type has a layer %d", layer);
  Attachment attachment{nullptr, gl.shared().textures.share(name), static_cast<uint32_t>(level)};
  (is_cube ? attachment.face : attachment.layer) = layer;
  return attachment;
}

void attach_image(Context& gl, GLenum target, GLenum point, TextureTypes types, GLenum texture_target,
                  GLuint name, GLint level, GLint slice) {
  attach(gl, {By::target, target}, point, [&]() -> std::optional<Attachment> {
    if (name == 0) return Attachment();
    if (const auto image = match_image_target(gl, texture_target, types))
      return texture_attachment(gl, name, image->type, level, slice + static_cast<GLint>(image->face));
    const bool is_target =
        texture_target == GL_TEXTURE_CUBE_MAP ||
        match_image_target(gl, texture_target, kPixelTypes | kMultisampleTypes | TextureType::buffer);
    return gl.fail(
        (gl.has(es) ? types == TextureType::texture_3d : is_target) ? GL_INVALID_OPERATION : GL_INVALID_ENUM,
        "0x%04X is not a texture target that this call takes", texture_target);
  });
}

void FramebufferTexture1D(Context& gl, GLenum target, GLenum point, GLenum texture_target, GLuint name,
                          GLint level) {
  attach_image(gl, target, point, kLineTypes, texture_target, name, level, 0);
}

void FramebufferTexture2D(Context& gl, GLenum target, GLenum point, GLenum texture_target, GLuint name,
                          GLint level) {
  using enum TextureType;
  attach_image(gl, target, point, {texture_2d, cube_map, rectangle, multisample_2d}, texture_target, name,
               level, 0);
}

void FramebufferTexture3D(Context& gl, GLenum target, GLenum point, GLenum texture_target, GLuint name,
                          GLint level, GLint slice) {
  attach_image(gl, target, point, TextureType::texture_3d, texture_target, name, level, slice);
}

template <By by>
void FramebufferTextureLayer(Context& gl, GLuint id, GLenum point, GLuint name, GLint level, GLint layer) {
  TextureTypes types = kLayeredTypes;
  if (gl.has(es)) types.remove(TextureType::cube_map);
  attach(gl, {by, id}, point, [&] { return texture_attachment(gl, name, types, level, layer); });
}

template <By by>
void FramebufferTexture(Context& gl, GLuint id, GLenum point, GLuint name, GLint level) {
  attach(gl, {by, id}, point, [&]() -> std::optional<Attachment> {
    if (name != 0 && !gl.shared().textures.find(name))
      return gl.fail(GL_INVALID_VALUE, "%u is not a texture", name);
    auto attachment = texture_attachment(gl, name, kPixelTypes | kMultisampleTypes, level, 0);
    if (attachment && name != 0) attachment->is_layered = kLayeredTypes.any(attachment->texture->type);
    return attachment;
  });
}

constexpr EntryPoint kEntryPoints[] = {
    GL_BOUND_AND_DIRECT(FramebufferRenderbuffer, NamedFramebufferRenderbuffer, es20),
    GL_ENTRY_AS(FramebufferRenderbufferOES, FramebufferRenderbuffer<By::target>, OES_framebuffer_object),
    GL_ENTRY(FramebufferTexture1D, desktop),
    GL_ENTRY(FramebufferTexture2D, es20),
    GL_ENTRY_AS(FramebufferTexture2DOES, FramebufferTexture2D, OES_framebuffer_object),
    GL_ENTRY(FramebufferTexture3D, desktop),
    GL_ENTRY_AS(FramebufferTexture3DOES, FramebufferTexture3D, OES_texture_3D),
    GL_BOUND_AND_DIRECT(FramebufferTextureLayer, NamedFramebufferTextureLayer, es30),
    GL_BOUND_AND_DIRECT(FramebufferTexture, NamedFramebufferTexture, geometry_shaders),
};

}  // namespace

constinit const ApiTable kAttachmentApi{kEntryPoints};

const Object* Attachment::object() const {
  if (texture) return texture.get();
  return renderbuffer.get();
}

StoredImage Attachment::image() const {
  if (!texture) return renderbuffer ? renderbuffer->image : StoredImage();
  StoredImage image = texture->image(level, face);
  if (is_layered && texture->is_consistent({level, level})) return texture->whole_level(level);
  image.picture = !is_layered && layer < image.extent.depth ? image.layer(layer) : gpu::Subresource();
  image.extent.depth = 1;
  return image;
}

std::array<const gpu::Subresource*, kMaxColorAttachments> attached_colors(const Context& gl) {
  std::array<const gpu::Subresource*, kMaxColorAttachments> pictures{};
  for (size_t i = 0; i < pictures.size(); ++i) {
    const Attachment& attachment = gl.framebuffers.draw->attachments[i];
    if (attachment.texture)
      pictures[i] = &attachment.texture->image(attachment.level, attachment.face).picture;
  }
  return pictures;
}

void detach_from_bound_framebuffers(Context& gl, const Object& object) {
  for (const Side side : {Side::draw, Side::read}) {
    for (Attachment& attachment : bound_framebuffer(gl, side).framebuffer->attachments) {
      if (attachment.object() != &object) continue;
      attachment = {};
      gl.touch(Dirty::framebuffer);
    }
  }
}

}  // namespace paneless::gl
