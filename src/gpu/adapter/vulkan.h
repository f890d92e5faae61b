#pragma once

#include <utility>

#include "gpu/adapter/dispatch.h"
#include "gpu/adapter/live_objects.h"

namespace paneless::gpu {

// Throws Error unless `result` is a success. `action` completes "cannot ...".
void check(VkResult result, const char* action);

// The owner of one child object of a VkDevice.
template <class Handle, auto& destroy>
class Owned {
 public:
  template <class Info>
  using Create = VkResult (*)(VkDevice, const Info*, const VkAllocationCallbacks*, Handle*);

  Owned() = default;
  Owned(VkDevice device, Handle handle, const VkAllocationCallbacks* callbacks = nullptr)
      : device_(device), handle_(handle), callbacks_(callbacks) {
    if (!lists_live_objects) return;
    add_live_object(device, &destroy, handle,
                    [=, function = destroy] { function(device, handle, callbacks); });
  }
  template <class Info>
  Owned(VkDevice device, Create<Info> create, const Info& info, const char* action,
        const VkAllocationCallbacks* callbacks = nullptr) {
    Handle created{};
    check(create(device, &info, callbacks, &created), action);
    *this = {device, created, callbacks};
  }
  Owned(Owned&& other) noexcept { *this = std::move(other); }
  Owned& operator=(Owned&& other) noexcept {
    std::swap(device_, other.device_);
    std::swap(handle_, other.handle_);
    std::swap(callbacks_, other.callbacks_);
    return *this;
  }
  ~Owned() {
    if (handle_ && (!lists_live_objects || remove_live_object(device_, &destroy, handle_)))
      destroy(device_, handle_, callbacks_);
  }

  operator Handle() const { return handle_; }

 private:
  VkDevice device_{};
  Handle handle_{};
  const VkAllocationCallbacks* callbacks_ = nullptr;
};

// Puts `link` into the pNext chain of `head`.
template <class Head, class Link>
void chain(Head& head, Link& link) {
  link.pNext = const_cast<void*>(static_cast<const void*>(head.pNext));
  head.pNext = &link;
}

}  // namespace paneless::gpu
