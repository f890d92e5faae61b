// Framebuffer objects and their own state: ES 3.1 §9.2, §15.2.1 and §16.1.1.
#include "gl/framebuffer/framebuffer.h"

#include "gl/chapter.h"

namespace paneless::gl {
namespace {

constexpr EnumRow<Side> kTargets[] = {
    {GL_FRAMEBUFFER, Side::draw},
    {GL_DRAW_FRAMEBUFFER, Side::draw, es30},
    {GL_READ_FRAMEBUFFER, Side::read, es30},
};

// GL has names for this many colour attachments, whatever the limit.
constexpr GLenum kColorAttachmentNames = 32;

void GenFramebuffers(Context& gl, GLsizei count, GLuint* names) {
  generate_names(gl, gl.framebuffers.objects, count, names);
}

void BindFramebuffer(Context& gl, GLenum target, GLuint name) {
  if (!framebuffer_side(gl, target)) return;
  FramebufferBindings& bindings = gl.framebuffers;
  const auto framebuffer =
      name == 0 ? bindings.default_framebuffer : object_to_bind(gl, bindings.objects, name);
  if (target != GL_DRAW_FRAMEBUFFER) bindings.read = framebuffer;
  if (target != GL_READ_FRAMEBUFFER && std::exchange(bindings.draw, framebuffer) != framebuffer)
    gl.touch(Dirty::framebuffer);
}

void DeleteFramebuffers(Context& gl, GLsizei count, const GLuint* names) {
  FramebufferBindings& bindings = gl.framebuffers;
  delete_names(gl, bindings.objects, count, names, [&](const Framebuffer& framebuffer) {
    if (bindings.read.get() == &framebuffer) bindings.read = bindings.default_framebuffer;
    if (bindings.draw.get() == &framebuffer) bindings.draw = bindings.default_framebuffer;
    gl.touch(Dirty::framebuffer);
  });
}

GLboolean IsFramebuffer(Context& gl, GLuint name) {
  return gl.framebuffers.objects.find(name) != nullptr;
}

constexpr EnumRow<GLint Framebuffer::Defaults::*> kParameters[] = {
    {GL_FRAMEBUFFER_DEFAULT_WIDTH, &Framebuffer::Defaults::width},
    {GL_FRAMEBUFFER_DEFAULT_HEIGHT, &Framebuffer::Defaults::height},
    {GL_FRAMEBUFFER_DEFAULT_SAMPLES, &Framebuffer::Defaults::samples},
    {GL_FRAMEBUFFER_DEFAULT_FIXED_SAMPLE_LOCATIONS, &Framebuffer::Defaults::fixed_sample_locations},
};

GLint* find_parameter(Context& gl, GLenum target, GLenum name) {
  const auto* row = gl.look_up(kParameters, name, "framebuffer parameter");
  Framebuffer* framebuffer = row ? bound_framebuffer_object(gl, target) : nullptr;
  return framebuffer ? &(framebuffer->defaults.*row->value) : nullptr;
}

void FramebufferParameteri(Context& gl, GLenum target, GLenum name, GLint value) {
  GLint* parameter = find_parameter(gl, target, name);
  if (!parameter) return;
  if (name == GL_FRAMEBUFFER_DEFAULT_FIXED_SAMPLE_LOCATIONS) value = value != 0;
  const GLint most = name == GL_FRAMEBUFFER_DEFAULT_SAMPLES ? gl.limits.samples : gl.limits.renderbuffer_size;
  if (value < 0 || value > most) return gl.error(GL_INVALID_VALUE, "%d is not between 0 and %d", value, most);
  *parameter = value;
  gl.touch(Dirty::framebuffer);
}

void GetFramebufferParameteriv(Context& gl, GLenum target, GLenum name, GLint* out) {
  const GLint* parameter = find_parameter(gl, target, name);
  if (parameter && out) *out = *parameter;
}

// The name of a colour buffer, as glDrawBuffers and glReadBuffer take it.
GLenum buffer_name(const Framebuffer& framebuffer, uint32_t index) {
  return framebuffer.is_default() ? GL_BACK : GL_COLOR_ATTACHMENT0 + index;
}

bool check_buffer_enum(Context& gl, GLenum name) {
  if (name == GL_NONE || name == GL_BACK || name - GL_COLOR_ATTACHMENT0 < kColorAttachmentNames) return true;
  return gl.fail(GL_INVALID_ENUM, "0x%04X is not a colour buffer", name);
}

void DrawBuffers(Context& gl, GLsizei count, const GLenum* buffers) {
  Framebuffer& framebuffer = *gl.framebuffers.draw;
  if (count < 0 || count > gl.limits.draw_buffers)
    return gl.error(GL_INVALID_VALUE, "there cannot be %d draw buffers", count);
  if (count > 0 && !buffers) return gl.error(GL_INVALID_VALUE, "the list of buffers is null");
  if (framebuffer.is_default() && count != 1)
    return gl.error(GL_INVALID_OPERATION, "the default framebuffer has one draw buffer");
  uint32_t mask = 0;
  for (GLsizei i = 0; i < count; ++i) {
    if (!check_buffer_enum(gl, buffers[i])) return;
    if (buffers[i] == GL_NONE) continue;
    if (buffers[i] != buffer_name(framebuffer, i))
      return gl.error(GL_INVALID_OPERATION, "draw buffer %d cannot be 0x%04X", i, buffers[i]);
    mask |= 1U << i;
  }
  framebuffer.draw_buffers = mask;
  gl.touch(Dirty::framebuffer);
}

void ReadBuffer(Context& gl, GLenum name) {
  Framebuffer& framebuffer = *gl.framebuffers.read;
  if (!check_buffer_enum(gl, name)) return;
  if (name == GL_NONE) return framebuffer.read_buffer.reset();
  const uint32_t index = name == GL_BACK ? 0 : name - GL_COLOR_ATTACHMENT0;
  if (name != buffer_name(framebuffer, index) || index >= static_cast<uint32_t>(gl.limits.draw_buffers)) {
    return gl.error(GL_INVALID_OPERATION, "this framebuffer has no buffer 0x%04X", name);
  }
  framebuffer.read_buffer = index;
}

// The contents become undefined, which keeping them satisfies.
void InvalidateSubFramebuffer(Context& gl, GLenum target, GLsizei count, const GLenum* names, GLint /*x*/,
                              GLint /*y*/, GLsizei width, GLsizei height) {
  const auto side = framebuffer_side(gl, target);
  if (!side) return;
  if (std::min({count, width, height}) < 0)
    return gl.error(GL_INVALID_VALUE, "the count or the size is negative");
  for (GLsizei i = 0; names && i < count; ++i) {
    if (!bound_framebuffer(gl, *side).is_default()) {
      if (attachment_points(gl, names[i]) == 0) return;
    } else if (names[i] != GL_COLOR && names[i] != GL_DEPTH && names[i] != GL_STENCIL) {
      return gl.error(GL_INVALID_ENUM, "0x%04X is not a buffer of the default framebuffer", names[i]);
    }
  }
}

void InvalidateFramebuffer(Context& gl, GLenum target, GLsizei count, const GLenum* names) {
  InvalidateSubFramebuffer(gl, target, count, names, 0, 0, gl.limits.renderbuffer_size,
                           gl.limits.renderbuffer_size);
}

GLenum draw_buffer(const Context& gl, uint32_t index) {
  const Framebuffer& framebuffer = *gl.framebuffers.draw;
  const bool exists = !framebuffer.is_default() || gl.framebuffers.draw_surface;
  return exists && (framebuffer.draw_buffers >> index & 1) ? buffer_name(framebuffer, index) : GL_NONE;
}

GLenum read_buffer(const Context& gl) {
  const Framebuffer& framebuffer = *gl.framebuffers.read;
  const bool exists = !framebuffer.is_default() || gl.framebuffers.read_surface;
  return exists && framebuffer.read_buffer ? buffer_name(framebuffer, *framebuffer.read_buffer) : GL_NONE;
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY(GenFramebuffers, es20),
    GL_ENTRY_AS(GenFramebuffersOES, GenFramebuffers, OES_framebuffer_object),
    GL_DRAW_ENTRY(BindFramebuffer, es20),
    GL_DRAW_ENTRY_AS(BindFramebufferOES, BindFramebuffer, OES_framebuffer_object),
    GL_ENTRY(DeleteFramebuffers, es20),
    GL_ENTRY_AS(DeleteFramebuffersOES, DeleteFramebuffers, OES_framebuffer_object),
    GL_ENTRY(IsFramebuffer, es20),
    GL_ENTRY_AS(IsFramebufferOES, IsFramebuffer, OES_framebuffer_object),
    GL_DRAW_ENTRY(DrawBuffers, es30),
    GL_DRAW_ENTRY_AS(DrawBuffersEXT, DrawBuffers, EXT_draw_buffers),
    GL_ENTRY(ReadBuffer, es30),
    GL_DRAW_ENTRY(InvalidateFramebuffer, es30),
    GL_DRAW_ENTRY(InvalidateSubFramebuffer, es30),
    GL_ENTRY(FramebufferParameteri, es31),
    GL_ENTRY(GetFramebufferParameteriv, es31),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_DRAW_FRAMEBUFFER_BINDING, es20 | OES_framebuffer_object, gl.framebuffers.draw->name),
    GL_STATE(GL_READ_FRAMEBUFFER_BINDING, es30, gl.framebuffers.read->name),
    GL_STATE(GL_READ_BUFFER, es30, read_buffer(gl)),
    GL_STATE(GL_DRAW_BUFFER0, es30, draw_buffer(gl, 0)),
    GL_STATE(GL_DRAW_BUFFER1, es30, draw_buffer(gl, 1)),
    GL_STATE(GL_DRAW_BUFFER2, es30, draw_buffer(gl, 2)),
    GL_STATE(GL_DRAW_BUFFER3, es30, draw_buffer(gl, 3)),
    GL_STATE(GL_DRAW_BUFFER4, es30, draw_buffer(gl, 4)),
    GL_STATE(GL_DRAW_BUFFER5, es30, draw_buffer(gl, 5)),
    GL_STATE(GL_DRAW_BUFFER6, es30, draw_buffer(gl, 6)),
    GL_STATE(GL_DRAW_BUFFER7, es30, draw_buffer(gl, 7)),
};

}  // namespace

