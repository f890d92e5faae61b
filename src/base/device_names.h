// How a device is known across APIs and processes.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <string>

#include "base/log.h"

namespace paneless {

struct PciAddress {
  uint32_t domain = 0;
  uint32_t bus = 0;
  uint32_t device = 0;
  uint32_t function = 0;

  auto operator<=>(const PciAddress&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
};

using Uuid = std::array<uint8_t, 16>;

inline std::string to_text(const PciAddress& pci) {
  return format_text("%04x:%02x:%02x.%x", pci.domain, pci.bus, pci.device, pci.function);
}

inline std::string to_text(const Uuid& uuid) {
  std::string text;
  for (size_t i = 0; i < uuid.size(); ++i)
    text += format_text(i >= 4 && i <= 10 && i % 2 == 0 ? "-%02x" : "%02x", uuid[i]);
  return text;
}

}  // namespace paneless
