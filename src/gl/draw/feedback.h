#pragma once

#include <array>

#include "gl/buffer/bindings.h"
#include "gl/context/object.h"
#include "gl/program/executable.h"
#include "gpu/transfer/buffer.h"

namespace paneless::gl {

// What the device has captured between a begin and an end.
struct Captured {
  std::shared_ptr<gpu::Buffer> counters;  // See gpu::Feedback.
  std::array<uint32_t, kMaxFeedbackBuffers> strides{};
  std::array<uint8_t, kMaxFeedbackBuffers> streams{};
};

// GL 4.6 §13.3
class Feedback : public Object {
 public:
  using Object::Object;

  // How many more vertices fit in all of the buffers.
  uint64_t room() const;

  std::array<IndexedBinding, kMaxFeedbackBuffers> buffers;
  bool active = false;
  bool paused = false;
  // While it is active.
  PrimitiveKind mode{};
  FeedbackLayout layout;
  Captured running;
  // Without geometry shaders, capture is of whole, independent primitives from arrays, and the host counts
  // them.
  uint64_t captured_vertices = 0;
  uint64_t window =
      0;  // The vertex at which storage descriptors start. They may not reach the buffers' ends.

  std::optional<Captured> ended;
};

// The object with this name, which may be 0; else null, with the error.
Feedback* named_feedback(Context& gl, GLuint name);

}  // namespace paneless::gl
