// For draws from arrays of the driver's own.
#pragma once

#include "gl/context/context.h"

namespace paneless::gl {

// Binds the array while it lives.
class BoundArray {
 public:
  BoundArray(Context& gl, std::shared_ptr<VertexArray> array) : gl_(gl), other_(std::move(array)) { swap(); }
  BoundArray(const BoundArray&) = delete;
  BoundArray& operator=(const BoundArray&) = delete;
  ~BoundArray() { swap(); }

 private:
  void swap() {
    gl_.vertices.array.swap(other_);
    gl_.touch(Dirty::vertex_sources);
  }

  Context& gl_;
  std::shared_ptr<VertexArray> other_;
};

}  // namespace paneless::gl
