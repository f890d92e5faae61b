#pragma once

#include <array>

#include "gl/buffer/bindings.h"
#include "gl/object.h"
#include "gl/program/executable.h"

namespace paneless::gl {

// ES 3.1 §12.2. Capture is always of whole, independent primitives from arrays, so the host can count them.
class Feedback : public Object {
 public:
  using Object::Object;

  // How many more vertices fit in all of the buffers.
  uint64_t room() const;

  std::array<IndexedBinding, kMaxFeedbackBuffers> buffers;
  bool active = false;
  bool paused = false;
  // While it is active.
  GLenum mode = GL_POINTS;
  uint32_t vertices_per_primitive = 1;
  FeedbackLayout layout;
  uint64_t captured_vertices = 0;
  uint64_t window =
      0;  // The vertex at which the descriptors start. They may not reach the ends of the buffers.
};

}  // namespace paneless::gl
