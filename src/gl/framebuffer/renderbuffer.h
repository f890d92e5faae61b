#pragma once

#include "gl/texture/naming.h"
#include "gl/texture/stored_image.h"

namespace paneless::gl {

// ES 3.1 §9.2.4
class Renderbuffer : public Object {
 public:
  using Object::Object;

  StoredImage image;
  Sharing sharing = Sharing::none;
};

// Null, with the error, if there is none.
Renderbuffer* find_renderbuffer(Context& gl, Naming naming);

}  // namespace paneless::gl
