#pragma once

#include <array>
#include <optional>

#include "gl/texture/naming.h"
#include "gl/texture/stored_image.h"

namespace paneless::gl {

// The attachment points, counted: the colour ones come first.
constexpr uint32_t kDepthPoint = kMaxColorAttachments;
constexpr uint32_t kStencilPoint = kMaxColorAttachments + 1;
constexpr uint32_t kPointCount = kMaxColorAttachments + 2;
// GL has names for this many colour attachments, whatever the limit.
constexpr GLenum kColorAttachmentNames = 32;

struct Attachment {
  std::shared_ptr<Renderbuffer> renderbuffer;
  std::shared_ptr<Texture> texture;
  uint32_t level = 0;
  uint32_t face = 0;
  uint32_t layer = 0;
  bool is_layered = false;

  // Null if nothing is attached.
  const Object* object() const;
  // The layers that are attached. It has no pixels if the object lacks any.
  StoredImage image() const;
  bool operator==(const Attachment&) const = default;
};

// ES 3.1 §9.2
class Framebuffer : public Object {
 public:
  // What counts while nothing is attached.
  struct Defaults {
    GLint width = 0;
    GLint height = 0;
    GLint layers = 0;
    GLint samples = 0;
    GLint fixed_sample_locations = GL_FALSE;
  };

  explicit Framebuffer(GLuint name) : Object(name) {}

  bool is_default() const { return name == 0; }

  std::array<Attachment, kPointCount> attachments;
  GLenum read_buffer = is_default() ? GL_BACK : GL_COLOR_ATTACHMENT0;
  std::array<GLenum, kMaxColorAttachments> draw_buffers{read_buffer};
  Defaults defaults;
};

enum class Side : uint8_t { draw, read };

// The side tells which surface stands in for the default framebuffer.
struct SidedFramebuffer {
  Framebuffer* framebuffer = nullptr;
  Side side = Side::draw;
};

inline SidedFramebuffer bound_framebuffer(Context& gl, Side side) {
  return {(side == Side::draw ? gl.framebuffers.draw : gl.framebuffers.read).get(), side};
}
// Null, with the error, if there is none. The name 0 is the default framebuffer, on the draw side.
SidedFramebuffer find_framebuffer(Context& gl, Naming naming);
// Likewise, but the default framebuffer is an error too.
Framebuffer* find_framebuffer_object(Context& gl, Naming naming);

// The two forms of a call that takes no target, from a body that takes the framebuffer first.
template <Side side, auto body, class... Arguments>
void OnBoundFramebuffer(Context& gl, Arguments... arguments) {
  body(gl, bound_framebuffer(gl, side), arguments...);
}

template <auto body, class... Arguments>
void OnNamedFramebuffer(Context& gl, GLuint name, Arguments... arguments) {
  const SidedFramebuffer found = find_framebuffer(gl, {By::name, name});
  if (found.framebuffer) body(gl, found, arguments...);
}

#define GL_BOUND_AND_NAMED_FRAMEBUFFER(function, side, direct_name, features) \
  GL_DRAW_ENTRY_AS(function, (OnBoundFramebuffer<side, function>), features), \
      GL_DRAW_ENTRY_AS(direct_name, OnNamedFramebuffer<function>, ARB_direct_state_access)

// The mask of the points that `name` stands for in a framebuffer object; else 0, with the error.
uint32_t attachment_points(Context& gl, GLenum name);
// For a texture or a renderbuffer that is being deleted (ES 3.1 §9.2.7).
void detach_from_bound_framebuffers(Context& gl, const Object& object);

}  // namespace paneless::gl
