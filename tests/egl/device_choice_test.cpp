#include "egl/device_choice.h"

#include "support/catch.h"

namespace paneless::egl {
namespace {

Device gpu(const char* name, uint8_t uuid_byte, uint32_t bus, int node) {
  Device device{.identity = {.name = name, .pci = PciAddress{0, bus, 0, 0}}};
  device.identity.uuid.fill(uuid_byte);
  device.nodes = {"/dev/dri/card" + std::to_string(node), "/dev/dri/renderD" + std::to_string(128 + node)};
  return device;
}

std::vector<Device> machine() {
  std::vector<Device> devices{{.identity = {.name = "llvmpipe", .is_software = true}},
                              gpu("NVIDIA RTX 4090", 0xCC, 0xAF, 0),
                              gpu("NVIDIA A100", 0xBB, 0x3B, 2),
                              gpu("AMD Radeon", 0xAA, 0x03, 1)};
  sort_devices(devices);
  return devices;
}

std::string names(const Choice& choice) {
  std::string text;
  for (const Device& device : choice.devices) text += (text.empty() ? "" : ", ") + device.identity.name;
  return text;
}

TEST_CASE("hardware is listed by PCI address, then software") {
  const Choice choice = choose_devices(machine(), " ", "");
  CHECK(names(choice) == "AMD Radeon, NVIDIA A100, NVIDIA RTX 4090, llvmpipe");
  CHECK_FALSE(choice.is_explicit);
}

TEST_CASE("the default is the first discrete GPU, and the indices stay") {
  std::vector<Device> devices = machine();
  devices[1].identity.is_discrete = devices[2].identity.is_discrete = true;
  const auto preferred = [&](const char* selector, const char* cuda) {
    const Choice choice = choose_devices(devices, selector, cuda);
    return choice.devices.at(choice.preferred).identity.name;
  };
  CHECK(preferred("", "") == "NVIDIA A100");
  CHECK(preferred("hardware", "") == "NVIDIA A100");
  CHECK(preferred("0", "") == "AMD Radeon");
  CHECK(preferred("", "GPU-aaaa,GPU-bbbb") == "AMD Radeon");
}

TEST_CASE("a device is found by each spelling that people paste") {
  const std::string selector =
      GENERATE("1", " 1\n", "GPU-bbbbbbbb-bbbb-bbbb-bbbb-bbbbbbbbbbbb", "gpu-BB",
               "BBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBB", "00000000:3B:00.0", "0000:3b:00.0", "3b:00.0",
               "/dev/dri/renderD130", "renderd130", "card2", "a100", "\"NVIDIA A100\"");
  INFO(selector);
  CHECK(names(choose_devices(machine(), selector, "GPU-aa")) == "NVIDIA A100");
}

TEST_CASE("a long number is a model, and a class is all of its devices") {
  CHECK(names(choose_devices(machine(), "4090", "")) == "NVIDIA RTX 4090");
  CHECK(names(choose_devices(machine(), "Hardware", "")) == "AMD Radeon, NVIDIA A100, NVIDIA RTX 4090");
  CHECK(names(choose_devices(machine(), "software", "")) == "llvmpipe");
  CHECK(choose_devices({machine().back()}, "hardware", "").devices.empty());
}

TEST_CASE("no match, or several, is an error that lists the devices") {
  const std::string selector = GENERATE("4", "-1", "99999999999999999999999", "nvidia", "3c:00.0", "GPU-dd",
                                        "GPU-", "card7", "/dev/null", "intel");
  INFO(selector);
  const Choice choice = choose_devices(machine(), selector, "");
  CHECK(choice.devices.empty());
  CHECK(choice.complaint.find("1: NVIDIA A100, bbbbbbbb-bbbb-bbbb-bbbb-bbbbbbbbbbbb, 0000:3b:00.0") !=
        std::string::npos);
}

TEST_CASE("the UUIDs of CUDA_VISIBLE_DEVICES are followed") {
  CHECK(names(choose_devices(machine(), "", "GPU-cccccccc, GPU-bbbb")) == "NVIDIA RTX 4090, NVIDIA A100");
  CHECK(choose_devices(machine(), "", "GPU-dddd").devices.empty());
  CHECK(names(choose_devices(machine(), "", "MIG-GPU-bbbbbbbb/1/0")) == "NVIDIA A100");
  CHECK(choose_devices(machine(), "", "MIG-dddddddd").devices.empty());
}

// Four of NVIDIA's, behind another vendor's.
std::string buses_for(const char* cuda_devices, const char* selector = "") {
  std::vector<Device> devices{gpu("AMD Radeon", 0xAA, 1, 0),
                              {.identity = {.name = "llvmpipe", .is_software = true}}};
  for (const int bus : {7, 4, 6, 5}) {
    devices.push_back(gpu("NVIDIA H100", bus, bus, bus));
    devices.back().identity.vendor = 0x10DE;
  }
  sort_devices(devices);
  std::string buses;
  for (const Device& device : choose_devices(devices, selector, cuda_devices).devices)
    buses += device.identity.pci ? std::to_string(device.identity.pci->bus) : "s";
  return buses;
}

TEST_CASE("the indices of CUDA_VISIBLE_DEVICES count NVIDIA's GPUs by PCI address") {
  CHECK(buses_for("0") == "4");
  CHECK(buses_for("1, 0") == "54");
  CHECK(buses_for("0,0,1") == "45");
  CHECK(buses_for("0,1,2,3") == "4567");
  CHECK(buses_for("0,GPU-0707") == "47");
  CHECK(buses_for("3", "radeon") == "1");
}

TEST_CASE("a worker's GPU is both the first device and the one at its index") {
  CHECK(buses_for("1") == "55");
  CHECK(buses_for("3") == "7777");
  CHECK(buses_for("2,3") == "6767");
}

TEST_CASE("the list of CUDA_VISIBLE_DEVICES ends at a bad index") {
  CHECK(buses_for("0,9,1") == "4");
  CHECK(buses_for("0,-1,1") == "4");
  CHECK(buses_for("4").empty());
  CHECK(buses_for("99999999999999999999999").empty());
  CHECK(buses_for("-1") == "14567s");
  CHECK(buses_for("NoDevFiles") == "14567s");
}

TEST_CASE("without a GPU of NVIDIA's, the indices of CUDA_VISIBLE_DEVICES mean nothing") {
  const std::vector<Device> devices{gpu("AMD Radeon", 0xAA, 1, 0), gpu("Intel Arc", 0xBB, 2, 1)};
  CHECK(names(choose_devices(devices, "", "1")) == "AMD Radeon, Intel Arc");
}

}  // namespace
}  // namespace paneless::egl
