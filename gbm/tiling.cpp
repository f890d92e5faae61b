#include "gbm/tiling.h"

#include <amdgpu_drm.h>
#include <drm_fourcc.h>
#include <i915_drm.h>
#include <xf86drm.h>

#include <string_view>

#include "gbm/error.h"
#include "gbm/libraries.h"
#include "gbm/node.h"

namespace paneless::gbm {
namespace {

uint64_t amdgpu_modifier(int node, uint32_t handle) {
  drm_amdgpu_gem_metadata metadata{.handle = handle, .op = AMDGPU_GEM_METADATA_OP_GET_METADATA};
  drm_amdgpu_info_device device{};
  drm_amdgpu_info query{.return_pointer = reinterpret_cast<uintptr_t>(&device),
                        .return_size = sizeof device,
                        .query = AMDGPU_INFO_DEV_INFO};
  if (LIBDRM(drmIoctl)(node, DRM_IOCTL_AMDGPU_GEM_METADATA, &metadata) != 0 ||
      LIBDRM(drmIoctl)(node, DRM_IOCTL_AMDGPU_INFO, &query) != 0)
    return DRM_FORMAT_MOD_LINEAR;
  constexpr uint64_t kLastLinearArrayMode = 1;
  const uint64_t tiling = metadata.data.tiling_info;
  const bool is_linear = device.family >= AMDGPU_FAMILY_AI
                             ? AMDGPU_TILING_GET(tiling, SWIZZLE_MODE) == 0
                             : AMDGPU_TILING_GET(tiling, ARRAY_MODE) <= kLastLinearArrayMode;
  return is_linear ? DRM_FORMAT_MOD_LINEAR : DRM_FORMAT_MOD_INVALID;
}

// GPUs that refuse the question have no tiling without a modifier.
uint64_t i915_modifier(int node, uint32_t handle) {
  drm_i915_gem_get_tiling query{.handle = handle};
  if (LIBDRM(drmIoctl)(node, DRM_IOCTL_I915_GEM_GET_TILING, &query) != 0 ||
      query.tiling_mode == I915_TILING_NONE)
    return DRM_FORMAT_MOD_LINEAR;
  return query.tiling_mode == I915_TILING_X ? I915_FORMAT_MOD_X_TILED : I915_FORMAT_MOD_Y_TILED;
}

constexpr std::pair<std::string_view, uint64_t (*)(int node, uint32_t handle)> kDrivers[] = {
    {"amdgpu", amdgpu_modifier},
    {"i915", i915_modifier},
};

// A driver takes the buffers of others to be linear.
uint64_t modifier_known_to(const Nodes& nodes, const DmaBuf& memory) {
  // A descriptor of our own, whose end frees the handle.
  const FileDescriptor node = open_node(nodes.render);
  const std::unique_ptr<drmVersion, void (*)(drmVersion*)> version(
      node ? LIBDRM(drmGetVersion)(node.get()) : nullptr, LIBDRM(drmFreeVersion));
  for (const auto& [name, ask] : kDrivers) {
    uint32_t handle = 0;
    if (version && name == version->name &&
        LIBDRM(drmPrimeFDToHandle)(node.get(), memory.descriptor(), &handle) == 0)
      return ask(node.get(), handle);
  }
  return DRM_FORMAT_MOD_LINEAR;
}

}  // namespace

void settle_modifier(Layout& layout) {
  if (layout.modifier != DRM_FORMAT_MOD_INVALID) return;
  layout.modifier = DRM_FORMAT_MOD_LINEAR;
  for (const Nodes& nodes : list_nodes()) {
    layout.modifier = modifier_known_to(nodes, *layout.planes.front().memory);
    if (layout.modifier == DRM_FORMAT_MOD_INVALID) {
      throw Error(Error::Kind::no_access, "the buffer is tiled, says " + nodes.render +
                                              ", and has no modifier: allocate it with "
                                              "gbm_bo_create_with_modifiers, or with GBM_BO_USE_LINEAR");
    }
    if (layout.modifier != DRM_FORMAT_MOD_LINEAR) return;
  }
}

}  // namespace paneless::gbm
