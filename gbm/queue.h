// The buffers of a gbm_surface, on their way from EGL to the program and back.
#pragma once

#include <array>
#include <optional>

#include "gbm/device.h"

struct gbm_surface;

namespace paneless::gbm {

// What a gbm_surface was created with.
struct SurfaceInfo {
  BufferRequest buffers;  // No modifiers if the program named none.
  bool for_rendering = false;
};

// Nothing if the address, which may be anything, is not of a surface of the device.
std::optional<SurfaceInfo> describe_surface(const Device& device, const void* address);

// While it lives, gbm_surface_lock_front_buffer and its two companions reach the queues of the device.
class SurfaceHooks {
 public:
  explicit SurfaceHooks(Device& device);
  SurfaceHooks(const SurfaceHooks&) = delete;
  SurfaceHooks& operator=(const SurfaceHooks&) = delete;
  ~SurfaceHooks();

 private:
  gbm_device* device_;
};

// One thread renders, while any may lock and release.
class Queue {
 public:
  // On screen, waiting for the screen, posted, and being drawn.
  static constexpr size_t kCapacity = 4;

  // Null if the surface has a queue already.
  static std::unique_ptr<Queue> attach(std::shared_ptr<Device> device, gbm_surface* surface,
                                       BufferRequest request);
  Queue(std::shared_ptr<Device> device, BufferRequest request)
      : device_(std::move(device)), request_(std::move(request)) {}
  ~Queue();

  // The slot to render the next frame to, or nothing if the program holds all the others.
  std::optional<size_t> take_back();
  const Layout& layout(size_t slot) const { return slots_[slot].buffer.layout; }
  // How many frames ago the slot was posted, or 0 for never.
  uint32_t age(size_t slot) const { return slots_[slot].posted == 0 ? 0 : frames_ - slots_[slot].posted + 1; }
  // Makes the slot the front buffer. An earlier one that was never locked is free again.
  void post(size_t slot);

 private:
  friend struct HookCalls;

  enum class State : uint8_t { free, back, front, locked };
  struct Slot {
    Buffer buffer;
    State state = State::free;
    uint64_t posted = 0;
  };

  std::shared_ptr<Device> device_;
  BufferRequest request_;
  std::array<Slot, kCapacity> slots_;
  uint64_t frames_ = 0;
};

}  // namespace paneless::gbm
