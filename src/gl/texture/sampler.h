#pragma once

#include "gl/context/object.h"
#include "gpu/memory/sampler.h"

namespace paneless::gl {

class Context;

// ES 3.1 table 20.11
struct SamplerState {
  gpu::SamplerDesc desc{.mag_filter = gpu::Filter::linear,
                        .mip_filter = gpu::MipFilter::linear,
                        .wrap = {gpu::Wrap::repeat, gpu::Wrap::repeat, gpu::Wrap::repeat}};
  GLfloat anisotropy = 1;
  bool decodes_srgb = true;
  // GL_CLAMP, which is a wrap of clamp_to_border for a coordinate that is first kept between 0 and 1.
  std::array<bool, 3> clamps{};

  bool uses_mipmaps() const { return desc.mip_filter != gpu::MipFilter::none; }
  bool filters() const {
    return desc.mag_filter == gpu::Filter::linear || desc.min_filter == gpu::Filter::linear ||
           desc.mip_filter == gpu::MipFilter::linear;
  }
  bool operator==(const SamplerState&) const = default;
};

// ES 3.1 §8.2
class Sampler : public Object {
 public:
  using Object::Object;

  SamplerState state;
};

// Null, with the error, if there is no such sampler.
Sampler* find_sampler(Context& gl, GLuint name);

}  // namespace paneless::gl
