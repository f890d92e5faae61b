#pragma once

#include <vector>

#include "gl/context.h"

namespace paneless::gl {

// Whether shaders can load and store this internal format (ES 3.1 table 8.27).
bool is_image_format(GLenum name);

// Where the device cannot view a slice of a 3D texture as a 2D image, an image unit gives shaders a copy.
// This fills the copies that a draw or a dispatch is about to use, and brings their stores back after it.
class SliceCopies {
 public:
  SliceCopies(Context& gl, std::span<const gpu::StageBindings> stages) {
    if (!gl.device().has(gpu::Capability::slice_views)) fill(gl, stages);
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
