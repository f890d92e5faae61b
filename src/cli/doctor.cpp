// Checks each link from libEGL to a pixel, in the order in which a program meets them.
#include <GLES2/gl2.h>
#include <dlfcn.h>
#include <glob.h>
#include <grp.h>
#include <sys/stat.h>
#include <unistd.h>
#include <vulkan/vulkan_core.h>

#include <cstdio>
#include <cstring>
#include <stdexcept>

#include "base/log.h"
#include "cli/child.h"
#include "cli/commands.h"
#include "cli/libraries.h"
#include "cli/probe.h"
#include "cli/vendor_file.h"

namespace paneless::cli {
namespace {

class Report {
 public:
  bool add(const std::string& subject, const Outcome& outcome, const std::string& remedy) {
    std::printf("%-5s %s: %s\n", outcome.succeeded ? "ok" : "FAIL", subject.c_str(), outcome.text.c_str());
    if (!outcome.succeeded) std::printf("      remedy: %s\n", remedy.c_str());
    is_healthy_ = is_healthy_ && outcome.succeeded;
    return outcome.succeeded;
  }
  bool check(const std::string& subject, const std::function<std::string()>& work,
             const std::string& remedy) {
    return add(subject, run_apart(work), remedy);
  }
  int status() const { return is_healthy_ ? 0 : 1; }

