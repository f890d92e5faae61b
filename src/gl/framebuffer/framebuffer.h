#pragma once

#include <array>
#include <optional>

#include "gl/context.h"
#include "gl/texture/stored_image.h"

namespace paneless::gl {

// The attachment points, counted: the colour ones come first.
constexpr uint32_t kDepthPoint = kMaxColorAttachments;
constexpr uint32_t kStencilPoint = kMaxColorAttachments + 1;
constexpr uint32_t kPointCount = kMaxColorAttachments + 2;

struct Attachment {
  std::shared_ptr<Renderbuffer> renderbuffer;
  std::shared_ptr<Texture> texture;
  uint32_t level = 0;
  uint32_t face = 0;
  uint32_t layer = 0;

  // Null if nothing is attached.
  const Object* object() const;
  // The one layer that is attached. It has no pixels if the object lacks it.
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
    GLint samples = 0;
    GLint fixed_sample_locations = GL_FALSE;
  };

  using Object::Object;

  bool is_default() const { return name == 0; }

  std::array<Attachment, kPointCount> attachments;
  // Draw buffer i can only select colour attachment i, so a bit tells whether it does.
  uint32_t draw_buffers = 1;
  std::optional<uint32_t> read_buffer = 0;
  Defaults defaults;
};

enum class Side : uint8_t { draw, read };

// The binding that `target` names; else nothing, with the error.
std::optional<Side> framebuffer_side(Context& gl, GLenum target);
inline Framebuffer& bound_framebuffer(Context& gl, Side side) {
  return side == Side::draw ? *gl.framebuffers.draw : *gl.framebuffers.read;
}
// The framebuffer object bound to `target`; else, for the default framebuffer too, null with the error.
Framebuffer* bound_framebuffer_object(Context& gl, GLenum target);

// The mask of the points that `name` stands for in a framebuffer object; else 0, with the error.
uint32_t attachment_points(Context& gl, GLenum name);
// For a texture or a renderbuffer that is being deleted (ES 3.1 §9.2.7).
void detach_from_bound_framebuffers(Context& gl, const Object& object);

}  // namespace paneless::gl
