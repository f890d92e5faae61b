#pragma once

#include <vector>

#include "gl/context/context.h"

namespace paneless::gl {

// Whether shaders can load and store this internal format (GL 4.6 table 8.26).
bool is_image_format(const Context& gl, GLenum name);

// Where the device cannot view a slice of a 3D texture as a 2D image, or cannot store to a picture that is
// shared with EGL, an image unit gives shaders a copy.
// This fills the copies that a draw or a dispatch is about to use, and brings their stores back after it.
class SliceCopies {
 public:
  SliceCopies(Context& gl, std::span<const gpu::StageBindings> stages) {
    if (gl.textures.has_used_slice_copies) fill(gl, stages);
  }

  void write_back(Context& gl) const;

 private:
  struct Pair {
    gpu::Subresource slice;
    gpu::Subresource copy;
  };

  void fill(Context& gl, std::span<const gpu::StageBindings> stages);

  std::vector<Pair> written_;
};

}  // namespace paneless::gl
