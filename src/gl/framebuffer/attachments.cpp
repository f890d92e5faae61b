// ES 3.1 §9.2.3, §9.2.7 and §9.2.8
#include "gl/chapter.h"
#include "gl/framebuffer/buffers.h"
#include "gl/framebuffer/renderbuffer.h"
#include "gl/texture/targets.h"

namespace paneless::gl {
namespace {

// `find` returns what to attach; else nothing, with the error.
template <class Find>
void attach(Context& gl, GLenum target, GLenum point_name, Find find) {
  Framebuffer* framebuffer = bound_framebuffer_object(gl, target);
  const uint32_t points = framebuffer ? attachment_points(gl, point_name) : 0;
  if (points == 0) return;
  const std::optional<Attachment> attachment = find();
  if (!attachment) return;
  for (const uint32_t point : SetBits(points)) framebuffer->attachments[point] = *attachment;
  gl.touch(Dirty::framebuffer);
}

void FramebufferRenderbuffer(Context& gl, GLenum target, GLenum point, GLenum renderbuffer_target,
                             GLuint name) {
  attach(gl, target, point, [&]() -> std::optional<Attachment> {
    if (renderbuffer_target != GL_RENDERBUFFER) {
      return gl.fail(GL_INVALID_ENUM, "0x%04X is not a valid renderbuffer target", renderbuffer_target);
    }
    auto renderbuffer = gl.shared().renderbuffers.share(name);
    if (name != 0 && !renderbuffer) return gl.fail(GL_INVALID_OPERATION, "%u is not a renderbuffer", name);
    return Attachment{std::move(renderbuffer)};
  });
}

std::optional<Attachment> texture_attachment(Context& gl, GLuint name, TextureTypes types, GLint level,
                                             uint32_t face, GLint layer) {
  auto texture = gl.shared().textures.share(name);
  if (!texture) return gl.fail(GL_INVALID_OPERATION, "%u is not a texture", name);
  const TextureType type = texture->type;
  if (!types.any(type)) return gl.fail(GL_INVALID_OPERATION, "texture %u has another type", name);
  if (!check_level(gl, type, level)) return {};
  if (type == TextureType::multisample_2d && level != 0)
    return gl.fail(GL_INVALID_VALUE, "a multisample texture has only level 0");
  if (layer < 0 || layer >= (type == TextureType::texture_3d ? gl.limits.texture_3d_size
                                                             : gl.limits.array_texture_layers)) {
    return gl.fail(GL_INVALID_VALUE, "no texture of this type has a layer %d", layer);
  }
  return Attachment{nullptr, std::move(texture), static_cast<uint32_t>(level), face,
                    static_cast<uint32_t>(layer)};
}

void attach_image(Context& gl, GLenum target, GLenum point, TextureTypes types, GLenum texture_target,
                  GLuint name, GLint level, GLint layer) {
  attach(gl, target, point, [&]() -> std::optional<Attachment> {
    if (name == 0) return Attachment();
    const auto image = image_target(gl, texture_target, types);
    return image ? texture_attachment(gl, name, image->type, level, image->face, layer) : std::nullopt;
  });
}

void FramebufferTexture2D(Context& gl, GLenum target, GLenum point, GLenum texture_target, GLuint name,
                          GLint level) {
  attach_image(gl, target, point, kFlatTypes | TextureType::multisample_2d, texture_target, name, level, 0);
}

void FramebufferTexture3DOES(Context& gl, GLenum target, GLenum point, GLenum texture_target, GLuint name,
                             GLint level, GLint slice) {
  if (name != 0 && texture_target != GL_TEXTURE_3D)
    return gl.error(GL_INVALID_OPERATION, "0x%04X is not GL_TEXTURE_3D_OES", texture_target);
  attach_image(gl, target, point, TextureType::texture_3d, texture_target, name, level, slice);
}

void FramebufferTextureLayer(Context& gl, GLenum target, GLenum point, GLuint name, GLint level,
                             GLint layer) {
  attach(gl, target, point, [&] {
    return name == 0 ? Attachment() : texture_attachment(gl, name, kDeepTypes, level, 0, layer);
  });
}

// What glGetFramebufferAttachmentParameteriv looks at.
struct Inspected {
  GLenum type = GL_NONE;
  Attachment attachment;
  StoredImage image;
  bool is_stencil = false;
};

std::optional<Inspected> inspect_default(Context& gl, Side side, GLenum point_name) {
  constexpr EnumRow<uint32_t> kBuffers[] = {
      {GL_BACK, 0}, {GL_DEPTH, kDepthPoint}, {GL_STENCIL, kStencilPoint}};
  if (!gl.has(es30)) return gl.fail(GL_INVALID_OPERATION, "the default framebuffer is bound");
  const auto* row = gl.look_up(kBuffers, point_name, "buffer of the default framebuffer");
  if (!row) return {};
  StoredImage image = Buffers(gl, side).images[row->value];
  return Inspected{
      image.format ? GLenum{GL_FRAMEBUFFER_DEFAULT} : GL_NONE, {}, image, row->value == kStencilPoint};
}

std::optional<Inspected> inspect(Context& gl, Side side, GLenum point_name) {
  const Framebuffer& framebuffer = bound_framebuffer(gl, side);
  if (framebuffer.is_default()) return inspect_default(gl, side, point_name);
  const uint32_t points = attachment_points(gl, point_name);
  if (points == 0) return {};
  const Attachment& attachment = framebuffer.attachments[*SetBits(points)];
  if (point_name == GL_DEPTH_STENCIL_ATTACHMENT &&
      attachment.object() != framebuffer.attachments[kStencilPoint].object()) {
    return gl.fail(GL_INVALID_OPERATION, "the depth and stencil attachments differ");
  }
  Inspected found{GL_NONE, attachment, attachment.image(), point_name == GL_STENCIL_ATTACHMENT};
  if (attachment.object()) found.type = attachment.texture ? GL_TEXTURE : GL_RENDERBUFFER;
  return found;
}

std::optional<StateValue> texture_parameter(const Context& gl, const Attachment& attachment, GLenum name) {
  if (name == GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL) return attachment.level;
  if (name == GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER && gl.has(es30 | OES_texture_3D))
    return attachment.layer;
  if (name != GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE) return {};
  return attachment.texture->faces() > 1 ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + attachment.face : GL_NONE;
}

std::optional<StateValue> parameter_of(const Context& gl, const Inspected& found, GLenum name) {
  const InternalFormat* format = found.image.format;
  if (name == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME && found.attachment.object())
    return found.attachment.object()->name;
  if (name == GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE && gl.has(es30 | EXT_color_buffer_half_float)) {
    if (!format) return GL_NONE;
    return found.is_stencil ? GL_UNSIGNED_INT : format->value_type();
  }
  if (name == GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING && gl.has(es30))
    return format && format->info().srgb ? GL_SRGB : GL_LINEAR;
  if (name >= GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE && name <= GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE &&
      gl.has(es30)) {
    return found.image.bits(name - GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE);
  }
  return found.attachment.texture ? texture_parameter(gl, found.attachment, name) : std::nullopt;
}

void GetFramebufferAttachmentParameteriv(Context& gl, GLenum target, GLenum point, GLenum name, GLint* out) {
  const auto side = framebuffer_side(gl, target);
  const auto found = side ? inspect(gl, *side, point) : std::nullopt;
  if (!found) return;
  if (name == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) return StateValue(found->type).write_to(out);
  if (found->type == GL_NONE) {
    if (name == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME && gl.has(es30)) return StateValue(0).write_to(out);
    return gl.error(gl.has(es30) ? GL_INVALID_OPERATION : GL_INVALID_ENUM, "nothing is attached");
  }
  if (name == GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE && point == GL_DEPTH_STENCIL_ATTACHMENT) {
    return gl.error(GL_INVALID_OPERATION, "depth and stencil have no common type");
  }
  const auto value = parameter_of(gl, *found, name);
  if (!value) return gl.error(GL_INVALID_ENUM, "0x%04X is not a parameter of this attachment", name);
  value->write_to(out);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY(FramebufferRenderbuffer, es20),
    GL_ENTRY_AS(FramebufferRenderbufferOES, FramebufferRenderbuffer, OES_framebuffer_object),
    GL_ENTRY(FramebufferTexture2D, es20),
    GL_ENTRY_AS(FramebufferTexture2DOES, FramebufferTexture2D, OES_framebuffer_object),
    GL_ENTRY(FramebufferTexture3DOES, OES_texture_3D),
    GL_ENTRY(FramebufferTextureLayer, es30),
    GL_ENTRY(GetFramebufferAttachmentParameteriv, es20),
    GL_ENTRY_AS(GetFramebufferAttachmentParameterivOES, GetFramebufferAttachmentParameteriv,
                OES_framebuffer_object),
};

}  // namespace

constinit const Chapter kAttachmentChapter{kEntryPoints};

const Object* Attachment::object() const {
  if (texture) return texture.get();
  return renderbuffer.get();
}

StoredImage Attachment::image() const {
  if (!texture) return renderbuffer ? renderbuffer->image : StoredImage();
  StoredImage image = texture->image(level, face);
  image.picture = layer < image.extent.depth ? image.layer(layer) : gpu::Subresource();
  image.extent.depth = 1;
  return image;
}

void detach_from_bound_framebuffers(Context& gl, const Object& object) {
  for (const Side side : {Side::draw, Side::read}) {
    for (Attachment& attachment : bound_framebuffer(gl, side).attachments) {
      if (attachment.object() != &object) continue;
      attachment = {};
      gl.touch(Dirty::framebuffer);
    }
  }
}

}  // namespace paneless::gl
