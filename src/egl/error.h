// How a call fails. The cause is thrown, so that the callback of EGL_KHR_debug runs with no lock held.
#pragma once

#include "egl/api.h"

namespace paneless::egl {

// Ends the running call. The sentence names the cause, and goes to the debug callback and the log.
[[noreturn, gnu::cold, gnu::format(printf, 2, 3)]] void fail(EGLint code, const char* format, ...);

// A pointer that the program must supply.
template <class T>
T& required(T* pointer, const char* name) {
  if (!pointer) fail(EGL_BAD_PARAMETER, "%s is null", name);
  return *pointer;
}

void begin_call();
// Sets the label of the object that the running call is about.
void set_subject(EGLLabelKHR label);
// Makes the exception in flight the thread's error.
void report_current_exception(const char* call) noexcept;
EGLint last_error();

void set_thread_label(EGLLabelKHR label);

}  // namespace paneless::egl
