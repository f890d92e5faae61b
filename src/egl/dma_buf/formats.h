#pragma once

#include <array>
#include <span>
#include <vector>

#include "gpu/external/dma_buf_image.h"

namespace paneless::egl {

// A format of drm_fourcc.h.
struct DrmFormat {
  uint32_t fourcc = 0;
  gpu::Format first_plane{};  // As the pixels lie in memory.
  gpu::Format image{};        // As GL sees them.
  gpu::Format chroma_planes = gpu::Format::none;
  bool cr_first = false;

  bool is_yuv() const { return chroma_planes != gpu::Format::none; }
  uint32_t planes() const { return !is_yuv() ? 1 : chroma_planes == gpu::Format::rg8 ? 2 : 3; }
  gpu::Format plane_format(size_t plane) const { return plane == 0 ? first_plane : chroma_planes; }
  static gpu::Extent plane_extent(size_t plane, uint32_t width, uint32_t height) {
    return plane == 0 ? gpu::Extent{width, height} : gpu::Extent{(width + 1) / 2, (height + 1) / 2};
  }
};

std::span<const DrmFormat> drm_formats();
// Null if it is not in the table.
const DrmFormat* find_drm_format(uint32_t fourcc);
// The format in which images of this one leave the process, or null.
const DrmFormat* drm_format_for(gpu::Format format);

// The modifiers with which the device has that reach on a plane of this format where it lies.
std::vector<gpu::Modifier> in_place_modifiers(const gpu::Adapter& adapter, gpu::Format plane,
                                              gpu::Reach least = gpu::Reach::drawing);
// Those that it can sample, and the linear one, which can always be copied.
std::vector<gpu::Modifier> importable_modifiers(const gpu::Adapter& adapter, const DrmFormat& format);

}  // namespace paneless::egl
