#include "gbm/queue.h"

#include <algorithm>
#include <map>
#include <tuple>

#include "base/log.h"
#include "gbm/backend_abi.h"
#include "gbm/error.h"

namespace paneless::gbm {
namespace {

struct Hooked {
  int users = 0;
  abi::SurfaceHooks before{};  // Another EGL implementation's, or null.
};

// The hooks get nothing but the surface, so they find its queue here.
struct Registry {
  std::mutex mutex;  // Also guards the state of each slot. Never held while GBM is called.
  std::map<gbm_surface*, Queue*> queues;
  std::map<gbm_device*, Hooked> devices;
};

Registry& registry() {
  static auto* const instance = new Registry;
  return *instance;
}

abi::SurfaceHooks& hooks_of(gbm_device* device) {
  return reinterpret_cast<abi::Device*>(device)->hooks;
}

}  // namespace

struct HookCalls {
  using State = Queue::State;

  // Runs `ours` on the surface's queue. A surface that has none may be another implementation's.
  template <class Hook, class Ours, class... Rest>
  static auto dispatch(Hook abi::SurfaceHooks::*hook, Ours ours, gbm_surface* surface, Rest... rest) {
    std::unique_lock lock(registry().mutex);
    const auto queue = registry().queues.find(surface);
    if (queue != registry().queues.end()) return ours(*queue->second);
    const auto device = registry().devices.find(reinterpret_cast<abi::Surface*>(surface)->device);
    const Hook theirs = device == registry().devices.end() ? nullptr : device->second.before.*hook;
    lock.unlock();
    if (theirs) return theirs(surface, rest...);
    log(LogLevel::info, "the gbm_surface %p has no EGL surface", static_cast<void*>(surface));
    return decltype(ours(*queue->second))();
  }

  static gbm_bo* lock_front_buffer(gbm_surface* surface) {
    const auto ours = [](Queue& queue) -> gbm_bo* {
      for (Queue::Slot& slot : queue.slots_) {
        if (slot.state != State::front) continue;
        slot.state = State::locked;
        return slot.buffer.handle.get();
      }
      log(LogLevel::info, "gbm_surface_lock_front_buffer: there was no eglSwapBuffers since the last lock");
      return nullptr;
    };
    return dispatch(&abi::SurfaceHooks::lock_front_buffer, ours, surface);
  }

  static void release_buffer(gbm_surface* surface, gbm_bo* buffer) {
    const auto ours = [buffer](Queue& queue) {
      for (Queue::Slot& slot : queue.slots_) {
        if (slot.state == State::locked && slot.buffer.handle.get() == buffer) slot.state = State::free;
      }
    };
    dispatch(&abi::SurfaceHooks::release_buffer, ours, surface, buffer);
  }

  static int has_free_buffers(gbm_surface* surface) {
    const auto ours = [](Queue& queue) -> int {
      return std::any_of(queue.slots_.begin(), queue.slots_.end(), [](const Queue::Slot& slot) {
        return slot.state == State::free || slot.state == State::back;
      });
    };
    return dispatch(&abi::SurfaceHooks::has_free_buffers, ours, surface);
  }
};

std::optional<SurfaceInfo> describe_surface(const Device& device, const void* address) {
  const auto surface = abi::peek<abi::Surface>(address);
  if (!surface || surface->device != device.handle()) return std::nullopt;
  constexpr unsigned kPlausibleModifiers = 256;
  if (surface->modifier_count > kPlausibleModifiers) return std::nullopt;
  std::vector<uint64_t> modifiers(surface->modifier_count);
  if (!modifiers.empty() &&
      !abi::try_read(surface->modifiers, modifiers.data(), modifiers.size() * sizeof(uint64_t))) {
    return std::nullopt;
  }
  // gbm_surface_create_with_modifiers takes no flags, and means rendering.
  const bool for_rendering = (surface->usage & GBM_BO_USE_RENDERING) || !modifiers.empty();
  const bool scanout = surface->usage & GBM_BO_USE_SCANOUT;
  return SurfaceInfo{{surface->width, surface->height, surface->fourcc, scanout, std::move(modifiers)},
                     for_rendering};
}

SurfaceHooks::SurfaceHooks(Device& device) : device_(device.handle()) {
  const uint32_t version = reinterpret_cast<const abi::Device*>(device_)->version;
  if (version > abi::kLatestVersion) {
    throw Error(Error::Kind::no_access,
                format_text("the GBM back end has ABI version %u, and the latest known is %u", version,
                            abi::kLatestVersion));
  }
  const std::scoped_lock lock(registry().mutex);
  Hooked& hooked = registry().devices[device_];
  ++hooked.users;
  abi::SurfaceHooks& hooks = hooks_of(device_);
  if (hooks.lock_front_buffer == HookCalls::lock_front_buffer) return;
  hooked.before = std::exchange(
      hooks, {HookCalls::lock_front_buffer, HookCalls::release_buffer, HookCalls::has_free_buffers});
}

SurfaceHooks::~SurfaceHooks() {
  const std::scoped_lock lock(registry().mutex);
  const auto entry = registry().devices.find(device_);
  if (--entry->second.users > 0) return;
  // If there were none before, ours stay: libgbm calls them unchecked, and programs release buffers late.
  const abi::SurfaceHooks& before = entry->second.before;
  if (before.lock_front_buffer && hooks_of(device_).lock_front_buffer == HookCalls::lock_front_buffer) {
    hooks_of(device_) = before;
  }
  registry().devices.erase(entry);
}

std::unique_ptr<Queue> Queue::attach(std::shared_ptr<Device> device, gbm_surface* surface,
                                     BufferRequest request) {
  auto queue = std::make_unique<Queue>(std::move(device), std::move(request));
  const std::scoped_lock lock(registry().mutex);
  if (!registry().queues.emplace(surface, queue.get()).second) return nullptr;
  return queue;
}

Queue::~Queue() {
  const std::scoped_lock lock(registry().mutex);
  std::erase_if(registry().queues, [this](const auto& entry) { return entry.second == this; });
}

std::optional<size_t> Queue::take_back() {
  std::unique_lock lock(registry().mutex);
  // One that is taken already, else one that needs no allocation, and of those the longest unused.
  const auto rank = [](const Slot& slot) {
    return std::tuple(slot.state != State::back, slot.state != State::free, !slot.buffer.handle, slot.posted);
  };
  Slot& slot = *std::min_element(slots_.begin(), slots_.end(),
                                 [&](const Slot& a, const Slot& b) { return rank(a) < rank(b); });
  if (slot.state == State::front || slot.state == State::locked) return std::nullopt;
  slot.state = State::back;
  lock.unlock();
  if (!slot.buffer.handle) slot.buffer = device_->allocate(request_);
  return &slot - slots_.data();
}

void Queue::post(size_t slot) {
  const std::scoped_lock lock(registry().mutex);
  for (Slot& other : slots_) {
    if (other.state == State::front) other.state = State::free;
  }
  slots_[slot].state = State::front;
  slots_[slot].posted = ++frames_;
}

}  // namespace paneless::gbm