constinit const Chapter kFramebufferChapter{kEntryPoints, kQueries};

FramebufferBindings::FramebufferBindings()
    : default_framebuffer(std::make_shared<Framebuffer>(0)),
      draw(default_framebuffer),
      read(default_framebuffer) {}

std::optional<Side> framebuffer_side(Context& gl, GLenum target) {
  const auto* row = gl.look_up(kTargets, target, "framebuffer target");
  return row ? std::optional(row->value) : std::nullopt;
}

Framebuffer* bound_framebuffer_object(Context& gl, GLenum target) {
  const auto side = framebuffer_side(gl, target);
  if (!side) return nullptr;
  Framebuffer& framebuffer = bound_framebuffer(gl, *side);
  if (framebuffer.is_default()) return gl.fail(GL_INVALID_OPERATION, "the default framebuffer is bound");
  return &framebuffer;
}

uint32_t attachment_points(Context& gl, GLenum name) {
  if (name == GL_DEPTH_ATTACHMENT) return 1U << kDepthPoint;
  if (name == GL_STENCIL_ATTACHMENT) return 1U << kStencilPoint;
  if (name == GL_DEPTH_STENCIL_ATTACHMENT && gl.has(es30)) return 1U << kDepthPoint | 1U << kStencilPoint;
  const GLenum index = name - GL_COLOR_ATTACHMENT0;
  if (index >= (gl.has(es30) ? kColorAttachmentNames : 1)) {
    gl.error(GL_INVALID_ENUM, "0x%04X is not an attachment point", name);
  } else if (index >= static_cast<GLenum>(gl.limits.draw_buffers)) {
    gl.error(GL_INVALID_OPERATION, "there is no colour attachment %u", index);
  } else {
    return 1U << index;
  }
  return 0;
}

}  // namespace paneless::gl
