#include "egl/display.h"

#include <list>

#include "base/weak_list.h"
#include "egl/api_table.h"
#include "egl/context.h"

namespace paneless::egl {
namespace {

struct Registry {
  std::mutex mutex;
  std::list<Display> displays;
};

Registry& registry() {
  // Never destroyed: programs call EGL from atexit handlers and thread destructors.
  static auto* const instance = new Registry;
  return *instance;
}

// Far above the IDs of configs and the names of GL objects, which a program might pass by mistake.
constinit std::atomic<uintptr_t> next_handle = 0x10000000;

[[noreturn]] void fail_uninitialized() {
  fail(EGL_NOT_INITIALIZED, "the display is not initialized");
}

}  // namespace

Display& Display::of(const DisplayKey& key) {
  const std::scoped_lock lock(registry().mutex);
  for (Display& display : registry().displays) {
    if (display.key_ == key) return display;
  }
  return registry().displays.emplace_back(key);
}

Display& Display::from(EGLDisplay handle) {
  const std::scoped_lock lock(registry().mutex);
  for (Display& display : registry().displays) {
    if (&display != handle) continue;
    set_subject(display.label);
    return display;
  }
  set_subject(nullptr);
  fail(EGL_BAD_DISPLAY, "%p is not a display", handle);
}

bool Display::any_has(const ObjectKind& kind, const void* handle) {
  const std::scoped_lock lock(registry().mutex);
  return std::any_of(registry().displays.begin(), registry().displays.end(), [&](const Display& display) {
    const std::scoped_lock display_lock(display.mutex_);
    const auto entry = display.objects_.find(handle);
    return entry != display.objects_.end() && &entry->second->kind == &kind;
  });
}

void Display::abandon_all() {
  new (&registry().mutex) std::mutex;
  for (Display& display : registry().displays) {
    const uint64_t references = display.references_;
    const EGLLabelKHR label = display.label;
    new (&display) Display(DisplayKey(display.key_));
    display.references_ = references;
    display.label = label;
  }
}

Display& initialized_display(EGLDisplay handle) {
  Display& display = Display::from(handle);
  display.setup();
  return display;
}

void Display::set_up(std::unique_lock<std::mutex>& lock) const {
  while (!setup_) {
    // Without the lock: this starts Vulkan, whose drivers may call EGL.
    lock.unlock();
    std::shared_ptr<const DisplaySetup> fresh = std::make_shared<DisplaySetup>(key_);
    lock.lock();
    if (!setup_) setup_.swap(fresh);
    lock.unlock();
    fresh.reset();
    lock.lock();
  }
}

void Display::initialize() {
  std::unique_lock lock(mutex_);
  set_up(lock);
  references_ = key_.counts_references ? references_ + 1 : 1;
}

void Display::terminate() {
  // Declared before the lock, so that they end after it is released.
  std::shared_ptr<const DisplaySetup> setup;
  Objects objects;
  const std::scoped_lock lock(mutex_);
  if (references_ == 0 || --references_ > 0) return;
  setup.swap(setup_);
  objects.swap(objects_);
}

std::shared_ptr<const DisplaySetup> Display::setup() const {
  std::unique_lock lock(mutex_);
  if (references_ == 0) fail_uninitialized();
  set_up(lock);
  return setup_;
}

Config Display::config(EGLConfig handle) const {
  const auto current = setup();
  const uintptr_t index = reinterpret_cast<uintptr_t>(handle) - 1;
  if (index >= current->configs().size()) fail(EGL_BAD_CONFIG, "%p is not a config of the display", handle);
  return current->configs()[index];
}

void* Display::add(const std::shared_ptr<Object>& object) {
  const std::scoped_lock lock(mutex_);
  if (references_ == 0) fail_uninitialized();
  if (&object->kind == &Context::kKind) push_pruning(contexts_, object);
  void* handle = handle_from(next_handle++);
  objects_.emplace(handle, object);
  return handle;
}

std::vector<std::shared_ptr<Object>> Display::all(const ObjectKind& kind) const {
  std::vector<std::shared_ptr<Object>> found;
  const std::scoped_lock lock(mutex_);
  for (const auto& [handle, object] : objects_) {
    if (&object->kind == &kind) found.push_back(object);
  }
  return found;
}

std::vector<std::shared_ptr<Context>> Display::living_contexts() const {
  std::vector<std::shared_ptr<Context>> living;
  const std::scoped_lock lock(mutex_);
  living.reserve(contexts_.size());
  for (const auto& context : contexts_) {
    if (auto object = context.lock()) living.push_back(std::static_pointer_cast<Context>(std::move(object)));
  }
  return living;
}

std::shared_ptr<Object> Display::find(EGLenum type, const void* handle) const {
  const std::scoped_lock lock(mutex_);
  const auto entry = objects_.find(handle);
  return entry != objects_.end() && entry->second->kind.type == type ? entry->second : nullptr;
}

std::shared_ptr<Object> Display::get(const ObjectKind& kind, const void* handle) const {
  auto object = find(kind.type, handle);
  set_subject(object ? object->label.load() : nullptr);
  if (!object) fail(kind.error, "%p is not %s of the display, or was destroyed", handle, kind.noun);
  return object;
}

void Display::remove(const ObjectKind& kind, const void* handle) {
  const auto object = get(kind, handle);  // Ends after the lock is released.
  const std::scoped_lock lock(mutex_);
  if (objects_.erase(handle) == 0) fail(kind.error, "another thread destroyed %p first", handle);
}

}  // namespace paneless::egl
