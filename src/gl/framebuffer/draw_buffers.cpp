// Selecting the buffers to draw to and to read, and invalidating them: GL 4.6 §17.4.1, §17.4.4 and §18.2.1.
#include "gl/api/api_table.h"
#include "gl/framebuffer/framebuffer.h"

namespace paneless::gl {
namespace {

// A surface has one colour buffer, which is both the front and the back one. It is a left one.
bool is_surface_buffer(const Context& gl, GLenum name) {
  if (gl.has(es)) return name == GL_BACK;
  return name >= GL_FRONT_LEFT && name <= GL_FRONT_AND_BACK && name != GL_FRONT_RIGHT &&
         name != GL_BACK_RIGHT && name != GL_RIGHT;
}

// `surface` stands in for the default framebuffer.
bool check_buffer(Context& gl, const Framebuffer& framebuffer, const Drawable* surface, GLenum name) {
  if (name == GL_NONE) return true;
  const GLenum index = name - GL_COLOR_ATTACHMENT0;
  const bool is_of_stereo = gl.has(desktop) && name >= GL_FRONT_LEFT && name <= GL_FRONT_AND_BACK;
  const bool is_auxiliary = gl.has(compat) && name >= GL_AUX0 && name <= GL_AUX3;
  if (index >= kColorAttachmentNames && name != GL_BACK && !is_of_stereo && !is_auxiliary)
    return gl.fail(GL_INVALID_ENUM, "0x%04X is not a colour buffer", name);
  const bool exists = framebuffer.is_default() ? is_surface_buffer(gl, name) && (surface || gl.has(es))
                                               : index < static_cast<GLenum>(gl.limits.draw_buffers);
  return exists || gl.fail(GL_INVALID_OPERATION, "this framebuffer has no buffer 0x%04X", name);
}

// The rules that only a list of draw buffers has.
bool check_place(Context& gl, const Framebuffer& framebuffer, std::span<const GLenum> names, size_t index) {
  const GLenum name = names[index];
  if (name == GL_NONE) return true;
  if (gl.has(es) && !framebuffer.is_default() && name != GL_COLOR_ATTACHMENT0 + index)
    return gl.fail(GL_INVALID_OPERATION, "draw buffer %zu cannot be 0x%04X", index, name);
  if (name == GL_BACK && names.size() != 1)
    return gl.fail(GL_INVALID_OPERATION, "GL_BACK can only be the one draw buffer");
  return std::count(names.begin(), names.end(), name) == 1 ||
         gl.fail(GL_INVALID_OPERATION, "buffer 0x%04X is in the list twice", name);
}

void DrawBuffers(Context& gl, SidedFramebuffer sided, GLsizei count, const GLenum* buffers) {
  Framebuffer* framebuffer = sided.framebuffer;
  if (count < 0 || count > gl.limits.draw_buffers)
    return gl.error(GL_INVALID_VALUE, "there cannot be %d draw buffers", count);
  if (count > 0 && !buffers) return gl.error(GL_INVALID_VALUE, "the list of buffers is null");
  if (framebuffer->is_default() && count != 1 && gl.has(es))
    return gl.error(GL_INVALID_OPERATION, "the default framebuffer has one draw buffer");
  const std::span names(buffers, count);
  for (size_t i = 0; i < names.size(); ++i) {
    if (names[i] == GL_FRONT || names[i] == GL_LEFT || names[i] == GL_RIGHT ||
        names[i] == GL_FRONT_AND_BACK ||
        (names[i] == GL_BACK && gl.has(desktop) && !framebuffer->is_default()))
      return gl.error(GL_INVALID_ENUM, "0x%04X can stand for several buffers", names[i]);
    if (!check_buffer(gl, *framebuffer, gl.framebuffers.draw_surface.get(), names[i]) ||
        !check_place(gl, *framebuffer, names, i))
      return;
  }
  framebuffer->draw_buffers = {};
  std::copy(names.begin(), names.end(), framebuffer->draw_buffers.begin());
  gl.touch(Dirty::framebuffer);
}

void DrawBuffer(Context& gl, SidedFramebuffer sided, GLenum name) {
  if (!check_buffer(gl, *sided.framebuffer, gl.framebuffers.draw_surface.get(), name)) return;
  sided.framebuffer->draw_buffers = {name};
  gl.touch(Dirty::framebuffer);
}

void ReadBuffer(Context& gl, SidedFramebuffer sided, GLenum name) {
  if (check_buffer(gl, *sided.framebuffer, gl.framebuffers.read_surface.get(), name))
    sided.framebuffer->read_buffer = name;
}

Symbol selected(const Framebuffer& framebuffer, const std::shared_ptr<const Drawable>& surface, GLenum name) {
  return {framebuffer.is_default() && !surface ? GL_NONE : name};
}

Symbol draw_buffer(const Context& gl, size_t index) {
  return selected(*gl.framebuffers.draw, gl.framebuffers.draw_surface,
                  gl.framebuffers.draw->draw_buffers[index]);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_BOUND_AND_NAMED_FRAMEBUFFER(DrawBuffer, Side::draw, NamedFramebufferDrawBuffer, desktop),
    GL_BOUND_AND_NAMED_FRAMEBUFFER(DrawBuffers, Side::draw, NamedFramebufferDrawBuffers, es30),
    GL_BOUND_AND_NAMED_FRAMEBUFFER(ReadBuffer, Side::read, NamedFramebufferReadBuffer, es30),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(
        GL_READ_BUFFER, es30,
        selected(*gl.framebuffers.read, gl.framebuffers.read_surface, gl.framebuffers.read->read_buffer)),
    GL_STATE(GL_DRAW_BUFFER, desktop, draw_buffer(gl, 0)),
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

constinit const ApiTable kDrawBufferApi{kEntryPoints, kQueries};

}  // namespace paneless::gl
