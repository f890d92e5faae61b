// The libraries that the command opens at run time. Failures are thrown.
#pragma once

#include <dlfcn.h>
#include <vulkan/vulkan_core.h>

#include <string>

#define VULKAN(name) reinterpret_cast<PFN_##name>(dlsym(open_library("libvulkan.so.1"), #name))

namespace paneless::cli {

void* open_library(const std::string& name);
// Where the dynamic linker finds it.
std::string path_of_library(const std::string& name);

std::string version_text(uint32_t vulkan_version);
// Fails if the Vulkan loader is too old.
std::string loader_version();

}  // namespace paneless::cli
