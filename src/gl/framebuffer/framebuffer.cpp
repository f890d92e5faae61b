// Framebuffer objects and their own state: GL 4.6 §9.2.
#include "gl/framebuffer/framebuffer.h"

#include "gl/api/api_table.h"
#include "gl/framebuffer/buffers.h"

namespace paneless::gl {
namespace {

constexpr EnumRow<Side> kTargets[] = {
    {GL_FRAMEBUFFER, Side::draw},
    {GL_DRAW_FRAMEBUFFER, Side::draw, es30},
    {GL_READ_FRAMEBUFFER, Side::read, es30},
};

// Reserves names in `table` that `other` does not have.
void generate_apart(Context& gl, NameTable& table, const NameTable& other, GLsizei count, GLuint* names) {
  generate_names(gl, table, count, names);
  for (GLsizei i = 0; names && i < count; ++i) {
    while (other.is_reserved(names[i])) table.erase(std::exchange(names[i], table.reserve()));
  }
}

void GenFramebuffers(Context& gl, GLsizei count, GLuint* names) {
  generate_apart(gl, gl.framebuffers.objects, gl.shared().framebuffers, count, names);
}

void GenFramebuffersEXT(Context& gl, GLsizei count, GLuint* names) {
  generate_apart(gl, gl.shared().framebuffers, gl.framebuffers.objects, count, names);
}

void CreateFramebuffers(Context& gl, GLsizei count, GLuint* names) {
  GenFramebuffers(gl, count, names);
  for (GLsizei i = 0; names && i < count; ++i) gl.framebuffers.objects.create(names[i]);
}

void BindFramebuffer(Context& gl, GLenum target, GLuint name) {
  Names<Framebuffer>& table = framebuffer_names(gl, name);
  if (!gl.look_up(kTargets, target, "framebuffer target") || !check_generated(gl, table, name)) return;
  const auto framebuffer = name == 0 ? gl.framebuffers.default_framebuffer : object_to_bind(gl, table, name);
  if (target != GL_DRAW_FRAMEBUFFER) gl.framebuffers.read = framebuffer;
  if (target == GL_READ_FRAMEBUFFER) return;
  // Binding a shared one again shows what another context has changed (GL 4.6 §5.3.3).
  if (std::exchange(gl.framebuffers.draw, framebuffer) != framebuffer || &table != &gl.framebuffers.objects)
    gl.touch(Dirty::framebuffer);
}

// It takes any name, and the object that it makes belongs to the share group.
void BindFramebufferEXT(Context& gl, GLenum target, GLuint name) {
  if (!gl.look_up(kTargets, target, "framebuffer target")) return;
  Names<Framebuffer>& shared = gl.shared().framebuffers;
  if (name != 0 && !gl.framebuffers.objects.find(name) && !shared.is_reserved(name)) {
    object_to_bind(gl, shared, name);
    gl.framebuffers.objects.erase(name);
  }
  BindFramebuffer(gl, target, name);
}

void DeleteFramebuffers(Context& gl, GLsizei count, const GLuint* names) {
  if (count < 0) return gl.error(GL_INVALID_VALUE, "the count is negative");
  FramebufferBindings& bindings = gl.framebuffers;
  const auto unbind = [&](const Framebuffer& framebuffer) {
    if (bindings.read.get() == &framebuffer) bindings.read = bindings.default_framebuffer;
    if (bindings.draw.get() == &framebuffer) bindings.draw = bindings.default_framebuffer;
  };
  for (GLsizei i = 0; names && i < count; ++i)
    delete_names(gl, framebuffer_names(gl, names[i]), 1, &names[i], Dirty::framebuffer, unbind);
}

GLboolean IsFramebuffer(Context& gl, GLuint name) {
  return framebuffer_names(gl, name).find(name) != nullptr;
}

constexpr EnumRow<GLint Framebuffer::Defaults::*> kParameters[] = {
    {GL_FRAMEBUFFER_DEFAULT_WIDTH, &Framebuffer::Defaults::width},
    {GL_FRAMEBUFFER_DEFAULT_HEIGHT, &Framebuffer::Defaults::height},
    {GL_FRAMEBUFFER_DEFAULT_LAYERS, &Framebuffer::Defaults::layers, geometry_shaders},
    {GL_FRAMEBUFFER_DEFAULT_SAMPLES, &Framebuffer::Defaults::samples},
    {GL_FRAMEBUFFER_DEFAULT_FIXED_SAMPLE_LOCATIONS, &Framebuffer::Defaults::fixed_sample_locations},
};

GLint* find_parameter(Context& gl, Naming naming, GLenum name) {
  const auto* row = gl.look_up(kParameters, name, "framebuffer parameter");
  Framebuffer* framebuffer = row ? find_framebuffer_object(gl, naming) : nullptr;
  return framebuffer ? &(framebuffer->defaults.*row->value) : nullptr;
}

template <By by>
void FramebufferParameteri(Context& gl, GLuint id, GLenum name, GLint value) {
  GLint* parameter = find_parameter(gl, {by, id}, name);
  if (!parameter) return;
  if (name == GL_FRAMEBUFFER_DEFAULT_FIXED_SAMPLE_LOCATIONS) value = value != 0;
  GLint most = gl.limits.renderbuffer_size;
  if (name == GL_FRAMEBUFFER_DEFAULT_SAMPLES) most = gl.limits.samples;
  if (name == GL_FRAMEBUFFER_DEFAULT_LAYERS) most = gl.limits.framebuffer_layers;
  if (value < 0 || value > most) return gl.error(GL_INVALID_VALUE, "%d is not between 0 and %d", value, most);
  *parameter = value;
  gl.touch(Dirty::framebuffer);
}

// A pbuffer has one colour buffer.
bool is_double_buffered(const Context& gl, const Framebuffer& framebuffer) {
  const Drawable* surface = gl.framebuffers.draw_surface.get();
  return framebuffer.is_default() && surface && surface->is_double_buffered;
}

// GL 4.6 table 23.73
using Dependent = StateValue (*)(Context& gl, const Buffers& buffers);
#define DEPENDENT(...)                                                                      \
  []([[maybe_unused]] Context& gl, [[maybe_unused]] const Buffers& buffers) -> StateValue { \
    return __VA_ARGS__;                                                                     \
  }
constexpr EnumRow<Dependent> kDependents[] = {
    {GL_DOUBLEBUFFER, DEPENDENT(is_double_buffered(gl, buffers.framebuffer))},
    {GL_STEREO, DEPENDENT(false)},
    {GL_SAMPLES, DEPENDENT(buffers.samples)},
    {GL_SAMPLE_BUFFERS, DEPENDENT(buffers.samples != 0)},
    {GL_IMPLEMENTATION_COLOR_READ_FORMAT,
     DEPENDENT(preferred_read_pair(gl, buffers, GL_IMPLEMENTATION_COLOR_READ_FORMAT))},
    {GL_IMPLEMENTATION_COLOR_READ_TYPE,
     DEPENDENT(preferred_read_pair(gl, buffers, GL_IMPLEMENTATION_COLOR_READ_TYPE))},
};
#undef DEPENDENT

template <By by>
void GetFramebufferParameteriv(Context& gl, GLuint id, GLenum name, GLint* out) {
  for (const auto& row : kDependents) {
    if (row.name != name || gl.has(es)) continue;
    const SidedFramebuffer found = find_framebuffer(gl, {by, id});
    if (found.framebuffer) row.value(gl, Buffers(gl, found)).write_to(out);
    return;
  }
  const GLint* parameter = find_parameter(gl, {by, id}, name);
  if (parameter && out) *out = *parameter;
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY(GenFramebuffers, es20),
    GL_ENTRY(GenFramebuffersEXT, desktop),
    GL_ENTRY_AS(GenFramebuffersOES, GenFramebuffers, OES_framebuffer_object),
    GL_DRAW_ENTRY(BindFramebuffer, es20),
    GL_DRAW_ENTRY_AS(BindFramebufferOES, BindFramebuffer, OES_framebuffer_object),
    GL_DRAW_ENTRY(BindFramebufferEXT, desktop),
    GL_ENTRY(DeleteFramebuffers, es20),
    GL_ENTRY_AS(DeleteFramebuffersOES, DeleteFramebuffers, OES_framebuffer_object),
    GL_ENTRY(IsFramebuffer, es20),
    GL_ENTRY_AS(IsFramebufferOES, IsFramebuffer, OES_framebuffer_object),
    GL_ENTRY(CreateFramebuffers, ARB_direct_state_access),
    GL_BOUND_AND_DIRECT(FramebufferParameteri, NamedFramebufferParameteri, es31),
    GL_BOUND_AND_DIRECT(GetFramebufferParameteriv, GetNamedFramebufferParameteriv, es31),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_DRAW_FRAMEBUFFER_BINDING, es20 | OES_framebuffer_object, gl.framebuffers.draw->name),
    GL_STATE(GL_READ_FRAMEBUFFER_BINDING, es30, gl.framebuffers.read->name),
    GL_STATE(GL_DOUBLEBUFFER, desktop, is_double_buffered(gl, *gl.framebuffers.draw)),
    GL_STATE(GL_STEREO, desktop, false),
};

}  // namespace

