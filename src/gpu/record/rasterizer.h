#pragma once

#include "gpu/program/draw_state.h"

namespace paneless::gpu {

class Stream;

// Another way to draw, which a stream asks before it gives a command to the hardware's pipeline. It records
// by calling the stream, which meanwhile neither asks it anything nor submits unasked.
class Rasterizer {
 public:
  virtual ~Rasterizer() = default;

  // Each holds the command back; or makes ready for the hardware to run it, and returns false.
  virtual bool take_draw(DrawState& state, const Draw& draw) = 0;
  virtual bool take_clear(const RenderTarget& target, const ClearValues& values, const Rect& rect) = 0;
  // Records what it holds back.
  virtual void release() = 0;
  // For any other use of an image that has a DepthMirror.
  virtual void prepare_image(const std::shared_ptr<Image>& image, VkImageAspectFlags aspects,
                             Access access) = 0;
};

}  // namespace paneless::gpu
