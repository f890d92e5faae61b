// Where the device cannot sample a texture as it is, shaders read a copy. That is renewed after each write.
#pragma once

#include <memory>

#include "gpu/program/draw_state.h"

namespace paneless::gl {

class Context;

class SampledCopy {
 public:
  // `original` with the copy for its image. That has `format`, which is the image's own or holds its depths.
  gpu::Descriptor describe(Context& gl, const gpu::Descriptor& original, gpu::Format format);

 private:
  // What the copy was made from. Another context's commands may not have been submitted.
  struct Source {
    const Context* context = nullptr;
    uint64_t image = 0;
    uint32_t revision = 0;
    gpu::ViewDesc view;
    bool operator==(const Source&) const = default;
  };

  std::shared_ptr<gpu::Image> image_;
  Source source_;
};

}  // namespace paneless::gl
