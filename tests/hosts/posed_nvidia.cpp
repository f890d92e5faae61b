// lavapipe, posing as one of the two libraries of NVIDIA's Vulkan driver. With USES_EGL it is libGLX_nvidia,
// which starts only if libglvnd lists a device of NVIDIA's EGL vendor. Without, it is libEGL_nvidia, which is
// that vendor. Like those on an H100, neither makes a device in another process than the one that loaded it.
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <dlfcn.h>
#include <glvnd/libeglabi.h>
#include <unistd.h>
#include <vulkan/vk_icd.h>

#include <algorithm>
#include <cstring>
#include <string_view>

#define EXPORTED extern "C" [[gnu::visibility("default")]]

namespace {

constexpr const char* kOwnExtension = "EGL_NV_device_cuda";

VkInstance last_instance{};
const pid_t loaded_by = getpid();

template <class Function>
Function from_lavapipe(const char* name) {
  return reinterpret_cast<Function>(dlsym(dlopen("libvulkan_lvp.so", RTLD_NOW), name));
}

PFN_vkVoidFunction real(VkInstance instance, const char* name) {
  return from_lavapipe<PFN_vkGetInstanceProcAddr>("vk_icdGetInstanceProcAddr")(instance, name);
}

void GetProperties2(VkPhysicalDevice device, VkPhysicalDeviceProperties2* all) {
  reinterpret_cast<PFN_vkGetPhysicalDeviceProperties2>(real(last_instance, "vkGetPhysicalDeviceProperties2"))(
      device, all);
  all->properties.vendorID = 0x10DE;
  all->properties.deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
  std::strcpy(all->properties.deviceName, "Posed NVIDIA");
  for (auto* link = static_cast<VkBaseOutStructure*>(all->pNext); link; link = link->pNext) {
    if (link->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES)
      reinterpret_cast<VkPhysicalDeviceDriverProperties*>(link)->driverID = VK_DRIVER_ID_NVIDIA_PROPRIETARY;
  }
}

VkResult CreateDevice(VkPhysicalDevice physical, const VkDeviceCreateInfo* info,
                      const VkAllocationCallbacks* callbacks, VkDevice* device) {
  if (getpid() != loaded_by) return VK_ERROR_INITIALIZATION_FAILED;
  return reinterpret_cast<PFN_vkCreateDevice>(real(last_instance, "vkCreateDevice"))(physical, info,
                                                                                     callbacks, device);
}

void GetProperties(VkPhysicalDevice device, VkPhysicalDeviceProperties* properties) {
  VkPhysicalDeviceProperties2 all{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2};
  GetProperties2(device, &all);
  *properties = all.properties;
}

bool finds_own_device() {
  const auto find =
      reinterpret_cast<PFNEGLGETPROCADDRESSPROC>(dlsym(dlopen("libEGL.so.1", RTLD_NOW), "eglGetProcAddress"));
  EGLDeviceEXT devices[16];
  EGLint count = 0;
  reinterpret_cast<PFNEGLQUERYDEVICESEXTPROC>(find("eglQueryDevicesEXT"))(std::size(devices), devices,
                                                                          &count);
  const auto describe = reinterpret_cast<PFNEGLQUERYDEVICESTRINGEXTPROC>(find("eglQueryDeviceStringEXT"));
  const bool is_found = std::any_of(devices, devices + count, [&](EGLDeviceEXT device) {
    return std::strstr(describe(device, EGL_EXTENSIONS), kOwnExtension) != nullptr;
  });
  reinterpret_cast<PFNEGLRELEASETHREADPROC>(find("eglReleaseThread"))();
  return is_found;
}

EGLBoolean QueryDevices(EGLint /*capacity*/, EGLDeviceEXT* devices, EGLint* count) {
  if (devices) *devices = &last_instance;
  *count = 1;
  return EGL_TRUE;
}

const char* QueryString(void* /*handle*/, EGLint /*name*/) {
  return "EGL_EXT_device_base EGL_EXT_platform_base";
}

const char* QueryDeviceString(void* /*handle*/, EGLint /*name*/) {
  return kOwnExtension;
}

void* find_egl_function(const char* text) {
  const std::string_view name = text;
  if (name == "eglQueryDevicesEXT") return reinterpret_cast<void*>(QueryDevices);
  if (name == "eglQueryDeviceStringEXT") return reinterpret_cast<void*>(QueryDeviceString);
  if (name == "eglQueryString") return reinterpret_cast<void*>(QueryString);
  return reinterpret_cast<void*>(+[] { return 0; });  // libglvnd wants all of EGL 1.4.
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming): the loader's names.
EXPORTED VkResult vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t* version) {
  if (USES_EGL && !finds_own_device()) return VK_ERROR_INCOMPATIBLE_DRIVER;
  uint32_t lavapipes = *version = std::min(*version, 7U);
  return from_lavapipe<PFN_vkNegotiateLoaderICDInterfaceVersion>(__func__)(&lavapipes);
}

EXPORTED PFN_vkVoidFunction vk_icdGetInstanceProcAddr(VkInstance instance, const char* text) {
  if (instance) last_instance = instance;
  const std::string_view name = text;
  if (name.starts_with("vkGetPhysicalDeviceProperties2"))
    return reinterpret_cast<PFN_vkVoidFunction>(GetProperties2);
  if (name == "vkGetPhysicalDeviceProperties") return reinterpret_cast<PFN_vkVoidFunction>(GetProperties);
  if (name == "vkCreateDevice") return reinterpret_cast<PFN_vkVoidFunction>(CreateDevice);
  if (name == "vk_icdNegotiateLoaderICDInterfaceVersion")
    return reinterpret_cast<PFN_vkVoidFunction>(vk_icdNegotiateLoaderICDInterfaceVersion);
  // In the child of a fork, lavapipe would wait for its threads.
  if (name == "vkDestroyInstance") return [] {};
  return real(instance, text);
}
// NOLINTEND(readability-identifier-naming)

EXPORTED EGLBoolean __egl_Main(uint32_t /*version*/, const __EGLapiExports* /*exports*/,
                               __EGLvendorInfo* /*vendor*/, __EGLapiImports* imports) {
  imports->getPlatformDisplay = [](EGLenum, void*, const EGLAttrib*) -> EGLDisplay { return EGL_NO_DISPLAY; };
  imports->getSupportsAPI = [](EGLenum) -> EGLBoolean { return EGL_TRUE; };
  imports->getProcAddress = find_egl_function;
  imports->getDispatchAddress = [](const char*) -> void* { return nullptr; };
  imports->setDispatchIndex = [](const char*, int) {};
  return EGL_TRUE;
}
