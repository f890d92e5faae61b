#pragma once

#include <memory>

#include "gpu/program/draw_state.h"

namespace paneless::gpu {

class Stream;

// Blends by the advanced equations, which few devices have. The draw goes to a picture of its own, and a
// shader then joins that with a copy of the first attachment. So any program can blend without a variant.
// Where a draw covers a sample twice the last colour wins, which KHR_blend_equation_advanced leaves
// undefined.
class Blender {
 public:
  void draw(Stream& stream, const DrawState& state, const Draw& draw, AdvancedBlend equation,
            bool is_aliased);

 private:
  std::shared_ptr<Image> source_;
  std::shared_ptr<Image> backdrop_;
};

}  // namespace paneless::gpu