 private:
  bool is_healthy_ = true;
};

std::string load_vendor_library(const std::string& vendor_file) {
  std::string path = library_named_by(vendor_file);
  if (!dlsym(open_library(path), "__egl_Main"))
    throw std::runtime_error(path + " is not an EGL vendor library");
  return path;
}

// As any Vulkan program would see them, with all EGL vendors.
std::string vulkan_devices() {
  unsetenv("__EGL_VENDOR_LIBRARY_FILENAMES");
  const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                      .apiVersion = VK_API_VERSION_1_3};
  const VkInstanceCreateInfo request{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                     .pApplicationInfo = &application};
  VkInstance instance{};
  if (VULKAN(vkCreateInstance)(&request, nullptr, &instance) != VK_SUCCESS)
    throw std::runtime_error("none starts");
  uint32_t count = 0;
  VULKAN(vkEnumeratePhysicalDevices)(instance, &count, nullptr);
  std::vector<VkPhysicalDevice> devices(count);
  VULKAN(vkEnumeratePhysicalDevices)(instance, &count, devices.data());
  std::string list;
  bool any_serves = false;
  for (VkPhysicalDevice device : devices) {
    VkPhysicalDeviceProperties properties{};
    VULKAN(vkGetPhysicalDeviceProperties)(device, &properties);
    const bool serves = properties.apiVersion >= VK_API_VERSION_1_3;
    list += format_text("%s%s, %s%s", list.empty() ? "" : "; ", properties.deviceName,
                        version_text(properties.apiVersion).c_str(), serves ? "" : " (too old)");
    any_serves = any_serves || serves;
  }
  if (!any_serves) throw std::runtime_error(list.empty() ? "none finds a device" : list);
  return list;
}

std::string driver_remedy() {
  for (const char* variable : {"VK_DRIVER_FILES", "VK_ICD_FILENAMES"}) {
    if (const char* value = getenv(variable))
      return format_text("%s=%s hides all other drivers: correct or unset it", variable, value);
  }
  return "install the GPU's Vulkan 1.3 driver, or mesa-vulkan-drivers, which also renders on the CPU; in an "
         "NVIDIA container, set NVIDIA_DRIVER_CAPABILITIES=compute,utility,graphics";
}

void check_nodes(Report& report) {
  glob_t found{};
  glob("/dev/dri/renderD*", 0, nullptr, &found);
  glob("/dev/nvidia{ctl,[0-9]*}", GLOB_APPEND | GLOB_BRACE, nullptr, &found);
  const std::vector<std::string> paths(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  globfree(&found);
  if (paths.empty())
    report.add("GPU nodes",
               {true, "none, so only a CPU device can serve (a container needs --device /dev/dri)"}, "");
  for (const std::string& path : paths) {
    struct stat status {};
    const group* owner = stat(path.c_str(), &status) == 0 ? getgrgid(status.st_gid) : nullptr;
    const bool may_open = access(path.c_str(), R_OK | W_OK) == 0;
    report.add(path, {may_open, may_open ? "readable and writable" : std::strerror(errno)},
               "add the user to the group " + (owner ? owner->gr_name : std::to_string(status.st_gid)) +
                   " (in a container, with --group-add), then log in again");
  }
}

bool is_nvidia_wanted() {
  const char* listed = getenv("VK_DRIVER_FILES") ? getenv("VK_DRIVER_FILES") : getenv("VK_ICD_FILENAMES");
  return listed ? std::strstr(listed, "nvidia") != nullptr : access("/dev/nvidiactl", F_OK) == 0;
}

std::string nvidia_devices() {
  forget_device_choice();
  std::string names;
  for (EGLDeviceEXT device : list_devices()) {
    if (device_string(device, EGL_VENDOR) == "NVIDIA")
      names += (names.empty() ? "" : "; ") + device_string(device, EGL_RENDERER_EXT);
  }
  if (!names.empty()) return names;
  open_library("libEGL_nvidia.so.0");
  throw std::runtime_error("it finds no GPU, through its own manifest or through libEGL_nvidia.so.0");
}

// Its Vulkan driver gives up in silence where Paneless is the only EGL vendor, and libEGL_nvidia stands in.
void check_nvidia(Report& report) {
  if (!is_nvidia_wanted()) return;
  report.check("NVIDIA's Vulkan driver", nvidia_devices,
               "install libEGL_nvidia.so.0 (libegl-nvidia0, or libnvidia-gl) in the version of the kernel's "
               "driver, and "
               "check that nvidia-smi lists the GPU; in a container, set "
               "NVIDIA_DRIVER_CAPABILITIES=compute,utility,graphics");
}

std::string count_devices() {
  forget_device_choice();
  const size_t count = list_devices().size();
  if (count == 0) throw std::runtime_error("no Vulkan device has all that Paneless needs");
  return std::to_string(count);
}

std::string render_on(size_t index) {
  forget_device_choice();
  Session session(list_devices().at(index));
  std::string versions;
  std::string shortfalls;
  for (const Api& api : {kEs1, kEs2, kCore, kCompatibility}) {
    if (const std::string shortfall = session.shortfall(api); shortfalls.find(shortfall) == std::string::npos)
      shortfalls += "\n      note: " + shortfall;
    if (!session.enter(api)) continue;
    session.render();
    const std::string version = Session::gl_string(GL_VERSION);
    versions += (versions.empty() ? "" : ", ") + std::string(api.binding == EGL_OPENGL_API ? "OpenGL " : "") +
                version.substr(0, version.find(" Paneless"));
  }
  return Session::gl_string(GL_RENDERER) + " renders, with " + versions + shortfalls;
}

}  // namespace

int doctor(const std::string& vendor_file) {
  const std::string ask_the_log =
      "run again with PANELESS_LOG=info for the cause, and update the Vulkan driver";
  Report report;
  const bool has_file = report.check(
      "vendor file", [&] { return vendor_file + " names " + library_named_by(vendor_file); },
      "install Paneless again, or run the command from its build folder");
  const bool has_loader = report.check(
      "Vulkan loader", [] { return loader_version() + ", " + path_of_library("libvulkan.so.1"); },
      "install libvulkan1, version 1.3 or later");
  const bool has_library =
      has_file &&
      report.check(
          "library", [&] { return load_vendor_library(vendor_file); },
          "build or install Paneless again, with the libraries that it needs") &&
      report.check(
          "libglvnd", [&] { return glvnd_that_loads(vendor_file); }, "install libglvnd's libEGL (libegl1)");
  const Outcome count = has_library && has_loader ? run_apart(count_devices) : Outcome{};
  const Outcome drivers = has_loader ? run_apart(vulkan_devices) : Outcome{};
  const bool has_driver = has_loader && report.add("Vulkan drivers", drivers, driver_remedy());
  check_nodes(report);
  if (has_library && has_loader) check_nvidia(report);
  if (!has_library || !(has_driver || count.succeeded)) return report.status();

  if (!report.add("EGL devices", count, ask_the_log)) return report.status();
  for (size_t index = 0; index < std::stoul(count.text); ++index) {
    report.check(
        "device " + std::to_string(index), [&] { return render_on(index); }, ask_the_log);
  }
  report.check(
      "default device", [] { return device_string(default_device(), EGL_RENDERER_EXT); },
      "set PANELESS_DEVICE to one of the devices, or unset it");
  return report.status();
}

}  // namespace paneless::cli
