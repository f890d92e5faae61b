#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <vector>

#include "base/device_names.h"
#include "base/file_descriptor.h"

namespace paneless::gbm {

// The files of one DRM device. Either path may be empty.
struct Nodes {
  std::string primary;
  std::string render;
  std::optional<PciAddress> pci;

  // Whether one of the files has this device number.
  bool has(dev_t number) const;
};

// The DRM devices that this process can see. Opens none of them.
std::vector<Nodes> list_nodes();

// Nothing if the path or the descriptor is not of a character device.
std::optional<dev_t> device_number(const std::string& path);
std::optional<dev_t> device_number(int descriptor);

bool may_open(const std::string& path);
// Empty, with errno set, if it fails.
FileDescriptor open_node(const std::string& path);

}  // namespace paneless::gbm
