// The start of libgbm's objects, as its back-end ABI lays them out. Not every system installs that header.
// Later versions of the ABI may only append to these structures.
#pragma once

#include <gbm.h>

#include <cstdint>
#include <optional>

namespace paneless::gbm::abi {

constexpr uint32_t kLatestVersion = 1;  // Mesa 21.3 to 25.0. NVIDIA's back end has 0, with the same layout.

// libgbm leaves these for an EGL implementation to fill in.
struct SurfaceHooks {
  gbm_bo* (*lock_front_buffer)(gbm_surface*);
  void (*release_buffer)(gbm_surface*, gbm_bo*);
  int (*has_free_buffers)(gbm_surface*);
};

struct Device {
  void* creator;  // The address of gbm_create_device, by which a device is recognized.
  const void* backend;
  uint32_t version;
  int descriptor;
  const char* name;
  void* other_functions[17];
  SurfaceHooks hooks;
};

struct Buffer {
  gbm_device* device;
};

struct Surface {
  gbm_device* device;
  uint32_t width;
  uint32_t height;
  uint32_t fourcc;
  uint32_t usage;
  const uint64_t* modifiers;
  unsigned modifier_count;
};

// Copies memory at an address that the program gave. False if it cannot be read.
bool try_read(const void* address, void* copy, size_t size);

template <class Object>
std::optional<Object> peek(const void* address) {
  Object copy{};
  return try_read(address, &copy, sizeof copy) ? std::optional(copy) : std::nullopt;
}

}  // namespace paneless::gbm::abi
