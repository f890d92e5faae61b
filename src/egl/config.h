#pragma once

#include <tuple>
#include <vector>

#include "egl/attributes.h"
#include "gpu/pixels/format.h"

namespace paneless::egl {

// The attributes of EGL 1.5 table 3.1 that differ between configs. Its handle is its ID.
struct Config {
  gpu::Format color{};
  gpu::Format srgb_color{};  // None if the colour format has no sRGB twin.
  gpu::Format depth_stencil{};

  EGLint id = 0;
  EGLint buffer_size = 0, red_size = 0, green_size = 0, blue_size = 0, alpha_size = 0;
  EGLint depth_size = 0, stencil_size = 0;
  EGLint sample_buffers = 0, samples = 0;
  EGLint component_type = 0;
  EGLint surface_type = 0, renderable_type = 0;
  EGLint bind_to_texture_rgb = 0, bind_to_texture_rgba = 0;
  EGLint max_pbuffer_side = 0, max_pbuffer_pixels = 0;
  EGLint native_visual_id = 0;

  // EGL 1.5 §2.2
  bool is_compatible(const Config& other) const {
    const auto depths = [](const Config& of) {
      return std::tuple(of.red_size, of.green_size, of.blue_size, of.alpha_size, of.component_type,
                        of.depth_stencil, of.samples);
    };
    return depths(*this) == depths(other);
  }
};

// Each combination of buffers that the device can render to, with IDs from 1.
std::vector<Config> make_configs(const gpu::Adapter& adapter, EGLint renderable_type, bool for_gbm);

}  // namespace paneless::egl
