#pragma once

#include <memory>
#include <mutex>
#include <string>
#include <unordered_map>
#include <vector>

#include "egl/display_setup.h"
#include "egl/object.h"

namespace paneless::egl {

class Context;

// Handles of objects are numbers that are never used twice, so a stale one cannot name a new object.
inline void* handle_from(uintptr_t number) {
  return reinterpret_cast<void*>(number);  // NOLINT(performance-no-int-to-ptr)
}

// Displays last as long as the process. Thread-safe. The lock is the last one that a thread takes: nothing
// is called, made or destroyed while it is held.
class Display {
 public:
  static Display& of(const DisplayKey& key);
  // Fails with EGL_BAD_DISPLAY.
  static Display& from(EGLDisplay handle);
  // Whether any display has such an object.
  static bool any_has(const ObjectKind& kind, const void* handle);
  // For the child of a fork: each display stays initialized, but has no objects, and is set up again at
  // its next use.
  static void abandon_all();

  explicit Display(const DisplayKey& key) : key_(key) {}

  const DisplayKey& key() const { return key_; }
  void initialize();
  void terminate();
  // Fails with EGL_NOT_INITIALIZED.
  std::shared_ptr<const DisplaySetup> setup() const;
  // Fails with EGL_BAD_CONFIG.
  Config config(EGLConfig handle) const;

  // Returns the new handle.
  void* add(const std::shared_ptr<Object>& object);
  // Null if the handle is not an object of this display and type.
  std::shared_ptr<Object> find(EGLenum type, const void* handle) const;
  template <class T>
  std::shared_ptr<T> find(const void* handle) const {
    return std::static_pointer_cast<T>(find(T::kKind.type, handle));
  }
  // The object that the call is about. Fails with the error of its kind.
  template <class T>
  std::shared_ptr<T> get(const void* handle) const {
    return std::static_pointer_cast<T>(get(T::kKind, handle));
  }
  template <class T>
  void remove(const void* handle) {
    remove(T::kKind, handle);
  }

  std::vector<std::shared_ptr<Object>> all(const ObjectKind& kind) const;
  // With those that are destroyed but still current.
  std::vector<std::shared_ptr<Context>> living_contexts() const;

  std::atomic<EGLLabelKHR> label = nullptr;

 private:
  using Objects = std::unordered_map<const void*, std::shared_ptr<Object>>;

  void set_up(std::unique_lock<std::mutex>& lock) const;
  std::shared_ptr<Object> get(const ObjectKind& kind, const void* handle) const;
  void remove(const ObjectKind& kind, const void* handle);

  DisplayKey key_;
  mutable std::mutex mutex_;
  uint64_t references_ = 0;
  mutable std::shared_ptr<const DisplaySetup> setup_;
  Objects objects_;
  std::vector<std::weak_ptr<Object>> contexts_;
};

}  // namespace paneless::egl
