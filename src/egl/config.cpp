#include "egl/config.h"

#include "egl/dma_buf/formats.h"
#include "gpu/adapter/adapter.h"

namespace paneless::egl {
namespace {

using gpu::Format;

struct ColorBuffer {
  Format linear;
  Format srgb = Format::none;
};

constexpr ColorBuffer kColorBuffers[] = {
    {Format::rgba8, Format::srgba8},
    {Format::rgb8, Format::srgb8},
    {Format::rgb565},
    {Format::rgb10_a2},
    {Format::rgba16f},
};
// Programs often take the first config that matches, so the formats that every screen shows come first.
constexpr ColorBuffer kGbmColorBuffers[] = {
    {Format::bgra8, Format::sbgra8},
    {Format::bgrx8, Format::sbgrx8},
    {Format::rgba8, Format::srgba8},
    {Format::rgbx8},
    {Format::rgb565},
    {Format::bgr10_a2},
    {Format::bgr10_x2},
    {Format::rgb10_a2},
    {Format::rgb10_x2},
    {Format::rgba16f},
};
constexpr Format kDepthStencilBuffers[] = {Format::none, Format::d16, Format::d24, Format::d24_s8,
                                           Format::s8};
constexpr uint32_t kSampleCounts[] = {1, 4};

// What all configs of the device share.
Config common_attributes(const gpu::Adapter& adapter, EGLint renderable_type) {
  const gpu::Limits& limits = adapter.limits();
  // The cap keeps the count of pixels inside an EGLint.
  const auto side = static_cast<EGLint>(std::min(
      {limits.maxImageDimension2D, limits.maxFramebufferWidth, limits.maxFramebufferHeight, 32768U}));
  return {.surface_type = EGL_PBUFFER_BIT | EGL_SWAP_BEHAVIOR_PRESERVED_BIT,
          .renderable_type = renderable_type,
          .max_pbuffer_side = side,
          .max_pbuffer_pixels = side * side};
}

Config with_buffers(Config config, const ColorBuffer& color, Format depth_stencil, uint32_t samples) {
  const gpu::FormatInfo& channels = gpu::info(color.linear);
  config.color = color.linear;
  config.srgb_color = color.srgb;
  config.red_size = channels.red_bits;
  config.green_size = channels.green_bits;
  config.blue_size = channels.blue_bits;
  config.alpha_size = channels.alpha_bits;
  config.buffer_size = config.red_size + config.green_size + config.blue_size + config.alpha_size;
  config.component_type = channels.encoding() == gpu::Encoding::sfloat ? EGL_COLOR_COMPONENT_TYPE_FLOAT_EXT
                                                                       : EGL_COLOR_COMPONENT_TYPE_FIXED_EXT;
  // ES 1.1 has no way to read floats back.
  if (config.component_type == EGL_COLOR_COMPONENT_TYPE_FLOAT_EXT)
    config.renderable_type &= ~EGL_OPENGL_ES_BIT;
  config.depth_stencil = depth_stencil;
  config.depth_size = gpu::info(depth_stencil).depth_bits;
  config.stencil_size = gpu::info(depth_stencil).stencil_bits;
  if (samples > 1) {
    config.sample_buffers = 1;
    config.samples = static_cast<EGLint>(samples);
  } else {
    config.bind_to_texture_rgb = EGL_TRUE;
    config.bind_to_texture_rgba = config.alpha_size > 0;
  }
  return config;
}

}  // namespace

std::vector<Config> make_configs(const gpu::Adapter& adapter, EGLint renderable_type, bool for_gbm) {
  Config common = common_attributes(adapter, renderable_type);
  if (for_gbm) common.surface_type = EGL_PBUFFER_BIT | EGL_WINDOW_BIT;
  std::vector<Config> configs;
  for (const ColorBuffer& color : for_gbm ? std::span<const ColorBuffer>(kGbmColorBuffers) : kColorBuffers) {
    if (for_gbm) common.native_visual_id = static_cast<EGLint>(drm_format_for(color.linear)->fourcc);
    for (const uint32_t samples : kSampleCounts) {
      if (!gpu::is_renderable(adapter, color.linear, samples)) continue;
      for (const Format depth_stencil : kDepthStencilBuffers) {
        if (depth_stencil != Format::none && !gpu::is_renderable(adapter, depth_stencil, samples)) continue;
        configs.push_back(with_buffers(common, color, depth_stencil, samples));
        configs.back().id = static_cast<EGLint>(configs.size());
      }
    }
  }
  return configs;
}

}  // namespace paneless::egl
