#include "gpu/process/nvidia.h"

#include <dlfcn.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "gpu/adapter/error.h"

namespace paneless::gpu {
namespace {

// By VK_LUNARG_direct_driver_loading.
constexpr uint32_t kFirstLoaderToTakeDrivers = VK_MAKE_API_VERSION(0, 1, 3, 250);
// The loader's newer name, and its older.
constexpr std::string_view kDriverLists[] = {"VK_DRIVER_FILES", "VK_ICD_FILENAMES"};

// Installed beside this library.
std::string find_manifest() {
  Dl_info self{};
  dladdr(kDriverLists, &self);
  std::error_code ignored;
  std::string path =
      std::filesystem::absolute(self.dli_fname, ignored).replace_filename("paneless/nvidia_icd.json");
  if (access(path.c_str(), R_OK) != 0) throw Error(Error::Kind::out_of_memory, "cannot read " + path);
  return path;
}

bool is_driver_list(std::string_view assignment) {
  return std::count(std::begin(kDriverLists), std::end(kDriverLists),
                    assignment.substr(0, assignment.find('='))) > 0;
}

// While it lives, the loader finds that library and no other driver. Only the environment can tell it
// so. setenv() would free the array under the program's other threads, so another array stands in.
class NvidiaDriverOnly {
 public:
  NvidiaDriverOnly();
  NvidiaDriverOnly(const NvidiaDriverOnly&) = delete;
  NvidiaDriverOnly& operator=(const NvidiaDriverOnly&) = delete;
  ~NvidiaDriverOnly();

 private:
  char** before_;
  std::vector<char*> hidden_;
  std::vector<char*>* stand_in_;  // Never freed: a thread may still be reading it.
};

NvidiaDriverOnly::NvidiaDriverOnly() : before_(environ), stand_in_(new std::vector<char*>) {
  const std::string manifest = find_manifest();
  for (const std::string_view name : kDriverLists)
    stand_in_->push_back(strdup((std::string(name) + "=" + manifest).c_str()));
  for (char** entry = before_; entry && *entry; ++entry) {
    (is_driver_list(*entry) ? hidden_ : *stand_in_).push_back(*entry);
  }
  stand_in_->push_back(nullptr);
  environ = stand_in_->data();
}

NvidiaDriverOnly::~NvidiaDriverOnly() {
  if (environ == stand_in_->data()) {
    environ = before_;
    return;
  }
  // Something has added a variable, which may have freed the first array. Its entries live on.
  for (const std::string_view name : kDriverLists) unsetenv(name.data());
  for (char* entry : hidden_) putenv(entry);
}

// Null if that gives no device. The driver must have version 7 of the loader's interface, whose functions
// come from its entry point.
VkInstance load_directly(VkInstanceCreateInfo info, PFN_vkGetInstanceProcAddr entry) {
  uint32_t loader_version = 0;
  check(vkEnumerateInstanceVersion(&loader_version), "ask the Vulkan loader");
  if (loader_version < kFirstLoaderToTakeDrivers ||
      !entry(nullptr, "vk_icdNegotiateLoaderICDInterfaceVersion"))
    return {};

  VkDirectDriverLoadingInfoLUNARG driver{VK_STRUCTURE_TYPE_DIRECT_DRIVER_LOADING_INFO_LUNARG};
  driver.pfnGetInstanceProcAddr = reinterpret_cast<decltype(driver.pfnGetInstanceProcAddr)>(entry);
  VkDirectDriverLoadingListLUNARG drivers{VK_STRUCTURE_TYPE_DIRECT_DRIVER_LOADING_LIST_LUNARG, nullptr,
                                          VK_DIRECT_DRIVER_LOADING_MODE_EXCLUSIVE_LUNARG, 1, &driver};
  chain(info, drivers);
  std::vector extensions(info.ppEnabledExtensionNames,
                         info.ppEnabledExtensionNames + info.enabledExtensionCount);
  extensions.push_back("VK_LUNARG_direct_driver_loading");
  info.enabledExtensionCount = extensions.size();
  info.ppEnabledExtensionNames = extensions.data();
  VkInstance instance{};
  if (vkCreateInstance(&info, nullptr, &instance) != VK_SUCCESS) return {};
  uint32_t devices = 0;
  if (vkEnumeratePhysicalDevices(instance, &devices, nullptr) == VK_SUCCESS && devices != 0) return instance;
  vkDestroyInstance(instance, nullptr);
  return {};
}

// Guarded by the lock under which Vulkan starts.
constinit void* library = nullptr;

}  // namespace

bool is_nvidia(const Adapter* adapter) {
  return adapter->properties().vendorID == 0x10DE;
}

// The usual driver may also lack its manifest or X11's libraries, as in a container. But a user who lists the
// drivers has not missed one.
bool may_have_missed_nvidia(bool was_called_back) {
  const auto is_set = [](std::string_view name) { return secure_getenv(name.data()) != nullptr; };
  return was_called_back || (std::none_of(std::begin(kDriverLists), std::end(kDriverLists), is_set) &&
                             access("/dev/nvidiactl", F_OK) == 0);
}

VkInstance create_nvidia_instance(VkInstanceCreateInfo info) {
  if (!library) library = dlopen("libEGL_nvidia.so.0", RTLD_LAZY);
  void* entry = library ? dlsym(library, "vk_icdGetInstanceProcAddr") : nullptr;
  if (!entry) throw Error(Error::Kind::out_of_memory, dlerror());
  VkInstance instance = load_directly(info, reinterpret_cast<PFN_vkGetInstanceProcAddr>(entry));
  if (instance) return instance;
  const NvidiaDriverOnly only;
  check(vkCreateInstance(&info, nullptr, &instance), "start Vulkan");
  return instance;
}

void release_nvidia_library() {
  if (library) dlclose(std::exchange(library, nullptr));
}

}  // namespace paneless::gpu
