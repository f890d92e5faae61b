#include "egl/dma_buf/formats.h"

#include <drm_fourcc.h>

#include <algorithm>

namespace paneless::egl {
namespace {

using enum gpu::Format;

// A fourcc names the bits of a little-endian word from the top, and so reads backwards.
// clang-format off
constexpr DrmFormat kFormats[] = {
    {DRM_FORMAT_ARGB8888,    bgra8,    bgra8},
    {DRM_FORMAT_XRGB8888,    bgrx8,    bgrx8},
    {DRM_FORMAT_ABGR8888,    rgba8,    rgba8},
    {DRM_FORMAT_XBGR8888,    rgbx8,    rgbx8},
    {DRM_FORMAT_RGBA8888,    abgr8,    rgba8},
    {DRM_FORMAT_RGBX8888,    xbgr8,    rgb8},
    {DRM_FORMAT_BGRA8888,    argb8,    rgba8},
    {DRM_FORMAT_BGRX8888,    xrgb8,    rgb8},
    {DRM_FORMAT_RGB888,      bgr8,     rgb8},
    {DRM_FORMAT_BGR888,      rgb8,     rgb8},
    {DRM_FORMAT_RGB565,      rgb565,   rgb565},
    {DRM_FORMAT_ARGB2101010, bgr10_a2, bgr10_a2},
    {DRM_FORMAT_XRGB2101010, bgr10_x2, bgr10_x2},
    {DRM_FORMAT_ABGR2101010, rgb10_a2, rgb10_a2},
    {DRM_FORMAT_XBGR2101010, rgb10_x2, rgb10_x2},
    {DRM_FORMAT_ABGR16161616F, rgba16f, rgba16f},
    {DRM_FORMAT_R8,          r8,       r8},
    {DRM_FORMAT_GR88,        rg8,      rg8},
    {DRM_FORMAT_NV12,        r8,       rgb8, rg8},
    {DRM_FORMAT_NV21,        r8,       rgb8, rg8, true},
    {DRM_FORMAT_YUV420,      r8,       rgb8, r8},
    {DRM_FORMAT_YVU420,      r8,       rgb8, r8,  true},
};
// clang-format on

bool contains(const std::vector<gpu::Modifier>& modifiers, uint64_t value) {
  return std::any_of(modifiers.begin(), modifiers.end(),
                     [&](const auto& known) { return known.value == value; });
}

}  // namespace

std::span<const DrmFormat> drm_formats() {
  return kFormats;
}

const DrmFormat* find_drm_format(uint32_t fourcc) {
  for (const DrmFormat& format : kFormats) {
    if (format.fourcc == fourcc) return &format;
  }
  return nullptr;
}

const DrmFormat* drm_format_for(gpu::Format format) {
  if (format == rgb8 || format == srgb8) return find_drm_format(DRM_FORMAT_XBGR8888);  // Stored with padding.
  for (const DrmFormat& candidate : kFormats) {
    if (gpu::same_layout(candidate.first_plane, format) && gpu::info(format).is_color()) return &candidate;
  }
  return nullptr;
}

std::vector<gpu::Modifier> in_place_modifiers(const gpu::Adapter& adapter, gpu::Format plane,
                                              gpu::Reach least) {
  if (gpu::storage_format(adapter, plane) != plane) return {};
  std::vector<gpu::Modifier> modifiers = gpu::dma_buf_modifiers(adapter, plane);
  std::erase_if(modifiers, [&](const gpu::Modifier& modifier) { return modifier.reach < least; });
  return modifiers;
}

std::vector<gpu::Modifier> importable_modifiers(const gpu::Adapter& adapter, const DrmFormat& format) {
  std::vector<gpu::Modifier> modifiers =
      in_place_modifiers(adapter, format.first_plane, gpu::Reach::sampling);
  if (format.is_yuv()) {
    // Each plane is imported as an image of its own.
    const auto of_chroma = in_place_modifiers(adapter, format.chroma_planes, gpu::Reach::sampling);
    std::erase_if(modifiers, [&](const auto& modifier) {
      return modifier.planes > 1 || !contains(of_chroma, modifier.value);
    });
    for (gpu::Modifier& modifier : modifiers) modifier.planes = format.planes();
  }
  if (!contains(modifiers, DRM_FORMAT_MOD_LINEAR))
    modifiers.push_back({DRM_FORMAT_MOD_LINEAR, format.planes()});
  return modifiers;
}

}  // namespace paneless::egl
