// GL 4.6 §9.2.3
#include "gl/api/api_table.h"
#include "gl/framebuffer/buffers.h"
#include "gl/texture/texture.h"

namespace paneless::gl {
namespace {

// What glGetFramebufferAttachmentParameteriv looks at.
struct Inspected {
  GLenum type = GL_NONE;
  Attachment attachment;
  StoredImage image;
  bool is_stencil = false;
};

std::optional<Inspected> inspect_default(Context& gl, SidedFramebuffer sided, GLenum point_name) {
  constexpr uint32_t kAbsent = 1;
  constexpr EnumRow<uint32_t> kBuffers[] = {{GL_BACK, 0},
                                            {GL_DEPTH, kDepthPoint},
                                            {GL_STENCIL, kStencilPoint},
                                            {GL_FRONT, 0, desktop},
                                            {GL_FRONT_LEFT, 0, desktop},
                                            {GL_BACK_LEFT, 0, desktop},
                                            {GL_FRONT_RIGHT, kAbsent, desktop},
                                            {GL_BACK_RIGHT, kAbsent, desktop}};
  if (!gl.has(es30)) return gl.fail(GL_INVALID_OPERATION, "the default framebuffer is bound");
  const auto* row = gl.look_up(kBuffers, point_name, "buffer of the default framebuffer");
  if (!row) return {};
  StoredImage image = Buffers(gl, sided).images[row->value];
  return Inspected{
      image.format ? GLenum{GL_FRAMEBUFFER_DEFAULT} : GL_NONE, {}, image, row->value == kStencilPoint};
}

std::optional<Inspected> inspect(Context& gl, SidedFramebuffer sided, GLenum point_name) {
  const Framebuffer& framebuffer = *sided.framebuffer;
  if (framebuffer.is_default()) return inspect_default(gl, sided, point_name);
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
  if (name == GL_FRAMEBUFFER_ATTACHMENT_LAYERED && gl.has(geometry_shaders)) return attachment.is_layered;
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

template <By by>
void GetFramebufferAttachmentParameteriv(Context& gl, GLuint id, GLenum point, GLenum name, GLint* out) {
  const SidedFramebuffer sided = find_framebuffer(gl, {by, id});
  const auto found = sided.framebuffer ? inspect(gl, sided, point) : std::nullopt;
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
    GL_BOUND_AND_DIRECT(GetFramebufferAttachmentParameteriv, GetNamedFramebufferAttachmentParameteriv, es20),
    GL_ENTRY_AS(GetFramebufferAttachmentParameterivOES, GetFramebufferAttachmentParameteriv<By::target>,
                OES_framebuffer_object),
};

}  // namespace

constinit const ApiTable kAttachmentQueryApi{kEntryPoints};

}  // namespace paneless::gl
