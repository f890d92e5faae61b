#pragma once

#include "gl/object.h"
#include "gl/texture/stored_image.h"

namespace paneless::gl {

// ES 3.1 §9.2.4
class Renderbuffer : public Object {
 public:
  using Object::Object;

  StoredImage image;
  Sharing sharing = Sharing::none;
};

// The renderbuffer bound to `target`; else null, with the error.
Renderbuffer* bound_renderbuffer(Context& gl, GLenum target);

}  // namespace paneless::gl
