#pragma once

#include <utility>

#include "gpu/adapter/newer_vulkan.h"

namespace paneless::gpu {

// Throws Error unless `result` is a success. `action` completes "cannot ...".
void check(VkResult result, const char* action);

// The owner of one child object of a VkDevice.
template <class Handle, void (*destroy)(VkDevice, Handle, const VkAllocationCallbacks*)>
class Owned {
 public:
  template <class Info>
  using Create = VkResult (*)(VkDevice, const Info*, const VkAllocationCallbacks*, Handle*);

  Owned() = default;
  Owned(VkDevice device, Handle handle) : device_(device), handle_(handle) {}
  template <class Info>
  Owned(VkDevice device, Create<Info> create, const Info& info, const char* action) : device_(device) {
    Handle created{};
    check(create(device, &info, nullptr, &created), action);
    handle_ = created;
  }
  Owned(Owned&& other) noexcept : device_(other.device_), handle_(std::exchange(other.handle_, {})) {}
  Owned& operator=(Owned&& other) noexcept {
    std::swap(device_, other.device_);
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~Owned() {
    if (handle_) destroy(device_, handle_, nullptr);
  }

  operator Handle() const { return handle_; }

 private:
  VkDevice device_{};
  Handle handle_{};
};

// A function of an extension, which the loader does not export.
#define PANELESS_DEVICE_FUNCTION(device, name) \
  reinterpret_cast<PFN_##name>(vkGetDeviceProcAddr(device, #name))

// Puts `link` into the pNext chain of `head`.
template <class Head, class Link>
void chain(Head& head, Link& link) {
  link.pNext = const_cast<void*>(static_cast<const void*>(head.pNext));
  head.pNext = &link;
}

}  // namespace paneless::gpu
