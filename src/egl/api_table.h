// How a function becomes an entry point. Each file of calls lists its own in a table:
//
//   void DestroyImage(Display& display, EGLImage image) { ... }
//   ... PANELESS_EGL(DestroyImage), PANELESS_EGL_AS(DestroyImageKHR, DestroyImage) ...
//
// A first parameter of type Display& stands for a display that must be initialized. A function that returns
// nothing returns EGL_TRUE to the program.
#pragma once

#include <algorithm>
#include <span>
#include <string_view>
#include <type_traits>

#include "egl/error.h"
#include "egl/process.h"

namespace paneless::egl {

class Display;
Display& initialized_display(EGLDisplay handle);

struct EntryPoint {
  std::string_view name;
  void* address;
};
using ApiTable = std::span<const EntryPoint>;

ApiTable config_api();
ApiTable context_api();
ApiTable device_api();
ApiTable display_api();
ApiTable dma_buf_api();
ApiTable error_api();
ApiTable image_api();
ApiTable surface_api();
ApiTable sync_api();

template <size_t size>
struct CallName {
  constexpr CallName(const char (&name)[size]) { std::copy_n(name, size, text); }
  char text[size]{};
};

template <class Function>
constexpr bool kTakesDisplay = false;
template <class Result, class... Rest>
constexpr bool kTakesDisplay<Result (*)(Display&, Rest...)> = true;

// The one place where a call begins and where an exception ends. `Prototype` is Khronos's.
template <CallName name, auto function, class Prototype, EGLint failure = 0>
struct EntryWrapper;

template <CallName name, auto function, class Result, class... Parameters, EGLint failure>
struct EntryWrapper<name, function, Result(Parameters...), failure> {
  static Result call(Parameters... arguments) noexcept {
    const CallScope scope;
    begin_call();
    try {
      if constexpr (std::is_void_v<decltype(forward(arguments...))>) {
        forward(arguments...);
        return EGL_TRUE;
      } else {
        return forward(arguments...);
      }
    } catch (...) {
      report_current_exception(name.text);
    }
    if constexpr (std::is_pointer_v<Result>) {
      return nullptr;
    } else {
      return failure;
    }
  }

 private:
  static auto forward(Parameters... arguments) {
    if constexpr (kTakesDisplay<decltype(function)>) {
      return [](EGLDisplay display, auto... rest) {
        return function(initialized_display(display), rest...);
      }(arguments...);
    } else {
      return function(arguments...);
    }
  }
};

// The optional last argument is what a failed call returns, where that is not 0.
#define PANELESS_EGL_AS(name, function, ...)                                                              \
  EntryPoint {                                                                                            \
    "egl" #name,                                                                                          \
        reinterpret_cast<void*>(                                                                          \
            EntryWrapper<"egl" #name, &(function), decltype(egl##name) __VA_OPT__(, ) __VA_ARGS__>::call) \
  }
#define PANELESS_EGL(name) PANELESS_EGL_AS(name, name)

}  // namespace paneless::egl
