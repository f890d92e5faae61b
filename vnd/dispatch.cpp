#include "dispatch.h"

#include <string_view>
#include <type_traits>

namespace paneless::vnd {
namespace {

enum class Handle { display, device };

// `number` only makes the stubs of two functions with one prototype distinct.
template <int number, class Prototype, Handle handle, EGLint failure = 0>
struct Stub;

template <int number, class Result, class... Rest, Handle handle, EGLint failure>
struct Stub<number, Result(void*, Rest...), handle, failure> {
  static inline int index = -1;

  static Result call(void* object, Rest... rest) {
    glvnd->threadInit();
    __EGLvendorInfo* vendor =
        handle == Handle::display ? glvnd->getVendorFromDisplay(object) : glvnd->getVendorFromDevice(object);
    const auto function = vendor ? glvnd->fetchDispatchEntry(vendor, index) : nullptr;
    if (function && glvnd->setLastVendor(vendor)) {
      return reinterpret_cast<Result (*)(void*, Rest...)>(function)(object, rest...);
    }
    glvnd->setEGLError(handle == Handle::display ? EGL_BAD_DISPLAY : EGL_BAD_DEVICE_EXT);
    if constexpr (std::is_pointer_v<Result>) {
      return nullptr;
    } else {
      return failure;
    }
  }
};

struct Row {
  std::string_view name;
  void* stub;
  int* index;
};

template <class Stub>
Row row_of(std::string_view name) {
  return {name, reinterpret_cast<void*>(Stub::call), &Stub::index};
}

const Row* find_row(std::string_view name) {
#define STUB(function, ...) row_of<Stub<__COUNTER__, decltype(function), __VA_ARGS__>>(#function)
  static const Row rows[] = {
      STUB(eglClientWaitSyncKHR, Handle::display),
      STUB(eglCreateImageKHR, Handle::display),
      STUB(eglCreateSyncKHR, Handle::display),
      STUB(eglDestroyImageKHR, Handle::display),
      STUB(eglDestroySyncKHR, Handle::display),
      STUB(eglDupNativeFenceFDANDROID, Handle::display, EGL_NO_NATIVE_FENCE_FD_ANDROID),
      STUB(eglExportDMABUFImageMESA, Handle::display),
      STUB(eglExportDMABUFImageQueryMESA, Handle::display),
      STUB(eglGetSyncAttribKHR, Handle::display),
      STUB(eglQueryDeviceAttribEXT, Handle::device),
      STUB(eglQueryDeviceBinaryEXT, Handle::device),
      STUB(eglQueryDeviceStringEXT, Handle::device),
      STUB(eglQueryDmaBufFormatsEXT, Handle::display),
      STUB(eglQueryDmaBufModifiersEXT, Handle::display),
      STUB(eglWaitSyncKHR, Handle::display),
  };
#undef STUB
  for (const Row& row : rows) {
    if (row.name == name) return &row;
  }
  return nullptr;
}

}  // namespace

const __EGLapiExports* glvnd = nullptr;

void* find_dispatch_stub(const char* name) {
  const Row* row = find_row(name);
  return row ? row->stub : nullptr;
}

void set_dispatch_index(const char* name, int index) {
  if (const Row* row = find_row(name)) *row->index = index;
}

}  // namespace paneless::vnd
