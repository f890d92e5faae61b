#include "egl/device_memo.h"

#include <dirent.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <memory>
#include <sstream>

#include "base/disk_cache.h"
#include "base/settings.h"

namespace paneless::egl {
namespace {

constexpr uint64_t kDiskBytes = 1 << 20;

// The starts of the variables that steer the dynamic linker, the Vulkan loader and its drivers.
constexpr std::string_view kVariables[] = {
    "AMD",  "ANV_",      "CUDA_",   "DISPLAY=", "DRI_", "GALLIUM",     "HOME=",     "INTEL_", "LD_",  "LP_",
    "MESA", "NODEVICE_", "NVIDIA_", "RADV_",    "VK_",  "XDG_CONFIG_", "XDG_DATA_", "__EGL_", "__NV_"};
// A job's control group decides which GPUs it may open.
constexpr const char* kFilesRead[] = {"/proc/sys/kernel/random/boot_id", "/proc/self/cgroup"};
// Installing a library rewrites the first, and a GPU that comes or goes changes the others.
constexpr const char* kFilesDated[] = {"/etc/ld.so.cache", "/dev/dri", "/dev/nvidiactl"};

void add_date(std::ostream& key, const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return;
  key << path << ' ' << status.st_ino << ' ' << status.st_ctim.tv_sec << ' ' << status.st_ctim.tv_nsec
      << '\n';
  const std::unique_ptr<DIR, int (*)(DIR*)> folder(opendir(path.c_str()), closedir);
  while (const dirent* entry = folder ? readdir(folder.get()) : nullptr) {
    if (entry->d_type != DT_DIR && fstatat(dirfd(folder.get()), entry->d_name, &status, 0) == 0)
      key << entry->d_name << ' ' << status.st_ctim.tv_sec << ' ' << status.st_ctim.tv_nsec << '\n';
  }
}

std::string variable(const char* name) {
  const char* value = secure_getenv(name);
  return value ? value : "";
}

// Each of a list of paths with colons between, and `ending` after it.
void add_dates(std::ostream& key, const std::string& paths, const char* ending) {
  std::istringstream list(paths);
  for (std::string path; std::getline(list, path, ':');) add_date(key, path + ending);
}

std::string make_key() {
  std::ostringstream key;
  key << "devices " << build_id() << ' ' << geteuid() << ' ' << getegid();
  std::vector<gid_t> groups(std::max(getgroups(0, nullptr), 0));
  groups.resize(std::max(getgroups(static_cast<int>(groups.size()), groups.data()), 0));
  for (const gid_t group : groups) key << ' ' << group;
  for (char** entry = environ; entry && *entry; ++entry) {
    const auto is_start = [&](std::string_view start) { return std::string_view(*entry).starts_with(start); };
    if (std::any_of(std::begin(kVariables), std::end(kVariables), is_start)) key << *entry << '\n';
  }
  for (const char* path : kFilesRead) {
    if (std::string text; std::getline(std::ifstream(path), text, '\0')) key << text;
  }
  for (const char* path : kFilesDated) add_date(key, path);
  // Where the loader looks for manifests.
  std::string roots = "/etc:/etc/xdg:/usr/share:/usr/local/etc:/usr/local/share:" + variable("HOME") +
                      "/.config:" + variable("HOME") + "/.local/share";
  for (const char* name : {"XDG_CONFIG_HOME", "XDG_CONFIG_DIRS", "XDG_DATA_HOME", "XDG_DATA_DIRS"})
    roots += ":" + variable(name);
  for (const char* folder : {"/vulkan/icd.d", "/vulkan/implicit_layer.d"}) add_dates(key, roots, folder);
  for (const char* name : {"VK_DRIVER_FILES", "VK_ICD_FILENAMES", "VK_ADD_DRIVER_FILES"})
    add_dates(key, variable(name), "");
  return key.str();
}

std::optional<DiskCache> disk_cache() {
  if (settings().cache_folder.empty() || build_id().empty()) return std::nullopt;
  return DiskCache(settings().cache_folder + "/devices", kDiskBytes);
}

// Passes each field to `text` or `plain`. Only the build that wrote them reads them.
template <class Identity, class Text, class Plain>
void for_each_field(Identity& device, Text text, Plain plain) {
  auto& [name, driver, vendor, is_software, uuid, driver_uuid, pci, primary_node, render_node, is_discrete] =
      device;
  text(name);
  text(driver);
  [&](auto&... fields) { (plain(fields), ...); }(vendor, is_software, uuid, driver_uuid, pci, primary_node,
                                                 render_node, is_discrete);
}

}  // namespace

std::optional<std::vector<gpu::Identity>> recall_devices() {
  const std::optional<DiskCache> cache = disk_cache();
  const std::optional<std::string> value = cache ? cache->find(make_key()) : std::nullopt;
  if (!value) return std::nullopt;
  std::istringstream in(*value);
  std::vector<gpu::Identity> devices;
  while (in.peek() != EOF) {
    for_each_field(
        devices.emplace_back(), [&](std::string& text) { std::getline(in, text, '\0'); },
        [&](auto& field) { in.read(reinterpret_cast<char*>(&field), sizeof field); });
    if (!in) return std::nullopt;
  }
  return devices;
}

void remember_devices(const std::vector<gpu::Identity>& devices) {
  const std::optional<DiskCache> cache = disk_cache();
  if (!cache || recall_devices() == devices) return;
  std::ostringstream out;
  for (const gpu::Identity& device : devices) {
    for_each_field(
        device, [&](const std::string& text) { out << text << '\0'; },
        [&](const auto& field) { out.write(reinterpret_cast<const char*>(&field), sizeof field); });
  }
  cache->store(make_key(), out.str());
}

}  // namespace paneless::egl
