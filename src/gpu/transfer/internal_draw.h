// The draws behind the transfers that Vulkan has no command for.
#pragma once

#include "gpu/program/draw_state.h"

namespace paneless::gpu {

class Device;
class Stream;

// The fragment shaders that meson.build makes of blit.frag, clear.frag and yuv.frag.
enum class InternalShader : uint8_t {
  blit_float,
  blit_int,
  blit_uint,
  blit_linear,
  blit_depth,
  blit_stencil,
  sample_float,
  sample_int,
  sample_uint,
  sample_depth,
  sample_stencil,
  clear_float,
  clear_int,
  clear_uint,
  clear_stencil,
  yuv,
};

// The shader for this numeric type, given the one for floats.
constexpr InternalShader variant_of(InternalShader for_floats, NumericType numeric) {
  return static_cast<InternalShader>(static_cast<int>(for_floats) + static_cast<int>(numeric));
}

// A state that runs the shader over `area` and writes nothing yet.
DrawState internal_state(Device& device, InternalShader shader, const RenderTarget& target, const Rect& area);
DepthStencil replacing_stencil(uint8_t value, uint8_t write_mask);
void draw_over_area(Stream& stream, DrawState& state);

}  // namespace paneless::gpu
