#include "cli/libraries.h"

#include <link.h>

#include <stdexcept>

#include "base/log.h"

namespace paneless::cli {

void* open_library(const std::string& name) {
  void* library = dlopen(name.c_str(), RTLD_NOW);
  if (!library) throw std::runtime_error(dlerror());
  return library;
}

std::string path_of_library(const std::string& name) {
  const link_map* library = nullptr;
  if (dlinfo(open_library(name), RTLD_DI_LINKMAP, &library) != 0) throw std::runtime_error(dlerror());
  return library->l_name;
}

std::string version_text(uint32_t vulkan_version) {
  return format_text("Vulkan %u.%u", VK_API_VERSION_MAJOR(vulkan_version),
                     VK_API_VERSION_MINOR(vulkan_version));
}

std::string loader_version() {
  uint32_t version = VK_API_VERSION_1_0;
  if (const auto enumerate = VULKAN(vkEnumerateInstanceVersion)) enumerate(&version);
  if (version < VK_API_VERSION_1_3) throw std::runtime_error("it has only " + version_text(version));
  return version_text(version);
}

}  // namespace paneless::cli
