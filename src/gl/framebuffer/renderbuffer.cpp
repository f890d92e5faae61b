// ES 3.1 §9.2.4 to §9.2.6
#include "gl/framebuffer/renderbuffer.h"

#include "gl/api/api_table.h"
#include "gl/framebuffer/framebuffer.h"

namespace paneless::gl {
namespace {

bool check_target(Context& gl, GLenum target) {
  if (target == GL_RENDERBUFFER) return true;
  return gl.fail(GL_INVALID_ENUM, "0x%04X is not a valid renderbuffer target", target);
}

void GenRenderbuffers(Context& gl, GLsizei count, GLuint* names) {
  generate_names(gl, gl.shared().renderbuffers, count, names);
}

void CreateRenderbuffers(Context& gl, GLsizei count, GLuint* names) {
  create_objects(gl, gl.shared().renderbuffers, count, names);
}

void BindRenderbuffer(Context& gl, GLenum target, GLuint name) {
  if (check_target(gl, target) && check_generated(gl, gl.shared().renderbuffers, name))
    gl.framebuffers.renderbuffer = object_to_bind(gl, gl.shared().renderbuffers, name);
}

// It takes any name, in either profile.
void BindRenderbufferEXT(Context& gl, GLenum target, GLuint name) {
  if (check_target(gl, target))
    gl.framebuffers.renderbuffer = object_to_bind(gl, gl.shared().renderbuffers, name);
}

void DeleteRenderbuffers(Context& gl, GLsizei count, const GLuint* names) {
  delete_names(gl, gl.shared().renderbuffers, count, names, Dirty::framebuffer,
               [&](const Renderbuffer& renderbuffer) {
                 if (gl.framebuffers.renderbuffer.get() == &renderbuffer)
                   gl.framebuffers.renderbuffer.reset();
                 detach_from_bound_framebuffers(gl, renderbuffer);
               });
}

GLboolean IsRenderbuffer(Context& gl, GLuint name) {
  return gl.shared().renderbuffers.find(name) != nullptr;
}

template <By by>
void RenderbufferStorageMultisample(Context& gl, GLuint id, GLsizei samples, GLenum internal_format,
                                    GLsizei width, GLsizei height) {
  if (by == By::target && !check_target(gl, id)) return;
  const InternalFormat* format = renderable_format(gl, internal_format);
  if (!format) return gl.error(GL_INVALID_ENUM, "0x%04X is not a renderable format", internal_format);
  if (std::min({samples, width, height}) < 0)
    return gl.error(GL_INVALID_VALUE, "the size or the sample count is negative");
  if (std::max(width, height) > gl.limits.renderbuffer_size)
    return gl.error(GL_INVALID_VALUE, "%d x %d is too large", width, height);
  Renderbuffer* renderbuffer = find_renderbuffer(gl, {by, id});
  if (!renderbuffer) return;
  StoredImage image{format, internal_format, {static_cast<uint32_t>(width), static_cast<uint32_t>(height)}};
  if (samples != 0) {
    image.samples = choose_samples(gl, *format, samples);
    if (image.samples == 0) return;
  }

  if (renderbuffer->sharing == Sharing::none && renderbuffer->image.has_shape_of(image) &&
      renderbuffer->image.requested == internal_format)
    return;
  if (!image.extent.empty()) {
    image.picture.image = gpu::Image::create(gl.device(), {.format = format->layout,
                                                           .extent = image.extent,
                                                           .samples = std::max(image.samples, 1U),
                                                           .drawn_to = true});
  }
  renderbuffer->image = std::move(image);
  renderbuffer->sharing = Sharing::none;
  gl.touch_shared(Dirty::framebuffer);
}

template <By by>
void RenderbufferStorage(Context& gl, GLuint id, GLenum internal_format, GLsizei width, GLsizei height) {
  RenderbufferStorageMultisample<by>(gl, id, 0, internal_format, width, height);
}

std::optional<StateValue> parameter_of(const Context& gl, const StoredImage& image, GLenum name) {
  if (name >= GL_RENDERBUFFER_RED_SIZE && name <= GL_RENDERBUFFER_STENCIL_SIZE)
    return image.bits(name - GL_RENDERBUFFER_RED_SIZE);
  if (name == GL_RENDERBUFFER_WIDTH) return image.extent.width;
  if (name == GL_RENDERBUFFER_HEIGHT) return image.extent.height;
  if (name == GL_RENDERBUFFER_INTERNAL_FORMAT)
    return image.format ? image.requested : gl.has(es) ? GL_RGBA4 : GL_RGBA;
  if (name == GL_RENDERBUFFER_SAMPLES && gl.has(es30)) return image.samples;
  return {};
}

template <By by>
void GetRenderbufferParameteriv(Context& gl, GLuint id, GLenum name, GLint* out) {
  const Renderbuffer* renderbuffer = find_renderbuffer(gl, {by, id});
  if (!renderbuffer) return;
  const auto value = parameter_of(gl, renderbuffer->image, name);
  if (!value) return gl.error(GL_INVALID_ENUM, "0x%04X is not a renderbuffer parameter", name);
  value->write_to(out);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY(GenRenderbuffers, es20),
    GL_ENTRY_AS(GenRenderbuffersOES, GenRenderbuffers, OES_framebuffer_object),
    GL_ENTRY(BindRenderbuffer, es20),
    GL_ENTRY_AS(BindRenderbufferOES, BindRenderbuffer, OES_framebuffer_object),
    GL_ENTRY(BindRenderbufferEXT, desktop),
    GL_ENTRY(DeleteRenderbuffers, es20),
    GL_ENTRY_AS(DeleteRenderbuffersOES, DeleteRenderbuffers, OES_framebuffer_object),
    GL_ENTRY(IsRenderbuffer, es20),
    GL_ENTRY_AS(IsRenderbufferOES, IsRenderbuffer, OES_framebuffer_object),
    GL_ENTRY(CreateRenderbuffers, ARB_direct_state_access),
    GL_BOUND_AND_DIRECT(RenderbufferStorage, NamedRenderbufferStorage, es20),
    GL_ENTRY_AS(RenderbufferStorageOES, RenderbufferStorage<By::target>, OES_framebuffer_object),
    GL_BOUND_AND_DIRECT(RenderbufferStorageMultisample, NamedRenderbufferStorageMultisample, es30),
    GL_BOUND_AND_DIRECT(GetRenderbufferParameteriv, GetNamedRenderbufferParameteriv, es20),
    GL_ENTRY_AS(GetRenderbufferParameterivOES, GetRenderbufferParameteriv<By::target>,
                OES_framebuffer_object),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_RENDERBUFFER_BINDING, es20 | OES_framebuffer_object, name_of(gl.framebuffers.renderbuffer))};

}  // namespace

constinit const ApiTable kRenderbufferApi{kEntryPoints, kQueries};

Renderbuffer* find_renderbuffer(Context& gl, Naming naming) {
  if (naming.by == By::name) {
    if (Renderbuffer* renderbuffer = gl.shared().renderbuffers.find(naming.id)) return renderbuffer;
    return gl.fail(GL_INVALID_OPERATION, "%u is not a renderbuffer", naming.id);
  }
  if (!check_target(gl, naming.id)) return nullptr;
  if (!gl.framebuffers.renderbuffer) return gl.fail(GL_INVALID_OPERATION, "no renderbuffer is bound");
  return gl.framebuffers.renderbuffer.get();
}

}  // namespace paneless::gl
