#include "gpu/adapter/vulkan.h"

#include "base/log.h"
#include "gpu/adapter/error.h"

namespace paneless::gpu {
namespace {

const char* describe(VkResult result) {
  switch (result) {
    case VK_ERROR_OUT_OF_HOST_MEMORY: return "out of host memory";
    case VK_ERROR_OUT_OF_DEVICE_MEMORY: return "out of device memory";
    case VK_ERROR_DEVICE_LOST: return "the device is lost";
    case VK_ERROR_INITIALIZATION_FAILED: return "the Vulkan driver failed to start";
    case VK_ERROR_INCOMPATIBLE_DRIVER: return "no Vulkan driver was found";
    case VK_ERROR_LAYER_NOT_PRESENT: return "a Vulkan layer is missing";
    case VK_ERROR_TOO_MANY_OBJECTS: return "too many objects";
    case VK_ERROR_INVALID_EXTERNAL_HANDLE: return "the Vulkan driver refuses the handle";
    default: return "the Vulkan driver failed";
  }
}

}  // namespace

void check(VkResult result, const char* action) {
  if (result >= VK_SUCCESS) return;
  throw Error(result == VK_ERROR_DEVICE_LOST ? Error::Kind::device_lost : Error::Kind::out_of_memory,
              format_text("cannot %s: %s (VkResult %d)", action, describe(result), result));
}

}  // namespace paneless::gpu
