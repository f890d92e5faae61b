#include "poses.h"

#include <amdgpu_drm.h>
#include <dlfcn.h>
#include <gbm.h>
#include <i915_drm.h>
#include <xf86drm.h>

#include <cstdlib>
#include <cstring>

namespace {

const paneless::test::Pose* pose = nullptr;

bool is_refused(uint32_t usage) {
  return pose && pose->refuses_linear_rendering && (usage & GBM_BO_USE_RENDERING);
}

#define REAL(name) reinterpret_cast<decltype(&(name))>(dlsym(RTLD_NEXT, #name))

}  // namespace

paneless::test::Pose::Pose() {
  pose = this;
}

paneless::test::Pose::~Pose() {
  pose = nullptr;
}

// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
drmVersion* drmGetVersion(int node) {
  drmVersion* version = REAL(drmGetVersion)(node);
  if (version && pose && pose->kernel_driver) {
    std::free(version->name);
    version->name = strdup(pose->kernel_driver);
  }
  return version;
}

int drmIoctl(int node, unsigned long request, void* argument) {
  switch (pose && pose->kernel_driver ? request : 0) {
    case DRM_IOCTL_AMDGPU_GEM_METADATA:
      static_cast<drm_amdgpu_gem_metadata*>(argument)->data.tiling_info = pose->tiling;
      return 0;
    case DRM_IOCTL_AMDGPU_INFO:
      reinterpret_cast<drm_amdgpu_info_device*>(static_cast<drm_amdgpu_info*>(argument)->return_pointer)
          ->family = AMDGPU_FAMILY_NV;
      return 0;
    case DRM_IOCTL_I915_GEM_GET_TILING:
      static_cast<drm_i915_gem_get_tiling*>(argument)->tiling_mode = pose->tiling;
      return 0;
    default: return REAL(drmIoctl)(node, request, argument);
  }
}

gbm_bo* gbm_bo_create(gbm_device* device, uint32_t width, uint32_t height, uint32_t format, uint32_t usage) {
  return is_refused(usage) ? nullptr : REAL(gbm_bo_create)(device, width, height, format, usage);
}

gbm_bo* gbm_bo_create_with_modifiers2(gbm_device* device, uint32_t width, uint32_t height, uint32_t format,
                                      const uint64_t* modifiers, unsigned count, uint32_t usage) {
  return is_refused(usage)
             ? nullptr
             : REAL(gbm_bo_create_with_modifiers2)(device, width, height, format, modifiers, count, usage);
}
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
