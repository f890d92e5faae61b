#include "egl/device_choice.h"

#include <algorithm>
#include <cctype>
#include <cstdio>
#include <cstdlib>
#include <iterator>
#include <set>
#include <tuple>

#include "base/log.h"
#include "gpu/external/cuda.h"

namespace paneless::egl {
namespace {

using Devices = std::vector<Device>;

constexpr std::string_view kDigits = "0123456789";
constexpr std::string_view kHexDigits = "0123456789abcdef";

std::string trimmed(std::string_view text) {
  constexpr std::string_view kStray = " \t\r\n\"'";
  const size_t first = text.find_first_not_of(kStray);
  return first == text.npos ? "" : std::string(text.substr(first, text.find_last_not_of(kStray) - first + 1));
}

std::string lower_case(std::string text) {
  for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return text;
}

bool consists_of(std::string_view text, std::string_view alphabet) {
  return !text.empty() && text.find_first_not_of(alphabet) == text.npos;
}

template <class Predicate>
Devices where(const Devices& devices, Predicate predicate) {
  Devices found;
  std::copy_if(devices.begin(), devices.end(), std::back_inserter(found), predicate);
  return found;
}

// Takes the start of a UUID too, as CUDA does. Without "gpu-" it must be too long to be a model number.
Devices by_uuid(const Devices& devices, std::string word) {
  const bool is_marked = word.starts_with("gpu-");
  if (is_marked) word.erase(0, 4);
  std::erase(word, '-');
  if (!consists_of(word, kHexDigits) || (!is_marked && word.size() < 8)) return {};
  return where(devices, [&](const Device& device) {
    std::string digits = to_text(device.identity.uuid);
    std::erase(digits, '-');
    return digits.starts_with(word);
  });
}

std::optional<PciAddress> parse_pci(std::string word) {
  if (std::count(word.begin(), word.end(), ':') == 1) word.insert(0, "0:");
  PciAddress pci;
  int length = 0;
  std::sscanf(word.c_str(), "%8x:%2x:%2x.%1x%n", &pci.domain, &pci.bus, &pci.device, &pci.function, &length);
  return length > 0 && static_cast<size_t>(length) == word.size() ? std::optional(pci) : std::nullopt;
}

Devices by_node(const Devices& devices, const std::string& selector) {
  const auto number = gbm::device_number(selector);  // Follows links, such as those in /dev/dri/by-path.
  const std::string word = lower_case(selector);
  return where(devices, [&](const Device& device) {
    const auto is_named = [&](const std::string& path) {
      return lower_case(path) == word || lower_case(path) == "/dev/dri/" + word;
    };
    return is_named(device.nodes.primary) || is_named(device.nodes.render) ||
           (number && device.nodes.has(*number));
  });
}

Devices matches(const Devices& devices, const std::string& selector) {
  const std::string word = lower_case(selector);
  // Longer numbers are models, such as 4090.
  if (consists_of(word, kDigits) && word.size() <= 2) {
    const size_t index = std::stoul(word);
    return index < devices.size() ? Devices{devices[index]} : Devices{};
  }
  if (const auto pci = parse_pci(word))
    return where(devices, [&](const Device& device) { return device.identity.pci == pci; });
  if (Devices found = by_uuid(devices, word); !found.empty()) return found;
  if (Devices found = by_node(devices, selector); !found.empty()) return found;
  return where(devices, [&](const Device& device) {
    return lower_case(device.identity.name).find(word) != word.npos;
  });
}

Choice refusal(const Devices& devices, std::string complaint) {
  complaint += ". The devices are:";
  for (size_t index = 0; index < devices.size(); ++index) {
    const gpu::Identity& identity = devices[index].identity;
    complaint += format_text("\n  %zu: %s, %s", index, identity.name.c_str(), to_text(identity.uuid).c_str());
    if (identity.pci) complaint += ", " + to_text(*identity.pci);
    if (!devices[index].nodes.render.empty()) complaint += ", " + devices[index].nodes.render;
  }
  return {{}, complaint, true};
}

Choice preferring_discrete(const Devices& devices, bool is_explicit) {
  const auto card = std::find_if(devices.begin(), devices.end(),
                                 [](const Device& device) { return device.identity.is_discrete; });
  return {devices, "", is_explicit, card == devices.end() ? 0 : static_cast<size_t>(card - devices.begin())};
}

// CUDA counts NVIDIA's GPUs, the fastest first and then by PCI address. Only CUDA knows which is the fastest,
// and once it has started, the child of a fork cannot use it.
void warn_of_unknown_order(const Devices& gpus) {
  const char* order = secure_getenv("CUDA_DEVICE_ORDER");
  const auto differs = [&](const Device& device) {
    return device.identity.name != gpus.front().identity.name;
  };
  if ((order && std::string_view(order) == "PCI_BUS_ID") || std::none_of(gpus.begin(), gpus.end(), differs))
    return;
  log(LogLevel::warning,
      "the GPUs differ, so CUDA may count them otherwise than by PCI address: set "
      "CUDA_DEVICE_ORDER=PCI_BUS_ID, or put "
      "UUIDs in CUDA_VISIBLE_DEVICES");
}

// Most programs take the first device, but robosuite takes a number of CUDA_VISIBLE_DEVICES as an index into
// the list. So that goes on up to the largest, with only the chosen GPUs.
void repeat_up_to(const std::set<size_t>& indices, const Devices& gpus, Devices& chosen) {
  while (chosen.size() <= *indices.rbegin())
    chosen.push_back(indices.contains(chosen.size()) ? gpus[chosen.size()] : chosen.front());
}

Choice follow_cuda(const Devices& devices, std::string_view list) {
  const Devices gpus =
      where(devices, [](const Device& device) { return device.identity.vendor == gpu::cuda::kVendor; });
  Choice choice;
  std::set<size_t> indices;
  for (size_t start = 0, end = 0; start < list.size(); start = end + 1) {
    end = std::min(list.find(',', start), list.size());
    std::string word = lower_case(trimmed(list.substr(start, end - start)));
    if (consists_of(word, kDigits) && !gpus.empty()) {
      choice.is_explicit = true;
      const size_t index = std::strtoul(word.c_str(), nullptr, 10);
      if (index >= gpus.size()) break;
      if (indices.insert(index).second) choice.devices.push_back(gpus[index]);
      continue;
    }
    // CUDA ends the list there too. A lone -1 hides the GPUs from it, and is not meant for GL.
    if (!word.starts_with("gpu-") && !word.starts_with("mig-")) break;
    // A partition: MIG-GPU-<its GPU's UUID>/1/0, or MIG-<its own UUID>.
    if (word.starts_with("mig-")) word = word.substr(4, word.find('/') - 4);
    choice.is_explicit = true;
    const Devices found = by_uuid(devices, word);
    if (found.size() == 1) choice.devices.push_back(found.front());
  }
  if (!choice.is_explicit) return preferring_discrete(devices, false);
  if (choice.devices.empty())
    return refusal(devices, "CUDA_VISIBLE_DEVICES=" + std::string(list) +
                                " names no device, and PANELESS_DEVICE is not set");
  if (!indices.empty()) {
    warn_of_unknown_order(gpus);
    repeat_up_to(indices, gpus, choice.devices);
  }
  return choice;
}

}  // namespace

void sort_devices(Devices& devices) {
  const auto rank = [](const Device& device) {
    const gpu::Identity& identity = device.identity;
    return std::tuple(identity.is_software, !identity.pci, identity.pci, lower_case(identity.name),
                      identity.uuid);
  };
  std::stable_sort(devices.begin(), devices.end(),
                   [&](const Device& a, const Device& b) { return rank(a) < rank(b); });
}

Choice choose_devices(const Devices& sorted, std::string_view selector, std::string_view cuda_devices) {
  const std::string wanted = trimmed(selector);
  if (wanted.empty()) return follow_cuda(sorted, cuda_devices);
  const std::string word = lower_case(wanted);
  const bool is_class = word == "hardware" || word == "software";
  const Devices found =
      is_class
          ? where(sorted,
                  [&](const Device& device) { return device.identity.is_software == (word == "software"); })
          : matches(sorted, wanted);
  if (found.empty()) return refusal(sorted, "PANELESS_DEVICE=" + wanted + " matches no device");
  if (found.size() > 1 && !is_class)
    return refusal(sorted,
                   format_text("PANELESS_DEVICE=%s matches %zu devices", wanted.c_str(), found.size()));
  return preferring_discrete(found, true);
}

}  // namespace paneless::egl
