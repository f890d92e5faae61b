#pragma once

#include <sys/types.h>

#include <optional>
#include <string>

#include "base/device_names.h"

namespace paneless::gpu {

class Adapter;

// How the rest of the system knows a device.
struct Identity {
  std::string name;
  std::string driver;
  uint32_t vendor = 0;
  bool is_software = false;
  Uuid uuid{};
  Uuid driver_uuid{};
  std::optional<PciAddress> pci;
  std::optional<dev_t> primary_node;
  std::optional<dev_t> render_node;
  bool is_discrete = false;

  bool operator==(const Identity&) const = default;
};

Identity identify(const Adapter& adapter);

}  // namespace paneless::gpu