constinit const ApiTable kFramebufferApi{kEntryPoints, kQueries};

FramebufferBindings::FramebufferBindings()
    : default_framebuffer(std::make_shared<Framebuffer>(0)),
      draw(default_framebuffer),
      read(default_framebuffer) {}

Names<Framebuffer>& framebuffer_names(Context& gl, GLuint name) {
  Names<Framebuffer>& own = gl.framebuffers.objects;
  return own.is_reserved(name) || !gl.shared().framebuffers.is_reserved(name) ? own
                                                                              : gl.shared().framebuffers;
}

SidedFramebuffer find_framebuffer(Context& gl, Naming naming) {
  if (naming.by == By::target) {
    const auto* row = gl.look_up(kTargets, naming.id, "framebuffer target");
    return row ? bound_framebuffer(gl, row->value) : SidedFramebuffer();
  }
  if (naming.id == 0) return {gl.framebuffers.default_framebuffer.get()};
  Framebuffer* framebuffer = framebuffer_names(gl, naming.id).find(naming.id);
  if (!framebuffer) gl.error(GL_INVALID_OPERATION, "%u is not a framebuffer", naming.id);
  return {framebuffer};
}

Framebuffer* find_framebuffer_object(Context& gl, Naming naming) {
  Framebuffer* framebuffer = find_framebuffer(gl, naming).framebuffer;
  if (!framebuffer || !framebuffer->is_default()) return framebuffer;
  return gl.fail(GL_INVALID_OPERATION, "this call does not take the default framebuffer");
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
