#include "gbm/node.h"

#include <sys/stat.h>
#include <xf86drm.h>

#include <algorithm>
#include <array>

#include "gbm/libraries.h"

namespace paneless::gbm {
namespace {

std::string path_of(const drmDevice& device, int type) {
  // In a container, the kernel may know of a node that has no file.
  const bool exists = (device.available_nodes & (1 << type)) && device_number(device.nodes[type]);
  return exists ? device.nodes[type] : "";
}

std::optional<dev_t> number_of(int result, const struct stat& status) {
  return result == 0 && S_ISCHR(status.st_mode) ? std::optional(status.st_rdev) : std::nullopt;
}

}  // namespace

bool Nodes::has(dev_t number) const {
  return device_number(primary) == number || device_number(render) == number;
}

std::vector<Nodes> list_nodes() {
  if (!is_installed(kLibdrm)) return {};
  struct Devices {
    std::array<drmDevice*, 256> list{};
    int count = std::max(LIBDRM(drmGetDevices2)(0, list.data(), list.size()), 0);
    ~Devices() { LIBDRM(drmFreeDevices)(list.data(), count); }
  } devices;
  std::vector<Nodes> found;
  for (int i = 0; i < devices.count; ++i) {
    const drmDevice& device = *devices.list[i];
    Nodes& nodes =
        found.emplace_back(Nodes{path_of(device, DRM_NODE_PRIMARY), path_of(device, DRM_NODE_RENDER)});
    if (device.bustype != DRM_BUS_PCI) continue;
    const drmPciBusInfo& pci = *device.businfo.pci;
    nodes.pci = {pci.domain, pci.bus, pci.dev, pci.func};
  }
  std::sort(found.begin(), found.end(), [](const Nodes& a, const Nodes& b) { return a.primary < b.primary; });
  return found;
}

std::optional<dev_t> device_number(const std::string& path) {
  struct stat status {};
  return number_of(stat(path.c_str(), &status), status);
}

std::optional<dev_t> device_number(int descriptor) {
  struct stat status {};
  return number_of(fstat(descriptor, &status), status);
}

bool may_open(const std::string& path) {
  return faccessat(AT_FDCWD, path.c_str(), R_OK | W_OK, AT_EACCESS) == 0;
}

FileDescriptor open_node(const std::string& path) {
  FileDescriptor node(open(path.c_str(), O_RDWR | O_CLOEXEC));
  // The first to open a primary node becomes its master, and would keep a compositor off the screen.
  if (node) retry_ioctl(node.get(), DRM_IOCTL_DROP_MASTER, nullptr);
  return node;
}

}  // namespace paneless::gbm
