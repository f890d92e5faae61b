#include "gl/fixed/alpha_test.h"

#include <cmath>

#include "gl/fixed/clamping.h"
#include "gl/fixed/state.h"

namespace paneless::gl {

gpu::CompareOp alpha_compare(const Context& gl, const gpu::RenderTarget& target) {
  using enum gpu::CompareOp;
  const AlphaTest& test = gl.fixed->alpha_test;
  const gpu::Subresource& color = target.colors[0];
  if (!test.enabled || (color.image && gpu::info(color.format()).numeric != NumericType::floating))
    return always;
  if (!gl.render.sample_alpha_to_one || !gl.render.is_multisampling(target)) return test.compare;
  // Every alpha is 1 by then.
  const auto [reference, one] = alpha_threshold(*gl.fixed, target);
  const gpu::CompareOp order = one < reference ? less : one == reference ? equal : greater;
  return static_cast<unsigned>(test.compare) & static_cast<unsigned>(order) ? always : never;
}

// Alphas are compared as 8 bits, unless the buffer is finer than that.
shader::StepUniforms::AlphaTest alpha_threshold(const FixedState& state, const gpu::RenderTarget& target) {
  const gpu::Subresource& color = target.colors[0];
  const gpu::FormatInfo& format = gpu::info(color.image ? color.format() : gpu::Format::rgba8);
  const float scale =
      format.encoding() == gpu::Encoding::unorm && std::max(format.red_bits, format.alpha_bits) <= 8
          ? 255
          : 0x1p32F;
  const float reference = state.alpha_test.reference;
  return {
      std::floor((clamps(state.clamp_fragment_color, target) ? clamp_to_unit(reference) : reference) * scale +
                 0.5F),
      scale};
}

}  // namespace paneless::gl
